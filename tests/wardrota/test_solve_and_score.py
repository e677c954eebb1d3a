import io
import json
import os
import pty
import signal
import subprocess
import sys

import pytest

from solvers import Candidate, Result, warm_up
from solvers.samples.eye_ward import demo_ward
from tests.support.rows import cells
from tests.support.steady import PROCESSOR_CLOCK
from tests.support.tiny_wards import daily, grid_of, on, tiny_problem
from tests.support.ward_files import CURTOIS
from wardrota.cli import main

QUICK = ["--seconds", "0.3", "--threads", "1"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch, request):
    (tmp_path / "ward.txt").write_text(CURTOIS.replace("Bo", "[red]Bo"), encoding="utf-8")
    for name, asa in (("roster", "EEE...."), ("short", "E"), ("odd", "X......")):
        rows = {"Åsa": cells(asa), "[red]Bo": cells(".EE....")}
        (tmp_path / f"{name}.json").write_text(json.dumps(rows))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(request.config.rootpath))
    monkeypatch.setenv("WARDROTA_HOME", str(tmp_path / "home"))


@pytest.fixture
def steady(monkeypatch):
    monkeypatch.setattr("solvers.search.time", PROCESSOR_CLOCK)


def test_score_prints_one_object(capsys):
    assert main(["score", "ward.txt", "roster.json", "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert (told["penalty"], told["objectives"]) == (6, {"cover": 1, "requests": 5})
    assert told["hard"] == ["Åsa asked for a day off, and has E (Mon 1 Jan)."]


def test_score_explains_itself_and_prints_names_as_they_are(capsys):
    assert main(["score", "ward.txt", "roster.json"]) == 0
    text = capsys.readouterr().out
    assert "Hard rules broken\n- Åsa asked for a day off" in text
    assert "3  [red]Bo asked for E, and has a day off (Mon 1 Jan)." in text


def test_solve_prints_candidates_that_score_agrees_with(capsys, monkeypatch, steady):
    assert main(["solve", "ward.txt", "--json", *QUICK]) == 0
    printed, quiet = capsys.readouterr()
    told = json.loads(printed)
    penalties = [candidate["penalty"] for candidate in told["candidates"]]
    # Wednesday needs both nurses, against a wish that weighs 2.
    assert (penalties[0], told["candidates"][0]["hard"], quiet) == (2, [], "")
    assert penalties == sorted(penalties)
    assert told["bound"] is None or told["bound"] <= 2

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(printed.encode())))
    assert main(["score", "ward.txt", "-", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["penalty"] == 2


def test_seamo_r_says_which_roster_its_paper_would_pick(capsys, monkeypatch):
    """The cheaper roster leaves Monday short, and cover comes before requests."""
    problem = tiny_problem(
        "A",
        "E",
        days=2,
        demand=daily("E", [1, 1], weights={"below_minimum": 1}),
        requests=[{"nurse": "A", "kind": "day_off", "date": on(1)}],
    )
    found = [Candidate(problem, grid_of(problem, row)) for row in ("EE", ".E")]
    monkeypatch.setattr("wardrota.cli.solve._search", lambda *_: Result(found, {}, 1, 1))
    assert main(["solve", "ward.txt", "--engine", "seamo-r", "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert (told["candidates"][told["picked"]]["roster"], told["picked"]) == ({"A": ["E", "E"]}, 1)
    assert told["similarity"] == 0.5


def test_solve_shows_the_best_roster_as_a_table(capsys, steady):
    assert main(["solve", "ward.txt", "--objectives", "total", *QUICK]) == 0
    text = capsys.readouterr().out
    assert "         M T W T F S S\nÅsa      . . E " in text
    assert "\n[red]Bo  E E E " in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve none.txt", "none.txt: no such file or directory"),
        ("solve .", ".: is a directory"),
        ("solve roster.json", "roster.json: this JSON is not a ward document"),
        ("solve ward.txt --engine magic", "engine: there is no engine 'magic'; choose from auto"),
        ("solve ward.txt --objectives joy", "objectives: there is no objective 'joy'"),
        ("solve ward.txt --option heat=3", "option heat: there is no such field"),
        ("score ward.txt short.json", "short.json: nurse 'Åsa': 1 days given, 7 expected"),
        ("score ward.txt odd.json", "odd.json: nurse 'Åsa', day 1: there is no shift type 'X'"),
        ("score ward.txt ward.txt", "ward.txt: line 1, column 1: not valid JSON"),
        ("score - -", "standard input: it can stand for the ward or the roster, not both"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, arguments, message):
    assert main([*arguments.split(), "--json"]) == 2
    printed, refusal = capsys.readouterr()
    assert (printed, refusal.count("\n")) == ("", 1)
    assert refusal.startswith(f"wardrota: {message}")


@pytest.mark.parametrize(
    "argument",
    ["--seconds=0", "--seconds=nan", "--seed=-1", "--threads=0", "--objectives=,", "--option=x"],
)
def test_a_bad_argument_is_named(capsys, argument):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "ward.txt", argument])
    assert f"argument {argument.partition('=')[0]}: " in capsys.readouterr().err


def test_a_terminal_sees_progress_and_ctrl_c_keeps_what_was_found(tmp_path):
    warm_up()
    (tmp_path / "demo.json").write_text(json.dumps(demo_ward().dump()))
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "wardrota", "solve", "demo.json", "--json"]
    with subprocess.Popen(
        [*command, "--seconds", "120", "--threads", "1"],
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120"},
    ) as solving:
        os.close(theirs)
        shown = b""
        while b"found, best" not in shown:
            shown += os.read(ours, 4096)
        solving.send_signal(signal.SIGINT)
        told = json.loads(solving.communicate(timeout=100)[0])
    os.close(ours)
    assert b"not search time" in shown
    assert (solving.returncode, bool(told["candidates"])) == (0, True)
    assert told["seconds"] < 100
    assert not (tmp_path / "home").exists()


def test_a_reader_that_has_gone_gets_no_traceback():
    gone, output = os.pipe()
    os.close(gone)
    command = [sys.executable, "-m", "wardrota", "score", "ward.txt", "roster.json", "--json"]
    done = subprocess.run(command, stdout=output, stderr=subprocess.PIPE)
    os.close(output)
    assert (done.returncode, done.stderr) == (1, b"")
