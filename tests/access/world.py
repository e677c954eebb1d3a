"""One ward with a row of every kind, so that every URL has something to show."""

import datetime as dt

from api.tokens import make_token
from scheduling import swaps
from scheduling.absences import mark_absent
from scheduling.feeds import renew_feed
from scheduling.models import Draft
from tests.support.factories import (
    MONDAY,
    add_rule,
    finished_run,
    make_member,
    make_period,
    published_roster,
    small_ward,
)
from wards import accounts, members
from wards.models import FirstAccountLink, Request, Role, User, Ward
from wards.requests import add_leave, add_requests

MARKUP = "<b>O'Neil</b>"  # part of every name that a user can type
WARD_NAME = "Elmsworth"  # nobody outside the ward may read this
PRIVATE = "Confidential"  # part of a colleague's notes and reasons, which no nurse may read


class World:
    """A URL's parameter `thing_id` is filled from `world.thing.pk`, and `thing` from `world.thing`.

    `period` has a published roster, `next_period` takes requests, and each has a finished run.
    The user "nurse" is Ann; "colleague" is Bea.
    """

    def __init__(self):
        elm = small_ward(f"{WARD_NAME} {MARKUP}")
        self.ward, self.period, self.nurse = elm.ward, elm.period, elm.nurses["ann"]
        self.other_ward = Ward.objects.create(name="Oak Ward")
        self.users = {
            "stranger": None,
            "outsider": make_member(self.other_ward, Role.MANAGER),
            "colleague": make_member(self.ward, Role.NURSE, elm.nurses["bea"]),
            "nurse": elm.nurse,
            "senior": elm.senior,
            "manager": elm.manager,
        }
        self.next_period = make_period(self.ward, MONDAY + dt.timedelta(7))
        self._set_up()
        self._requests(elm.nurses["cat"])
        self._rosters()
        self._mending()
        self._links()
        self._spreadsheets()

    def _set_up(self):
        ward = self.ward
        named = [ward.nurses, ward.shift_types, ward.grades, ward.skills, ward.contracts]
        for rows in [*named, User.objects]:
            for row in rows.all():
                row.name = f"{row.name} {MARKUP}"
                row.save()
        self.nurse.refresh_from_db()
        self.shift_type, self.grade = ward.shift_types.first(), ward.grades.first()
        self.skill, self.contract = ward.skills.first(), ward.contracts.first()
        self.contract_change = self.nurse.contract_changes.create(
            date=MONDAY, contract=self.contract
        )
        self.demand = ward.demand.first()
        self.holiday = ward.holidays.create(date=MONDAY, name=MARKUP)
        self.rule = add_rule(ward, "max_days_on", days=2, weight="nice")

    def _requests(self, other):
        manager, nurse = self.users["manager"], self.users["nurse"]
        secret = f"{PRIVATE} {MARKUP}"
        for period in (self.period, self.next_period):
            wish = Request(nurse=other, kind="day_off", date=period.start, note=secret)
            add_requests(self.ward, manager, [wish])
            rest = period.start + dt.timedelta(1)  # a day off for her in the rotation
            add_leave(other, manager, rest, rest, label=secret, note=secret)
        weekly = Request(nurse=other, kind="day_off", weekday="sun", note=secret)
        [self.weekly] = add_requests(self.ward, manager, [weekly])
        day = self.next_period.end
        wish = Request(nurse=self.nurse, kind="day_off", date=self.next_period.start, note=MARKUP)
        [self.request] = add_requests(self.ward, nurse, [wish])
        [self.leave] = add_leave(self.nurse, nurse, day, day, note=MARKUP, state="pending")
        add_leave(other, manager, day, day, label=secret, note=secret, state="pending")

    def _rosters(self):
        manager = self.users["manager"]
        finished_run(self.period, started_by=manager)
        self.run = finished_run(self.next_period, started_by=manager)
        self.candidate, self.other_candidate = self.run.candidates.all()[:2]
        self.draft = Draft.objects.create(period=self.next_period, cells=self.candidate.cells)
        self.roster = published_roster(self.period, published_by=manager)

    def _mending(self):
        nurse, bea = self.users["nurse"], self.ward.nurses.get(key="bea")
        self.swap = swaps.propose(self.period, nurse, self.nurse, bea, [MONDAY])
        swaps.agree(self.swap, self.users["colleague"])
        thursday = MONDAY + dt.timedelta(3)
        mark_absent(self.ward.nurses.get(key="eve"), None, thursday, thursday, PRIVATE)
        self.repair = finished_run(self.period, purpose="repair", context={"version": 1})
        self.booking = self.period.bank_shifts.create(date=MONDAY, shift="N", name=MARKUP)
        self.feed = renew_feed(nurse.memberships.get())

    def _spreadsheets(self):
        self.alias = self.ward.aliases.create(question=f"code:{MARKUP}", answer="E")
        rows = [
            "Name,Date,Request",
            "ann,2035-01-16,E",
            f"{MARKUP},2035-01-16,x{MARKUP}",
            "bea,0,E",
        ]
        file = {"user": self.users["manager"], "name": MARKUP, "content": "\n".join(rows).encode()}
        self.upload = self.ward.uploads.create(kind="requests", **file)
        self.staff_upload = self.ward.uploads.create(kind="staff", **file)

    def _links(self):
        nurse = self.users["nurse"]
        self.member = nurse.memberships.get()
        self.invitation, link = members.invite(
            self.ward, self.users["manager"], role=Role.NURSE, nurse=self.ward.nurses.get(key="dee")
        )
        self.invitation_token = link.split("/")[-2]
        self.password_token = accounts.password_path(nurse).split("/")[-2]
        self.secrets = {name: make_token(user, MARKUP) for name, user in self.users.items() if user}
        self.token = nurse.tokens.get()
        self.first_account_token = FirstAccountLink().issue()
