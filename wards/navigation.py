"""The links of the top bar and the set-up menu. They follow roles, but the views enforce them."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

# A label, and the name of its URL.
Entries = list[tuple[StrOrPromise, str]]

SETUP: Entries = [
    (_("Ward"), "ward-settings"),
    (_("Shift types"), "shift-types"),
    (_("Grades and skills"), "qualifications"),
    (_("Contracts"), "contracts"),
    (_("Nurses"), "nurses"),
    (_("Demand"), "demand"),
    (_("Rules"), "rules"),
    (_("Spreadsheets"), "spreadsheets"),
]
SENIOR: Entries = [(_("Periods"), "ward"), (_("History"), "history")]
MANAGER: Entries = [
    (_("Periods"), "ward"),
    (_("Leave"), "leave"),
    (_("Swaps"), "swaps"),
    (_("Set-up"), "ward-settings"),
    (_("Members"), "members"),
    (_("History"), "history"),
]
OWN: Entries = [
    (_("My shifts"), "my-shifts"),
    (_("Requests"), "my-requests"),
    (_("Leave"), "my-leave"),
    (_("Swaps"), "my-swaps"),
]
NEW_WARD: Entries = [(_("New ward"), "ward-new"), (_("Upload a ward"), "ward-upload")]
ACCOUNT: Entries = [(_("Account"), "account")]


@dataclass
class Link:
    label: StrOrPromise
    url: str
    current: bool = False


def links(entries: Entries, *args: int, path: str = "") -> list[Link]:
    """The current link is the one with the longest address that `path` lies under."""
    found = [Link(label, reverse(name, args=args)) for label, name in entries]
    if above := [link for link in found if path.startswith(link.url)]:
        max(above, key=lambda link: len(link.url)).current = True
    return found


def ward_sections(ward_id: int, *, manages: bool, path: str) -> list[Link]:
    """Every set-up page lies under "Set-up", and every page of a period under "Periods"."""
    setup = links(SETUP, ward_id, path=path)
    if any(link.current for link in setup):
        path = setup[0].url
    sections = links(MANAGER if manages else SENIOR, ward_id, path=path)
    if not any(link.current for link in sections):
        sections[0].current = True
    return sections
