"""What importing a sheet would do."""

import datetime as dt
from collections.abc import Callable
from typing import Literal, NamedTuple

from django.utils.formats import date_format

from solvers.sheets.cells import Place
from wards.models import User

Action = Literal["add", "change", "remove", "same"]


class Line(NamedTuple):
    """One thing that the sheet says, in the ward's words."""

    action: Action
    place: Place
    who: str
    when: str
    what: str


class Plan(NamedTuple):
    lines: list[Line]
    save: Callable[[User], None]


def full_date(date: dt.date) -> str:
    """With its weekday and its year, so that a date that was misread stands out."""
    return date_format(date, "D j M Y")
