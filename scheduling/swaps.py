"""Swaps: one nurse proposes, the other agrees, and a manager publishes it as a new version.

Who may take each step is for the caller to check.
"""

import datetime as dt
from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.exchanges import Exchange
from scheduling.mending import Standing
from scheduling.models import Period, Roster, Swap
from scheduling.notices import mail_about_swap
from scheduling.publishing import Proposal, publish
from wards.changes import record
from wards.models import Member, Nurse, Role, Topic, User

State = Swap.State

MOST_OPEN = 10  # of one nurse's proposals, each of which sends a colleague mail


def exchange_of(swap: Swap, standing: Standing) -> Exchange:
    """Raises ValidationError if either nurse's shifts have changed since it was proposed."""
    exchange = Exchange(standing, swap.proposer, swap.colleague, [day[0] for day in swap.days])
    if exchange.obstacle or exchange.shifts != swap.shifts:
        raise ValidationError(_("The roster has changed since this swap was proposed."), "stale")
    return exchange


def describe(swap: Swap, shift_names: Mapping[str, str]) -> list[str]:
    """A sentence for each shift that changes hands."""
    text = _("%(taker)s works %(shift)s on %(date)s for %(giver)s.")
    sides = (swap.proposer, swap.colleague), (swap.colleague, swap.proposer)
    return [
        text
        % {
            "giver": giver,
            "taker": taker,
            "shift": shift_names.get(shift, shift),
            "date": date_format(date, "D j M"),
        }
        for date, *shifts in swap.days
        for shift, (giver, taker) in zip(shifts, sides, strict=True)
        if shift
    ]


@transaction.atomic
def propose(
    period: Period, user: User | None, proposer: Nurse, colleague: Nurse, dates: Collection[dt.date]
) -> Swap:
    period.ward.lock()
    exchange = Exchange(Standing(period), proposer, colleague, dates)
    if obstacle := exchange.obstacle:
        raise ValidationError(obstacle)
    if exchange.has_begun:
        raise ValidationError(_("That shift has already begun."))
    if not _members(colleague).exists():
        raise ValidationError(_("%s has no account, so she could not agree.") % colleague)
    waiting = list(period.swaps.filter(proposer=proposer, state__in=Swap.OPEN))
    if any((s.colleague_id, s.shifts) == (colleague.pk, exchange.shifts) for s in waiting):
        raise ValidationError(_("You have already proposed this swap."))
    if len(waiting) >= MOST_OPEN:
        raise ValidationError(_("You have %d swaps waiting. Withdraw one first.") % MOST_OPEN)
    swap = period.swaps.create(proposer=proposer, colleague=colleague, shifts=exchange.shifts)
    _record(swap, user, _("Proposed a swap for %s."), proposer)
    _mail(swap, _members(colleague), _("%s asks you for a swap") % proposer)
    return swap


@transaction.atomic
def agree(swap: Swap, user: User | None) -> None:
    _move(swap, [State.PROPOSED], State.AGREED)
    if exchange_of(swap, Standing(swap.period)).has_begun:
        raise ValidationError(_("That shift has already begun."))
    _record(swap, user, _("Agreed to a swap for %s."), swap.colleague)
    ward = swap.period.ward
    managers = ward.members.filter(role=Role.MANAGER, user__is_active=True)
    _mail(swap, managers, _("A swap waits for your approval"), reverse("swaps", args=[ward.pk]))


@transaction.atomic
def decline(swap: Swap, user: User | None) -> None:
    """The colleague may change her mind until a manager has decided."""
    _move(swap, Swap.OPEN, State.DECLINED)
    _record(swap, user, _("Declined a swap for %s."), swap.colleague)
    _mail(swap, _members(swap.proposer), _("%s has declined your swap") % swap.colleague)


@transaction.atomic
def withdraw(swap: Swap, user: User | None) -> None:
    _move(swap, Swap.OPEN, State.WITHDRAWN)
    _record(swap, user, _("Withdrew a swap for %s."), swap.proposer)


@transaction.atomic
def refuse(swap: Swap, user: User | None, answer: str = "") -> None:
    _move(swap, Swap.OPEN, State.REFUSED, answer=" ".join(answer.split()), decided_by=user)
    _record(swap, user, _("Refused a swap for %s."), swap.proposer)
    _mail(swap, _members(swap.proposer, swap.colleague), _("A manager has refused your swap"))


def proposal_for(swap: Swap) -> Proposal:
    standing = Standing(swap.period)
    return standing.proposal(Roster.Origin.SWAP, exchange_of(swap, standing).cells)


@transaction.atomic
def approve(swap: Swap, user: User, **confirmation: Any) -> Roster:
    """`confirmation` is as for `publish`, which checks the rules and tells both nurses."""
    _move(swap, [State.AGREED], State.APPROVED, decided_by=user)
    swap.roster = publish(proposal_for(swap), user, **confirmation)
    swap.save(update_fields=["roster"])
    _record(swap, user, _("Approved a swap for %s."), swap.proposer)
    return swap.roster


def require_state(swap: Swap, allowed: Collection[str]) -> None:
    if swap.state not in allowed:
        text = _("That cannot be done, because this swap is %s.")
        raise ValidationError(text % swap.get_state_display().lower(), "stale")


def _move(swap: Swap, allowed: Collection[str], state: str, **fields: Any) -> None:
    swap.period.ward.lock()
    swap.refresh_from_db(fields=["state"])
    require_state(swap, allowed)
    for name, value in {"state": state, **fields}.items():
        setattr(swap, name, value)
    swap.clean_fields()
    swap.save()


def _members(*nurses: Nurse) -> QuerySet[Member]:
    return Member.objects.filter(nurse__in=nurses, user__is_active=True)


def _record(swap: Swap, user: User | None, summary: str, nurse: Nurse) -> None:
    dates = _(" and ").join(date_format(day[0], "j M Y") for day in swap.days)
    record(swap.period.ward, user, Topic.ROSTERS, summary % dates, nurse)


def _mail(swap: Swap, members: QuerySet[Member], subject: str, path: str = "") -> None:
    names = {shift.key: shift.label for shift in swap.period.ward.shift_types.all()}
    lines = [*describe(swap, names), swap.answer]
    mail_about_swap(
        swap.period.ward,
        members.select_related("user"),
        subject,
        lines,
        path or reverse("my-swaps"),
    )
