import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from solvers.rules import RULES
from tests.support.factories import add_rule, small_ward
from tests.support.forms import submit

pytestmark = pytest.mark.django_db

# For each sort of blank: what is typed, and what it means.
ANSWERS = {
    "number": ("3", 3),
    "numbers": ("2, 4", (2, 4)),
    "hours": ("10:30", 10.5),
    "shifts": (["E", "N"], ("E", "N")),
    "cycle": ("e E - night", ("E", "E", None, "N")),
    "weekdays": (["fri"], ("fri",)),
    "date": ("2035-01-09", dt.date(2035, 1, 9)),
    "nurse": ("bea", "bea"),
    "skill": ("iv", "iv"),
    "text": ("Our <own> rule", "Our <own> rule"),
}


@pytest.fixture
def elm(client):
    elm = small_ward()
    client.force_login(elm.manager)
    return elm


def editor(rule):
    return reverse("rule", args=[rule.ward_id, rule.pk])


def test_every_rule_of_the_book_can_be_added_and_then_saved_untouched(elm, client):
    book = client.get(reverse("rule-book", args=[elm.ward.pk])).text
    for name, kind in RULES.items():
        typed, meant = {"strength": "important"}, {"kind": name, "weight": "important"}
        for blank, sort in kind.blanks().items():
            if sort == "window":
                typed |= {f"{blank}_0": "rolling", f"{blank}_1": "10"}
                meant[blank] = 10
            else:
                typed[blank], meant[blank] = ANSWERS[sort]
        if "patterns" in kind.model_fields:
            typed |= {"patterns": "N, off or E starting Fri\r\non, any counts 2", "maximum": ""}
            meant["maximum"] = None
            meant["patterns"] = [
                {"steps": [{"shifts": ["N"]}, {"shifts": ["E"], "off": True}], "weekdays": ["fri"]},
                {"steps": ["on", "any"], "points": 2},
            ]
        url = reverse("rule-new", args=[elm.ward.pk, name])
        assert f'href="{url}' in book
        response = submit(client, url, **typed)
        assert response.status_code == 302, (name, response.context["form"].errors)
        row = elm.ward.rules.get(kind=name)
        assert row.to_part() == kind(id=row.key, **meant)

        assert submit(client, editor(row)).status_code == 302
        assert elm.ward.rules.get(kind=name).to_part() == row.to_part()
    assert elm.ward.changes.count() == len(RULES)


def test_a_change_is_recorded_in_the_rules_own_words(elm, client):
    rule = add_rule(elm.ward, "max_days_on", days=6)
    submit(client, editor(rule), days="5", scope="contract:full", strength="nice")
    change = elm.ward.changes.get()
    assert change.user == elm.manager
    assert change.summary == (
        "Changed the rule “At most 6 working days in a row: must” to "
        "“At most 5 working days in a row (Full time): nice to have”."
    )


def test_an_exact_weight_holds_until_a_word_is_chosen(elm, client):
    rule = add_rule(elm.ward, "max_hours", hours=100 / 3)
    for typed, weight in [({"weight": "0"}, 0), ({}, 0), ({"strength": "nice"}, "nice")]:
        submit(client, editor(rule), **typed)
        rule.refresh_from_db()
        assert (rule.weight, rule.parameters) == (weight, {"hours": 100 / 3})


@pytest.mark.parametrize(
    ("kind", "typed", "complaint"),
    [
        ("max_days_on", {"days": "99"}, "less than or equal to 46"),
        ("max_hours", {"hours": "9", "per_0": "rolling", "per_1": "0"}, "or equal to 1"),
        (
            "no_lone_night",
            {"first_day": "2035-02-01", "last_day": "2035-01-01"},
            "before it begins",
        ),
        ("balance", {"strength": "must"}, "balance cannot be a must"),
        ("pattern", {"label": "X", "patterns": "N\nN, Q"}, "Line 2: “Q” is not a shift"),
    ],
)
def test_a_rule_that_cannot_be_is_refused_with_the_cause(elm, client, kind, typed, complaint):
    response = submit(client, reverse("rule-new", args=[elm.ward.pk, kind]), **typed)
    assert complaint in response.text
    assert not elm.ward.rules.exists()


def test_a_long_list_is_paged_and_searched_in_the_same_number_of_queries(elm, client):
    url, counts = reverse("rules", args=[elm.ward.pk]), []
    for days in (range(1, 2), range(2, 25)):
        for nurse in elm.nurses.values():
            for number in days:
                add_rule(elm.ward, "max_days_on", nurse=nurse, days=number)
        with CaptureQueriesContext(connection) as queries:
            page = client.get(url).context["page"]
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert (len(page), page.paginator.count) == (50, 120)
    [found] = client.get(url, {"q": "MOST 17 working", "scope": "nurse:bea"}).context["page"]
    assert (found.sentence, found.row.nurse.key) == ("At most 17 working days in a row", "bea")
