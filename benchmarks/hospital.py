"""Fills a database with wards that have a year behind them. Import it after Django is set up."""

import datetime as dt
from typing import NamedTuple

from django.db import connection, transaction
from django.test import Client

from benchmarks.grid import grown_ward
from scheduling.importing import create_ward
from scheduling.models import Period, Roster
from solvers import WardDocument
from solvers.tallies import tally_roster
from wards.models import Member, Nurse, Request, Role, User, Ward

NURSES = 30
PAST_PERIODS = 13
PERIOD = dt.timedelta(weeks=4)


class Site(NamedTuple):
    """A ward with a period that takes requests, and a published one that holds today."""

    period: Period
    roster: Roster
    manager: User
    nurse: User  # she is the row "n0"


def build(wards: int) -> list[Site]:
    today = dt.date.today()
    start = today - dt.timedelta(today.weekday()) + dt.timedelta(weeks=2)
    coming, _cells = grown_ward(NURSES, start + PERIOD)
    year = [grown_ward(NURSES, start - back * PERIOD) for back in reversed(range(PAST_PERIODS))]
    past = [(document, cells, tally_roster(document, cells)) for document, cells in year]

    sites = []
    for number in range(wards):
        name = f"Ward {number}"  # so that no two wards share a cached document
        with transaction.atomic():
            manager = User.objects.create_user(f"manager{number}@example.org")
            period = create_ward(coming.replace(name=name), manager)
            ward = period.ward
            nurses = {nurse.key: nurse for nurse in ward.nurses.all()}
            for document, cells, tallies in past:
                roster = Roster.objects.create(
                    period=_past_period(ward, nurses, document),
                    snapshot={**document.dump(), "name": name},
                    cells=cells,
                    tallies=tallies,
                )
            nurse = User.objects.create_user(f"nurse{number}@example.org")
            Member.objects.create(ward=ward, user=nurse, role=Role.NURSE, nurse=nurses["n0"])
            ward.requests.filter(nurse__key__in=["n0", "n1"], date__gte=start).delete()
        sites.append(Site(period, roster, manager, nurse))
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return sites


def session_of(user: User) -> str:
    """A session cookie's value, without the deliberate cost of checking a password."""
    client = Client()
    client.force_login(user)
    return client.cookies["sessionid"].value


def _past_period(ward: Ward, nurses: dict[str, Nurse], document: WardDocument) -> Period:
    last = document.date(document.days - 1)
    Request.objects.bulk_create(
        Request(ward=ward, nurse=nurses[r.nurse], **r.model_dump(exclude={"nurse", "weekday"}))
        for r in document.requests
        if r.date and document.start <= r.date <= last
    )
    return Period.objects.create(ward=ward, start=document.start, end=last, requests_open=False)
