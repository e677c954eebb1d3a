"""Lowers what concerns single cells: requests, leave, duties, pins and the baseline."""

import datetime as dt
from collections.abc import Iterator, Sequence

from solvers import words
from solvers.document.fields import MINUTES_A_DAY
from solvers.document.requests import Pin, Request
from solvers.document.ward import WardDocument
from solvers.lowering.scope import Scope
from solvers.primitives import OFF, Cell, Finding, Source
from solvers.words import _

CHANGES = "changes"


def request_cells(scope: Scope) -> Iterator[Cell]:
    for wish in scope.diary.wishes:
        yield Cell(_wish_source(wish.request, wish.day, scope.ward), wish.day, wish.refused_by)


def fixed_cells(scope: Scope) -> Iterator[Cell]:
    """No shift on a fixed day, and none that runs into one or begins before it has ended."""
    diary, period = scope.diary, scope.almanac.period
    away = _hard("employment", _("Not on the ward's staff"), _("works {} while not on the staff"))
    for day in sorted(period - diary.contracts.keys()):
        yield Cell(away, day, scope.any_shift)
    for day, request in diary.fixing.items():
        if not -1 <= day <= len(period):
            continue
        when = words.date(scope.ward.date(day))
        if day in diary.leave:
            text, clash = _("Leave on {}").format(when), _("works {} during her leave")
        else:
            text, clash = _("A duty on {}").format(when), _("works {} during another duty")
        source = _hard(request.kind, text, clash)
        begins = request.start or dt.time()
        starts, ends = diary.duties.get(day, (begins.hour * 60 + begins.minute, MINUTES_A_DAY))
        clashes = {
            day - 1: {
                v for v, (_start, end) in scope.spans.items() if end - MINUTES_A_DAY > starts
            },
            day: scope.any_shift,
            day + 1: {
                v for v, (start, _end) in scope.spans.items() if start + MINUTES_A_DAY < ends
            },
        }
        for near, values in clashes.items():
            is_open = near in diary.contracts and (near == day or near not in diary.fixed)
            if values and near in period and is_open:
                yield Cell(source, near, frozenset(values))


def pin_cells(scope: Scope, pins: Sequence[Pin]) -> Iterator[Cell]:
    """Holds her pins, and keeps her off unassignable shifts except where they are a must."""
    musts = {wish.day: wish.asked for wish in scope.diary.wishes if wish.request.weight is None}
    for pin in pins:
        if (day := scope.ward.day(pin.date)) in scope.almanac.period:
            musts[day] = scope.values([pin.shift]) if pin.shift else frozenset({OFF})
            text = _("Pinned on {}").format(words.date(pin.date))
            source = _hard("pin", text, _("has {} in place of what is pinned"))
            yield Cell(source, day, (scope.any_shift | {OFF}) - musts[day])
    if closed := [shift.id for shift in scope.ward.shift_types if not shift.assignable]:
        text = _("Some shifts are worked only where they are fixed")
        source, values = _hard("unassignable", text, _("works {}")), scope.values(closed)
        for day in range(scope.ward.days):
            must = musts.get(day, frozenset())
            yield Cell(source, day, values - must if must <= values else values)


def change_cells(scope: Scope) -> Iterator[Cell]:
    source = Source(CHANGES, CHANGES, "", CHANGES, 1, _("now has {0.shifts[0]}").format)
    before = (scope.ward.baseline or {}).get(scope.nurse.id, [None] * scope.ward.days)
    for day, shift in enumerate(before):
        if day not in scope.diary.fixed:  # an absence is a change that no roster can avoid
            same = scope.values([shift]) if shift else {OFF}
            yield Cell(source, day, (scope.any_shift | {OFF}) - same)


def _hard(kind: str, text: str, breach: str) -> Source:
    return Source(kind, kind, text, "patterns", None, lambda found: breach.format(found.shifts[0]))


def _wish_source(request: Request, day: int, ward: WardDocument) -> Source:
    def say(found: Finding) -> str:
        text = _("asked for {wish}, and has {shift}")
        return text.format(wish=describe(request, ward), shift=found.shifts[0])

    text = ""
    if request.weight is None:  # only a must can be named in a conflict
        when = words.date(ward.date(day))
        text = _("Must have {wish} on {date}").format(wish=describe(request, ward), date=when)
    return Source("request", "request", text, "requests", request.weight, say, request)


def describe(request: Request, ward: WardDocument) -> str:
    """What a request asks for, such as "a day off" or "Early or Late"."""
    shifts = words.either(s.label for s in ward.shift_types if s.id in request.shifts)
    match request.kind:
        case "day_off":
            return _("a day off")
        case "day_on":
            return _("a working day")
        case "shift":
            return shifts
        case "not_shift":
            return _("no {shifts} shift").format(shifts=shifts)
        case "hours":
            return _("{start:%H:%M} to {end:%H:%M}").format(start=request.start, end=request.end)
        case "leave":
            return request.label or _("leave")
        case "duty":
            return request.label or _("another duty")
