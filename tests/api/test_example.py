"""Runs the example in docs/api.md, as it is written there."""

import csv
import os
import re
import subprocess

from api.tokens import make_token
from scheduling.models import Roster
from tests.support.factories import make_user
from tests.support.needs import program
from tests.support.processes import CHECKOUT


def test_the_manual_goes_from_a_token_to_a_published_roster(live_server, worker, tmp_path):
    program("curl")
    program("jq")
    manual = (CHECKOUT / "docs/api.md").read_text()
    script = "".join(re.findall(r"^```sh\n(.*?)^```", manual, re.DOTALL | re.MULTILINE))
    token = make_token(make_user("hr@example.org"), "HR")
    done = subprocess.run(
        [program("bash"), "-euo", "pipefail", "-c", script],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], "WARDROTA": live_server.url, "TOKEN": token},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr

    with (tmp_path / "elm.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row[0]: row[2:] for row in list(csv.reader(file))[1:]}
    assert rows == {key: [c or "" for c in row] for key, row in Roster.objects.get().cells.items()}
    assert rows["0057"][4:] == ["", "", ""]
    assert all({"D", "N"} <= set(day) for day in zip(*rows.values(), strict=True))
