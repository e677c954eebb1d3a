"""What `solve` and `score` print: JSON for programs, and tables for people."""

import io
import json
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rich import box
from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.table import Column, Table

from solvers import Candidate, Problem, Result, Score, Violation, words
from solvers.document.fields import Roster
from solvers.engines.seamo_r import measures
from solvers.figures import figures
from solvers.problem import TOTAL

# A table is for a glance. The JSON has everything.
_MOST_LINES = 20
_DAYS_ACROSS = 28


def score_json(score: Score) -> dict[str, object]:
    objectives = {name: _plain(value) for name, value in score.objectives.items()}
    return {"penalty": _plain(score.penalty), "hard": score.hard, "objectives": objectives}


def violation_json(violation: Violation) -> dict[str, object]:
    fields = ("nurse", "days", "rule", "hard", "cost", "sentence")
    return {field: getattr(violation, field) for field in fields}


def _ranked(result: Result) -> list[Candidate]:
    return sorted(result.candidates, key=lambda candidate: candidate.score.penalty)


def result_json(result: Result) -> dict[str, object]:
    ranked = _ranked(result)
    return {
        "bound": None if result.bound is None else _plain(result.bound),
        "candidates": [score_json(c.score) | {"roster": c.roster} for c in ranked],
        "seconds": round(result.seconds, 2),
    }


def pick_json(result: Result) -> dict[str, float]:
    """What SEAMO-R's authors say of a set of rosters."""
    ranked = _ranked(result)
    return {
        "picked": measures.pick([candidate.score for candidate in ranked]),
        "similarity": round(measures.similarity([candidate.roster for candidate in ranked]), 4),
    }


def print_pick(result: Result) -> None:
    found = pick_json(result)
    _console().print(
        f"By {', then '.join(measures.PRIORITIES)}, the best is in row {found['picked'] + 1}. "
        f"The candidates are {found['similarity']:.0%} alike."
    )


def print_json(value: object) -> None:
    try:
        print(json.dumps(value), flush=True)
    except BrokenPipeError:  # as after `| head`; the tables end in the same quiet way
        Console().on_broken_pipe()


def print_concerns(sentences: Sequence[str]) -> None:
    _print_list(_console(), "What cannot work", sentences)


def print_result(problem: Problem, result: Result) -> None:
    console = _console()
    ranked = _ranked(result)
    found = words.ngettext("{} candidate", "{} candidates", len(ranked)).format(len(ranked))
    console.print(f"{found} in {result.seconds:.1f} s.")
    if result.bound is not None:
        console.print(f"No roster has a penalty below {words.number(result.bound)}.")
    if not ranked:
        return
    shown = ranked[:_MOST_LINES]
    console.print(_scores(problem, [(c.roster, c.score) for c in shown]))
    _print_rest(console, len(ranked))
    _print_list(console, "Hard rules broken in the first", ranked[0].score.hard)
    console.print("The roster with the lowest penalty", style="bold")
    for line in _grid(problem, ranked[0].roster):
        console.print(line, soft_wrap=True)


def print_score(problem: Problem, roster: Roster, score: Score) -> None:
    console = _console()
    console.print(_scores(problem, [(roster, score)]))
    _print_list(console, "Hard rules broken", score.hard)
    soft = sorted((v for v in score.violations if v.cost), key=lambda violation: -violation.cost)
    if not soft:
        return
    costs = defaultdict(list)
    for violation in soft:
        costs[violation.source.text or violation.source.objective.title()].append(violation.cost)
    rules = _table(_right("Cost"), _right("Times"), Column("Rule"))
    for text, each in sorted(costs.items(), key=lambda entry: -sum(entry[1])):
        rules.add_row(words.number(sum(each)), str(len(each)), text)
    dearest = _table(_right("Cost"), Column("Violation"))
    for violation in soft[:_MOST_LINES]:
        dearest.add_row(words.number(violation.cost), violation.summary)
    console.print(rules, dearest)
    _print_rest(console, len(soft))


def _scores(problem: Problem, scored: Sequence[tuple[Roster, Score]]) -> Table:
    names = [name for name in problem.objectives if name != TOTAL]
    headings = ["Penalty", *names, "Shifts\nshort", "Requests\ngranted", "Hard rules\nbroken"]
    table = _table(*map(_right, headings))
    for roster, score in scored:
        told = figures(problem, roster, score)
        table.add_row(
            *map(words.number, (score.penalty, *(score.objectives[name] for name in names))),
            str(told.shifts_short),
            f"{told.requests - told.refusals} of {told.requests}",
            str(len(score.hard)),
        )
    return table


def _grid(problem: Problem, roster: Roster) -> Iterator[str]:
    ward = problem.ward
    codes = {None: "."} | {shift.id: shift.code or shift.id for shift in ward.shift_types}
    width = max(map(cell_len, codes.values()))
    margin = max((cell_len(nurse.label) for nurse in ward.nurses), default=0)

    def line(label: str, cells: Sequence[str], days: range) -> str:
        gaps = ("  " if ward.date(day).weekday() == 0 else " " for day in days)
        padded = (gap + set_cell_size(c, width) for gap, c in zip(gaps, cells, strict=True))
        return (set_cell_size(label, margin) + "".join(padded)).rstrip()

    for first in range(0, ward.days, _DAYS_ACROSS):
        days = range(first, min(first + _DAYS_ACROSS, ward.days))
        yield f"\n{words.dates(ward.date(first), ward.date(days[-1]))}"
        yield line("", [f"{ward.date(day):%a}" for day in days], days)
        for nurse in ward.nurses:
            yield line(nurse.label, [codes[roster[nurse.id][day]] for day in days], days)


def _console() -> Console:
    """A ward's own words are never taken for markup, and never stop the output."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    width = None if sys.stdout.isatty() else 160
    return Console(markup=False, emoji=False, highlight=False, width=width)


def _table(*columns: Column) -> Table:
    return Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)


def _right(heading: str) -> Column:
    return Column(heading, justify="right", overflow="fold")


def _print_list(console: Console, heading: str, sentences: Sequence[str]) -> None:
    if sentences:
        console.print(heading, style="bold")
        for sentence in sentences[:_MOST_LINES]:
            console.print(f"- {sentence}", soft_wrap=True)
        _print_rest(console, len(sentences))
        console.print()


def _print_rest(console: Console, total: int) -> None:
    if total > _MOST_LINES:
        console.print(f"And {total - _MOST_LINES} more; --json gives them all.")


def _plain(value: float) -> float:
    """A whole number without a point, as the file's own weights are."""
    return int(value) if value == int(value) else value
