"""What users stored with any release opens, whole, in this one."""

import gzip
import json
import sqlite3
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from solvers import check, lower, read_ward
from tests.releases.record import document_defaults
from tests.support.installation import Installation

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/ward.json"))

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def rows_by_table(database):
    with closing(sqlite3.connect(database)) as connection:
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        tables = [name for [name] in names if name.startswith(("wards_", "scheduling_"))]
        return {t: connection.execute(f"SELECT id FROM {t} ORDER BY id").fetchall() for t in tables}


def test_this_release_has_been_recorded():
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text())["project"]
    assert HERE / project["version"] in RELEASES


@each_release
def test_its_ward_document_keeps_every_field_and_its_score(release):
    file = (release / "ward.json").read_bytes()
    ward = read_ward(file)
    assert {**ward.dump(), "version": None} == {**json.loads(file), "version": None}
    score = check(lower(ward), ward.baseline)
    figures = {"penalty": score.penalty, "objectives": score.objectives, "hard": len(score.hard)}
    assert figures == json.loads((release / "score.json").read_text())


@each_release
def test_what_its_documents_leave_out_still_means_the_same(release):
    released = json.loads((release / "defaults.json").read_text())
    assert document_defaults().items() >= released.items()


@each_release
@pytest.mark.parametrize("source", ["database", "backup"])
def test_its_data_keeps_every_row_and_is_served(release, source, tmp_path):
    facts = json.loads((release / "database.json").read_text())
    database = gzip.decompress((release / "wardrota.sqlite3.gz").read_bytes())
    (tmp_path / "as-released").write_bytes(database)
    released = rows_by_table(tmp_path / "as-released")
    assert released["wards_nurse"]
    del released["wards_firstaccountlink"]  # `migrate` issues a new one

    with Installation(tmp_path) as site:
        if source == "backup":
            site.run("restore", release / "backup.gz")
        else:
            (tmp_path / "wardrota.sqlite3").write_bytes(database)
        site.run("migrate")
        migrated = rows_by_table(tmp_path / "wardrota.sqlite3")
        assert {table: migrated[table] for table in released} == released

        manager = site.visitor()
        site.start("web", "--port", site.port, "--processes", 1).wait_until(
            manager.is_answered, "the web server"
        )
        manager.sign_in(*facts["account"])
        assert {page: manager.get(page).status for page in facts["pages"]} == dict.fromkeys(
            facts["pages"], 200
        )
        manager.headers["Authorization"] = f"Bearer {facts['token']}"
        assert manager.get(f"/api/v1/rosters/{facts['roster']}/").json()["roster"] == facts["cells"]
