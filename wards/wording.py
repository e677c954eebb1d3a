"""Requests in the ward's words."""

from collections.abc import Mapping

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from solvers.document.requests import Request
from wards.models.parts import Weekday


def describe_request(request: Request, shift_names: Mapping[str, str]) -> str:
    """Such as "Early or Late (high priority)". The note is left out: it may be private."""
    shifts = _(" or ").join(shift_names.get(key, key) for key in request.shifts)
    hours = (
        f"{request.start:%H:%M}\N{EN DASH}{request.end:%H:%M}"
        if request.start and request.end
        else ""
    )
    match request.kind:
        case "leave":
            return request.label or _("Leave")
        case "duty":
            return f"{request.label or _('Duty')} {hours}"
        case "day_off":
            wish = _("Day off")
        case "day_on":
            wish = _("Any shift")
        case "shift":
            wish = shifts
        case "not_shift":
            wish = _("Not %s") % shifts
        case "hours":
            wish = _("Work %s") % hours
    match request.priority:
        case "must":
            return _("%s (must)") % wish
        case "high":
            return _("%s (high priority)") % wish
        case "low":
            return _("%s (low priority)") % wish
        case int(weight):
            return _("%(wish)s (weight %(weight)d)") % {"wish": wish, "weight": weight}
    return wish


def describe_when(request: Request) -> str:
    """Such as "8 Jan 2035" or "every Monday until 5 Mar 2035"."""
    if request.date:
        return date_format(request.date, "j M Y")
    words = [_("every %s") % Weekday(str(request.weekday)).label]
    if request.first_day:
        words.append(_("from %s") % date_format(request.first_day, "j M Y"))
    if request.last_day:
        words.append(_("until %s") % date_format(request.last_day, "j M Y"))
    return " ".join(words)
