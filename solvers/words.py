"""Dates, hours and lists as a ward says them."""

import datetime as dt
import gettext
from collections.abc import Iterable
from functools import lru_cache

_catalogue = gettext.translation("wardrota", fallback=True)
_ = _catalogue.gettext
ngettext = _catalogue.ngettext


@lru_cache(maxsize=1024)
def date(day: dt.date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def dates(first: dt.date, last: dt.date) -> str:
    if first == last:
        return date(first)
    return _("{first} to {last}").format(first=date(first), last=date(last))


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def hours(minutes: float) -> str:
    count = 1 if minutes == 60 else 2
    return ngettext("{} hour", "{} hours", count).format(number(minutes / 60))


def days(count: int) -> str:
    return ngettext("{} day", "{} days", count).format(count)


def nurses(count: int) -> str:
    return ngettext("{} nurse", "{} nurses", count).format(count)


def shifts(count: int, of_type: str = "") -> str:
    text = ngettext("{count} {type} shift", "{count} {type} shifts", count)
    return " ".join(text.format(count=count, type=of_type).split())


def either(items: Iterable[str]) -> str:
    return _listed(list(items), _("{others} or {last}"))


def both(items: Iterable[str]) -> str:
    return _listed(list(items), _("{others} and {last}"))


def _listed(items: list[str], form: str) -> str:
    if len(items) < 2:
        return "".join(items)
    return form.format(others=", ".join(items[:-1]), last=items[-1])
