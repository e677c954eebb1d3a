"""The countries and regions whose public holidays are known."""

import re
from functools import cache

import holidays
from holidays.registry import COUNTRIES


@cache
def countries() -> dict[str, str]:
    """Names by code, from the library's index: loading every calendar would take a second."""
    names = {
        code: re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name) for name, code, *_ in COUNTRIES.values()
    }
    return dict(sorted(names.items(), key=lambda item: item[1]))


def regions(country: str) -> dict[str, str]:
    """Names by code, for a country whose holidays differ from place to place."""
    if country not in countries():
        return {}
    calendar = holidays.country_holidays(country)
    aliases = calendar.get_subdivision_aliases()
    names = {code: max([code, *aliases.get(code, ())], key=len) for code in calendar.subdivisions}
    return dict(sorted(names.items(), key=lambda item: item[1]))
