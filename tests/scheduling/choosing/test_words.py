import pytest

from scheduling.choosing.bounds import bound_sentences
from scheduling.choosing.comparison import Side, similarity, stakes
from scheduling.choosing.fairness import shares
from scheduling.choosing.measures import measures_of, trade
from scheduling.choosing.review import Review
from scheduling.documents import period_document
from solvers import lower
from tests.support.archives import COVERED, GENEROUS, RESTFUL, asking_ward, entry, four_measures, on
from tests.support.factories import add_rule, cells_of, make_period, published_roster

MEASURES = four_measures()


@pytest.fixture
def elm(db):
    return asking_ward()


@pytest.fixture
def problem(elm):
    return lower(period_document(elm.period))


def test_a_roster_is_told_in_things_that_can_be_counted(problem):
    assert [figure[:2] for figure in Review(problem, COVERED).figures] == [
        ("0", "shifts short"),
        ("50%", "of requests granted"),
        ("1", "soft rule broken"),
    ]


def test_a_trade_says_what_is_gained_and_what_is_given_up(problem):
    covered, generous = (Side.of(problem, cells).summary for cells in (COVERED, GENEROUS))
    measures = measures_of(problem)
    assert trade(measures, generous, covered) == (
        ["2 more requests granted"],
        ["2 more shifts short"],
    )
    assert trade(measures, covered, covered) == ([], [])


def test_a_night_short_is_not_netted_off_against_a_day():
    mine, other = (
        entry(1, 0, cover=3, nights=2, requests=4),
        entry(2, 0, cover=3, nights=1, requests=8),
    )
    assert trade(MEASURES, mine.summary, other.summary) == (
        ["1 fewer day shift short", "4 more requests granted"],
        ["1 more night short"],
    )


def test_the_share_granted_is_100_only_if_every_request_is():
    summary = entry(1, 0, requests=1).summary | {"requests": 5000}
    assert MEASURES[1].figure(summary)[0] == "99%"
    assert MEASURES[1].figure(entry(1, 0).summary | {"requests": 0})[0] == "100%"


def test_a_rule_that_is_an_objective_of_its_own_is_counted_under_its_name(elm):
    add_rule(elm.ward, "max_days_on", days=3, weight="nice", objective="{50%}", id="a")
    add_rule(elm.ward, "max_days_on", days=6, weight="nice", objective="{50%}", id="b")
    problem = lower(period_document(elm.period))
    mine, other = (
        Side.of(problem, cells).summary for cells in (COVERED, COVERED | cells_of(dee="N...LLL"))
    )
    assert trade(measures_of(problem), mine, other).losses == ["1 more breach of “{50%}”"]


def test_two_rosters_are_compared_for_each_nurse_whose_row_differs(problem):
    before, after = Side.of(problem, COVERED), Side.of(problem, RESTFUL)
    assert similarity(COVERED, RESTFUL) == 82  # 29 of 35 cells
    assert [stake[1:] for stake in stakes(problem, before, after)] == [
        (
            "Cat",
            2,
            (["2 fewer nights", "1 fewer weekend", "1 fewer rule broken"], []),
            "\N{MINUS SIGN}20",
        ),
        ("Eve", 3, ([], ["2 more nights", "1 more weekend"]), "+28"),
        ("Ann", 1, (["1 more request granted"], []), "\N{MINUS SIGN}8"),
    ]


def test_violations_are_sorted_by_kind_and_point_at_their_cells(problem):
    review = Review(problem, COVERED | cells_of(ann="E.E....", dee="NE.ELLL", bea="L.L.EEE"))
    assert [finding.cells for finding in review.hard] == [["grid-3-0", "grid-3-1"]]
    assert [finding.cells for finding in review.short] == [["grid-day-1"]]
    assert [(finding.cells, finding.date) for finding in review.refused] == [(["grid-0-0"], on(0))]
    [(_rule, [long_run])] = review.rules
    assert long_run.cells == [f"grid-2-{day}" for day in range(1, 7)]


def test_cover_is_added_up_by_shift_and_skill(elm):
    elm.ward.demand.create(
        shifts=["E"], skill=elm.ward.skills.get(), minimum=1, weekdays=["mon", "tue"]
    )
    elm.ward.demand.filter(shifts=["N"]).update(preferred=2)
    review = Review(lower(period_document(elm.period)), GENEROUS)
    assert [(*line[:5], line.days_uneven) for line in review.demand] == [
        ("Early", "", 7, 6, [on(0)], 0),
        ("Early", "IV trained", 2, 1, [on(0)], 0),
        ("Late", "", 7, 6, [on(1)], 0),
        ("Night", "", 7, 7, [], 7),
    ]
    assert "1 Early shift short (IV trained)" in review.shortfalls
    assert (len(review.short), len(review.uneven)) == (3, 7)


def test_fairness_shows_this_period_beside_the_past_and_her_share(elm):
    published_roster(make_period(elm.ward, on(-7)), cells_of(cat="NNN...."))
    add_rule(elm.ward, "fair_nights")
    problem = lower(period_document(elm.period))
    cat = shares(problem, Side.of(problem, COVERED))[2]
    assert (cat.hours, cat.contract_hours, cat.hours_over) == ("60", "40", 20)
    # Seven nights among five is 1.4 each, and her three before take half of that off.
    assert cat.burdens[0] == (6, 3, "0\N{EN DASH}1", 5, 33, 67)


@pytest.mark.parametrize(
    ("bounds", "said"),
    [
        ({"shifts_short": 2.2}, ["No roster can leave fewer than 3 shifts short."]),
        ({"shifts_short": 1.0000001}, ["No roster can leave fewer than 1 shift short."]),
        ({"total": 1000}, ["By the ward's weights, no roster can beat the best one here."]),
        (
            {"total": 995},
            ["By the ward's weights, the best one here is within 1% of the best possible."],
        ),
        ({"requests": 200}, ["Requests: no roster can do better than the best here."]),
        ({"requests": 190}, ["Requests: the best here is within 6% of the best possible."]),
        ({"total": 500, "requests": 0, "cover": 0, "shifts_short": 0}, []),
    ],
)
def test_lower_bounds_are_said_in_a_managers_words(bounds, said):
    entries = [entry(1, 1000, requests=30), entry(2, 1200, requests=20)]
    assert bound_sentences(bounds, entries, MEASURES) == said


def test_a_roster_that_breaks_a_must_is_never_called_the_best_possible():
    assert bound_sentences({"total": 50}, [entry(1, 40, hard=["Too little rest."])], MEASURES) == []
