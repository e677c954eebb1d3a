"""Fills a database with wards that have a year behind them. Import it after Django is set up.

What takes long is done for the first ward, and copied into rows of their own for the others.
"""

import datetime as dt
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

from django.db import connection, transaction
from django.db.models import Model
from django.test import Client

from benchmarks.grid import grown_ward
from scheduling import drafts, runs
from scheduling.documents import period_document
from scheduling.importing import create_ward
from scheduling.models import Candidate, Period, Roster, Run
from wards.models import Member, Request, Role, User, Ward

M = TypeVar("M", bound=Model)

NURSES = 30
PAST_PERIODS = 13
PERIOD = dt.timedelta(weeks=4)


class Site(NamedTuple):
    """A ward with a period that takes requests, and a published one that holds today."""

    period: Period
    roster: Roster
    manager: User
    nurse: Member


def build(wards: int) -> list[Site]:
    today = dt.date.today()
    start = today - dt.timedelta(today.weekday()) + dt.timedelta(weeks=2)
    coming, _cells = grown_ward(NURSES, start + PERIOD)
    sites: list[Site] = []
    for number in range(wards):
        with transaction.atomic():
            manager = User.objects.create_user(f"manager{number}@example.org")
            # By their names, no two wards have the same document, or gain by each other's caches.
            period = create_ward(coming.replace(name=f"Ward {number}"), manager)
            ward = period.ward
            if not sites:
                year = original = _live_year(period)
            else:
                year = _copy_year(original, ward)
            user = User.objects.create_user(f"nurse{number}@example.org")
            hers = ward.nurses.all()[number % NURSES]
            nurse = Member.objects.create(ward=ward, user=user, role=Role.NURSE, nurse=hers)
        sites.append(Site(period, year[-1], manager, nurse))
        if number.bit_count() == 1:  # each time the tables have doubled
            analyse()
    analyse()
    return sites


def hand_out(run: Run, sites: Iterable[Site]) -> None:
    """Give each ward a copy of a finished run, and a draft of its best candidate."""
    candidates = list(run.candidates.all())
    for site in sites:
        hers = _copy(run, period_id=site.period.pk, snapshot=_named(run, site.period.ward))
        hers.save()
        Candidate.objects.bulk_create(_copy(found, run_id=hers.pk) for found in candidates)
        drafts.choose(runs.archive(hers)[0], site.manager)
    analyse()


def analyse() -> None:
    """As PostgreSQL would have done by itself, had the rows come over a year."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def session_of(user: User) -> str:
    """A session cookie's value, without the deliberate cost of checking a password."""
    client = Client()
    client.force_login(user)
    return client.cookies["sessionid"].value


def _live_year(coming: Period) -> list[Roster]:
    """Each period gets its requests, and a roster that was checked against all before it."""
    ward, year = coming.ward, []
    nurses = {nurse.key: nurse for nurse in ward.nurses.all()}
    for back in reversed(range(PAST_PERIODS)):
        document, cells = grown_ward(NURSES, coming.start - back * PERIOD)
        first, last = document.start, document.dates[-1]
        Request.objects.bulk_create(
            Request(ward=ward, nurse=nurses[r.nurse], **r.model_dump(exclude={"nurse", "weekday"}))
            for r in document.requests
            if r.date and first <= r.date <= last
        )
        period = Period.objects.create(ward=ward, start=first, end=last, requests_open=False)
        snapshot = period_document(period).dump()
        year.append(Roster.objects.create(period=period, snapshot=snapshot, cells=cells))
    return year


def _copy_year(original: list[Roster], ward: Ward) -> list[Roster]:
    year, last = [], original[-1].period
    for roster in original:
        period = _copy(roster.period, ward_id=ward.pk)
        period.save()
        year.append(_copy(roster, period_id=period.pk, snapshot=_named(roster, ward)))

    # In SQL, since a hundred wards have some hundreds of thousands.
    same = [f'"{f.column}"' for f in Request._meta.fields if f.name not in ("id", "ward", "nurse")]
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # no check of each key
        cursor.execute(
            f"""
            INSERT INTO wards_request (ward_id, nurse_id, {", ".join(same)})
            SELECT twin.ward_id, twin.id, {", ".join(f"request.{column}" for column in same)}
            FROM wards_request request
            JOIN wards_nurse nurse ON nurse.id = request.nurse_id
            JOIN wards_nurse twin ON twin.key = nurse.key AND twin.ward_id = %s
            WHERE request.ward_id = %s AND request.date <= %s
            """,
            [ward.pk, last.ward_id, last.end],
        )
    return Roster.objects.bulk_create(year)


def _copy(row: M, **changes: Any) -> M:
    values = {f.attname: getattr(row, f.attname) for f in row._meta.fields if not f.primary_key}
    return type(row)(**values | changes)


def _named(row: Run | Roster, ward: Ward) -> dict[str, Any]:
    return {**row.snapshot, "name": ward.name}
