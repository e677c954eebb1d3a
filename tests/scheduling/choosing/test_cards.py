from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling.choosing.cards import pick_cards
from scheduling.choosing.measures import measures_of
from solvers import lower
from solvers.samples import demo_ward
from tests.support.archives import entry, four_measures

MEASURES = four_measures()


def unlike(ids):
    """Rosters of 200 cells that have none in common."""
    return {id: {"ann": [str(id)] * 200} for id in ids}


def names(entries, load=unlike, measures=MEASURES):
    return {card.entry.id: card.name for card in pick_cards(entries, measures, load, "Overall")}


ARCHIVE = [
    entry(1, 100, cover=0, requests=20, fairness=9, patterns=9),
    entry(2, 200, cover=4, requests=2, fairness=9, patterns=9),
    entry(3, 300, cover=3, requests=20, fairness=1, patterns=9),
    entry(4, 400, cover=3, requests=20, fairness=9, patterns=1),
    entry(5, 500, cover=1, requests=8, fairness=4, patterns=4),
    entry(6, 600, cover=2, requests=15, fairness=2, patterns=8),
]


def test_each_card_is_named_for_what_it_is_best_at():
    assert list(names(ARCHIVE).items()) == [
        (1, "Best cover"),
        (2, "Most requests granted"),
        (3, "Fairest"),
        (4, "Kindest patterns"),
        (5, "Balanced"),
    ]


def test_the_recommended_one_takes_no_title_that_the_other_cards_share():
    entries = [
        entry(1, 1, 0, 5, 5),
        entry(2, 2, 0, 1, 9),
        entry(3, 3, 0, 9, 1),
        entry(4, 4, 1, 6, 6),
    ]
    assert names(entries) == {1: "Overall", 2: "Most requests granted", 3: "Fairest"}


def test_a_leader_with_nearly_the_same_cells_gives_way_and_its_title_is_not_passed_on():
    def load(ids):
        return unlike(ids) | {2: {"ann": ["1"] * 197 + ["2"] * 3}}  # 1.5% of the cells differ

    entries = [entry(1, 1, 0, 9), entry(2, 2, 2, 1), entry(3, 3, 1, 4)]
    assert names(entries, load) == {1: "Best cover", 3: "More requests granted"}


def test_where_changes_are_counted_one_cell_is_enough_and_the_original_is_called_so():
    ward = demo_ward()
    measures = measures_of(lower(ward.replace(baseline={}), ["requests", "changes"]))
    entries = [entry(1, 1, 0, 9), entry(2, 2, 1, 8)]
    entries[1].summary["counts"]["changes"] = 1
    rosters = {1: {"ann": ["E"] * 200}, 2: {"ann": ["E"] * 199 + [None]}}
    assert names(entries, lambda _ids: rosters, measures) == {
        1: "As it was",
        2: "Most requests granted",
    }


def test_in_a_large_ward_forty_cells_are_a_visible_difference():
    rosters = {1: {"ann": ["E"] * 9000}, 2: {"ann": ["E"] * 8960 + [None] * 40}}
    assert list(names([entry(1, 1, 0, 9), entry(2, 2, 1, 8)], lambda _ids: rosters)) == [1, 2]


def test_a_roster_that_a_card_beats_on_every_figure_is_no_card():
    assert names([entry(1, 1, 0, 3), entry(2, 2, 1, 4), entry(3, 3, 0, 3)]) == {1: "Overall"}


def test_a_roster_that_breaks_a_must_is_no_card_while_another_does_not():
    assert list(names([entry(1, 9, 5, 5), entry(2, 1, hard=["Too little rest."])])) == [1]


def test_one_candidate_gives_one_card_and_none_gives_none():
    assert names([entry(7, 1)]) == names([entry(7, 1)], measures=[]) == {7: "Overall"}
    assert names([]) == {}


def test_only_a_few_dozen_of_two_thousand_rosters_are_loaded():
    entries = [entry(n, n, n % 7, n % 31, 40 - n % 41, 50 - n % 31) for n in range(2000)]
    asked = []
    assert len(names(entries, lambda ids: asked.append(len(ids)) or unlike(ids))) == 5
    assert len(asked) == 1
    assert asked[0] <= 64


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.integers(0, 6)] * 4), min_size=1, max_size=25))
def test_cards_differ_in_name_and_figures_and_no_superlative_is_false(counts):
    entries = [entry(n, n, *figures) for n, figures in enumerate(counts)]
    cards = pick_cards(entries, MEASURES, unlike, "Overall")
    assert cards[0].entry is entries[0]
    assert len(cards) <= 5
    for one, other in combinations(cards, 2):
        assert one.name != other.name
        assert counts[one.entry.id] != counts[other.entry.id]
    for column, measure in enumerate(MEASURES):
        for card in (card for card in cards if card.name == measure.best):
            assert counts[card.entry.id][column] == min(figures[column] for figures in counts)
