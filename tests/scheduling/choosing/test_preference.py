import math

import pytest
from django.http import QueryDict

from scheduling.choosing.forms import PreferenceForm
from scheduling.choosing.preference import Method, Preference
from tests.support.archives import entry, four_measures

MEASURES = four_measures()

# From the ideal, in tenths: (0, 10), (1, 7), (4, 5), (10, 0), and a twin of the third.
FRONT = [
    entry(1, 10, cover=0, requests=10),
    entry(2, 20, cover=1, requests=7, nights=1),
    entry(3, 30, cover=4, requests=5),
    entry(4, 40, cover=10, requests=0),
    entry(5, 25, cover=4, requests=5, nights=2),
]


def ids(preference, entries=FRONT, origin=None):
    return [found.id for found in preference.rank(entries, MEASURES, origin)]


def test_by_the_wards_weights_the_lowest_penalty_comes_first():
    assert ids(Preference()) == [1, 2, 5, 3, 4]


def test_in_her_order_the_first_measure_decides_and_the_penalty_breaks_the_last_tie():
    assert ids(Preference(Method.ORDER, ["requests", "cover"])) == [4, 5, 3, 2, 1]
    assert ids(Preference(Method.ORDER, ["fairness", "cover"])) == [1, 2, 5, 3, 4]


@pytest.mark.parametrize(
    ("p", "importance", "first"),
    [
        (1, {}, 2),  # 8 against 9
        (2, {}, 5),  # 41 against 50, squared
        (math.inf, {}, 5),  # 5 against 7
        (2, {"cover": 5, "requests": 1}, 2),  # 74 against 100
        (2, {"cover": 0}, 4),
        (2, {"cover": 0, "requests": 0}, 1),
    ],
)
def test_by_importance_the_nearest_to_the_ideal_comes_first(p, importance, first):
    assert ids(Preference(Method.IMPORTANCE, importance=importance, p=p))[0] == first


def test_filters_leave_rosters_out_and_a_limit_itself_passes():
    assert ids(Preference(limits={"requests": 93})) == [2, 5, 3, 4]
    assert ids(Preference(limits={"requests": 93, "cover": 4}, no_night_short=True)) == [3]
    assert ids(Preference(limits={"requests": 100, "cover": 0})) == []


def test_a_roster_that_breaks_a_must_comes_last_by_every_method():
    entries = [entry(9, 0, hard=["Too little rest."]), *FRONT]
    assert all(ids(Preference(method), entries)[-1] == 9 for method in Method)


def test_after_searching_on_from_a_roster_the_one_that_gives_up_least_of_it_comes_first():
    assert ids(Preference(), origin=entry(0, 0, cover=5, requests=5).summary)[:3] == [5, 3, 2]


def test_the_address_is_read_and_what_makes_no_sense_in_it_is_left_out():
    query = "by=importance&p=inf&importance-cover=0&limit-cover=0&limit-requests=nan&order=x&view=y"
    form = PreferenceForm(MEASURES, QueryDict(query))
    assert form.preference == Preference(
        Method.IMPORTANCE, (), {"cover": 0}, math.inf, {"cover": 0}
    )
    assert form.query == "?by=importance&p=inf&limit-cover=0&importance-cover=0"
    assert PreferenceForm(MEASURES, QueryDict("by=luck")).query == ""
