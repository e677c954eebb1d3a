"""What the simulated people of benchmarks.load do. Import it after Django is set up.

No two saves are the same, so a page is never spared the work that a real change would cost.
"""

import itertools
import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from benchmarks.hospital import Site, session_of
from scheduling import own_requests, runs
from scheduling.models import Run
from tests.support.compose import Stack
from tests.support.visitor import Visitor
from wards.models import User

TYPED = "off", "E", "AL", "-N"  # three wishes, and a day of leave
POLL_SECONDS = 1, 1  # as in static/js/choose/page.js


class Call(NamedTuple):
    name: str
    succeeds: Callable[[], bool]


# What she asks for, and then what her browser fetches by itself while she pauses.
Action = tuple[Call, ...]


class Person(NamedTuple):
    actions: Iterator[Action]
    pause: tuple[float, float]  # the least and the most seconds between actions


def manager(stack: Stack, site: Site) -> Iterator[Action]:
    """She keys in requests, looks through a run, adjusts the draft, and opens today's roster."""
    visitor, period = _signed_in(stack, site.manager), site.period
    run, cells = period.runs.latest("pk"), period.draft.cells
    chance = random.Random(period.pk)
    candidates = list(runs.archive(run).values_list("pk", flat=True))
    taken = set(period.ward.requests.values_list("nurse__key", "date"))
    empty = [cell for cell in itertools.product(cells, period.dates) if cell not in taken]
    chance.shuffle(empty)

    def saved(part: str, **change: str) -> bool:
        answer = visitor.post_json(f"/periods/{period.pk}/{part}/cells/", {"changes": [change]})
        return answer.status == 200 and not answer.json()["refused"]

    def enter(text: str) -> bool:
        nurse, date = empty.pop()
        return saved("requests", nurse=nurse, date=str(date), was="", text=text)

    def edit_draft() -> bool:
        nurse, day = chance.choice(list(cells)), chance.randrange(len(period.dates))
        was = cells[nurse][day] or ""
        cells[nurse][day] = value = "L" if was == "E" else "E"
        return saved("draft", nurse=nurse, date=str(period.dates[day]), was=was, value=value)

    def open_candidate() -> bool:
        return visitor.get(f"/candidates/{chance.choice(candidates)}/").status == 200

    check = _page("the pre-search check", visitor, f"/periods/{period.pk}/check/")
    return _in_turn(
        site,
        (_page("the ward's periods", visitor, f"/wards/{period.ward_id}/"),),
        (_page("the request grid", visitor, f"/periods/{period.pk}/requests/"), check),
        *((Call("saving a request's cell", partial(enter, text)), check) for text in TYPED),
        (_page("a run's cards", visitor, f"/runs/{run.pk}/"),),
        (Call("a candidate", open_candidate),),
        (_page("the draft", visitor, f"/periods/{period.pk}/draft/"),),
        *[(Call("saving a draft's cell", edit_draft),)] * 2,
        (_page("a published roster, for a manager", visitor, f"/rosters/{site.roster.pk}/"),),
    )


def nurse(stack: Stack, site: Site) -> Iterator[Action]:
    """She looks at her shifts and the roster, and asks for a day off."""
    visitor, period = _signed_in(stack, site.nurse.user), site.period
    assert site.nurse.nurse is not None
    free = own_requests.free_dates(site.nurse.nurse, period)
    form = f"/me/requests/new/{period.pk}/"

    def ask() -> bool:
        return visitor.post(form, date=free.pop(), kind="day_off").status == 302

    requests = _page("a nurse's requests", visitor, "/me/requests/")
    return _in_turn(
        site,
        (_page("a nurse's shifts", visitor, "/me/"),),
        (requests,),
        (_page("the form for a request", visitor, form),),
        (Call("saving a nurse's request", ask), requests),
        (_page("a published roster, for a nurse", visitor, f"/rosters/{site.roster.pk}/"),),
    )


def watcher(stack: Stack, site: Site, run: Run) -> Person:
    """Her page follows a search, and gets new cards whenever the archive has changed."""
    visitor, seen = _signed_in(stack, site.manager), 0

    def poll() -> bool:
        nonlocal seen
        answer = visitor.get(f"/runs/{run.pk}/state/?poll&seen={seen}")
        if answer.status != 200:
            return False
        seen = answer.json().get("revision", seen)
        return answer.json()["active"]

    return Person(itertools.repeat((Call("following the search", poll),)), POLL_SECONDS)


def _signed_in(stack: Stack, user: User) -> Visitor:
    visitor = stack.visitor()
    visitor.cookies["sessionid"] = session_of(user)
    visitor.get("/account/")  # for its CSRF cookie
    return visitor


def _page(name: str, visitor: Visitor, path: str) -> Call:
    return Call(name, lambda: visitor.get(path).status == 200)


def _in_turn(site: Site, *actions: Action) -> Iterator[Action]:
    """Round and round, each person from a different one."""
    first = site.period.ward_id % len(actions)
    return itertools.islice(itertools.cycle(actions), first, None)
