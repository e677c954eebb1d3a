import datetime as dt
import gzip
import io
import os
import subprocess

import pytest
from django.conf import settings
from django.contrib.admin.models import CHANGE, LogEntry
from django.core.exceptions import ValidationError

from scheduling.anonymising import anonymise
from scheduling.documents import period_document
from scheduling.models import Draft, Roster
from solvers import check, lower
from tests.support.factories import add_rule, finished_run, published_roster, small_ward
from wardrota.backups import write_backup
from wardrota.cli import main
from wards import members
from wards.models import Member, Nurse, Request, Role, User
from wards.requests import add_leave, add_requests

START = dt.date(2020, 1, 6)
EMAIL = "z.quill@example.org"


@pytest.fixture
def elm():
    """Zinnia married and became Thorn, and has since left."""
    elm = small_ward(start=START)
    ward, manager = elm.ward, elm.manager
    Nurse.objects.filter(key="ann").update(
        key="zinnia", name="Zinnia Quill", last_day=elm.period.end
    )
    elm.leaver = her = Nurse.objects.get(key="zinnia")
    User.objects.filter(pk=elm.nurse.pk).update(email=EMAIL, name="Zinnia Quill")
    members.change_member(her.member, manager, role=Role.SENIOR, nurse=her)
    add_leave(her, manager, START, START, label="Bereavement", note="Her mother")
    covering = Request(nurse=elm.nurses["bea"], kind="day_on", date=START, note="For ZINNIA QUILL")
    add_requests(ward, manager, [covering])
    add_rule(ward, "max_days_on", nurse=her, id="zinnia-rests", days=2, weight="nice")
    add_rule(ward, "keep_apart", nurse=elm.nurses["bea"], other="zinnia", weight="nice")
    pin = {"nurse": "zinnia", "date": "2020-01-07", "shift": "L"}
    cells = finished_run(elm.period).candidates.first().cells
    elm.period.pins, elm.period.baseline = [pin], cells
    elm.period.save()
    Draft.objects.create(period=elm.period, cells=cells, pins={"zinnia": [1]})
    published_roster(elm.period, reason="Zinnia Quill agreed to it.")
    ward.aliases.create(question="nurse:z. quill", answer="zinnia")
    ward.uploads.create(user=manager, kind="staff", name="Zinnia.csv", content=b"Zinnia Quill")
    elm.period.bank_shifts.create(date=START, shift="N", name="Zinnia Quill")
    joined = [{"added": {"name": "member", "object": "Zinnia Quill"}}]
    for row, message in [(User.objects.get(email=EMAIL), ""), (ward, joined)]:
        LogEntry.objects.log_actions(manager.pk, [row], CHANGE, message)
    her.name = "Zinnia Thorn"
    her.save()
    return elm


def whole_database():
    write_backup(file := io.BytesIO())
    rows = [gzip.decompress(file.getvalue()), repr(list(LogEntry.objects.values())).encode()]
    # In another process, because closing one of SQLite's files would drop this one's locks on it.
    paths = [os.devnull, *settings.HOME.glob("wardrota.sqlite3*")]
    files = [subprocess.check_output(["cat", *paths])]
    return b"".join(rows + files).decode(errors="replace").lower()


def test_no_trace_of_her_is_left_anywhere_in_the_database(transactional_db, elm):
    traces = ["zinnia", "quill", "thorn", "bereavement", "her mother"]
    assert all(trace in whole_database() for trace in traces)
    anonymise(elm.leaver)
    assert [trace for trace in traces if trace in whole_database()] == []


def test_old_rosters_keep_her_shifts_and_their_score(db, elm, client):
    def score(roster):
        return check(lower(roster.document), roster.cells).objectives

    before = Roster.objects.get()
    name = anonymise(elm.leaver)
    after, key = Roster.objects.get(), Nurse.objects.get(name=name).key
    assert (after.cells[key], after.tallies[key]) == (
        before.cells["zinnia"],
        before.tallies["zinnia"],
    )
    assert score(after) == score(before)
    elm.period.refresh_from_db()
    assert period_document(elm.period).rules == after.document.rules
    client.force_login(elm.manager)
    assert name in client.get(f"/rosters/{after.pk}/").text


def test_her_account_stays_if_she_works_in_another_ward(db, elm):
    Member.objects.create(ward=small_ward("Oak Ward").ward, user=elm.nurse)
    anonymise(elm.leaver)
    assert [member.ward.name for member in User.objects.get(email=EMAIL).memberships.all()] == [
        "Oak Ward"
    ]


def test_a_nurse_who_has_not_left_is_refused(db, elm):
    with pytest.raises(ValidationError, match="has not left"):
        anonymise(elm.nurses["bea"])


def test_the_command_changes_nothing_until_it_is_told_yes(db, elm, capsys):
    command = ["anonymise", str(elm.ward.pk)]
    assert main([*command, "zinnia thorn"]) == 0
    assert Nurse.objects.filter(key="zinnia").exists()
    assert main([*command, "nobody", "--yes"]) == 2
    assert main([*command, "zinnia", "--yes"]) == 0
    assert not Nurse.objects.filter(key="zinnia").exists()
    assert "there is no such nurse" in capsys.readouterr().err
