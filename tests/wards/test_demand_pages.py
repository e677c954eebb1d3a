import pytest
from django.urls import reverse

from scheduling.documents import period_document
from solvers import lower
from tests.support.factories import small_ward
from tests.support.forms import filled, submit
from wards.demand import Subject

pytestmark = pytest.mark.django_db

EARLY = Subject(("E",)).token


@pytest.fixture
def elm(client):
    elm = small_ward()
    client.force_login(elm.manager)
    return elm


def needed(elm, shift, who=""):
    covers = lower(period_document(elm.period)).covers
    return [c.minimum for c in covers if (c.shifts, c.qualification) == (shift, who)]


def test_the_table_is_saved_by_weekday_whichever_day_the_week_begins(elm, client):
    elm.ward.first_weekday = "sun"
    elm.ward.save()
    typed = {f"{EARLY}-{day}": "3" for day in ("sun", "wed")}
    submit(client, reverse("demand", args=[elm.ward.pk]), **typed)
    assert needed(elm, "Early") == [1, 1, 3, 1, 1, 1, 3]
    assert elm.ward.changes.get().summary == (
        "Set the demand for Early · Anyone to Mon, Tue, Thu, Fri, Sat: 1; Wed, Sun: 3."
    )


def test_two_managers_who_have_the_table_open_both_keep_their_edits(elm, client):
    page = reverse("demand", args=[elm.ward.pk])
    for form in [filled(client, page, **{f"{EARLY}-{day}": "2"}) for day in ("mon", "fri")]:
        client.post(page, form)
    assert needed(elm, "Early") == [2, 1, 1, 1, 2, 1, 1]


def test_a_shift_with_no_demand_has_a_row_to_type_in(elm, client):
    elm.ward.demand.all().delete()
    submit(client, reverse("demand", args=[elm.ward.pk]), **{f"{EARLY}-tue": "2"})
    assert [(line.weekdays, line.minimum) for line in elm.ward.demand.all()] == [(["tue"], 2)]


def test_a_minimum_above_the_maximum_is_refused_and_nothing_is_saved(elm, client):
    elm.ward.demand.update(maximum=2)
    typed = {f"{EARLY}-mon": "2", f"{Subject(('N',)).token}-fri": "3"}
    response = submit(client, reverse("demand", args=[elm.ward.pk]), **typed)
    assert "Night · Anyone, Friday: The minimum, preferred and maximum" in response.text
    assert needed(elm, "Early") == [1] * 7


def test_two_imported_lines_for_the_same_day_are_both_kept(elm, client):
    elm.ward.demand.create(shifts=["E"], preferred=4, weights={"above_preferred": 1})
    submit(client, reverse("demand", args=[elm.ward.pk]), **{f"{EARLY}-mon": "2"})
    assert elm.ward.demand.get(preferred=4).weights == {"above_preferred": 1}
    assert sorted(needed(elm, "Early")) == [0] * 7 + [1] * 6 + [2]


def test_a_row_for_a_skill_is_added_once_and_removed_whole(elm, client):
    typed = {"shifts": ["N"], "skill": elm.ward.skills.get().pk, "below_minimum": "50"}
    typed |= {"minimum-sat": "1", "minimum-sun": "2"}
    page = reverse("demand-new", args=[elm.ward.pk])
    submit(client, page, **typed)
    assert "already has a row" in submit(client, page, **typed).text
    assert needed(elm, "Night", "IV trained") == [1, 2]
    line = elm.ward.demand.last()
    assert line.weights == {"below_minimum": 50}
    client.post(reverse("demand-delete", args=[elm.ward.pk, line.pk]))
    assert elm.ward.demand.count() == 3


def test_an_exception_replaces_the_table_and_an_earlier_exception_on_its_dates(elm, client):
    page = reverse("demand-exceptions", args=[elm.ward.pk])
    submit(client, page, subject=EARLY, first="2035-01-09", last="2035-01-11", minimum="4")
    submit(client, page, subject=EARLY, first="2035-01-10", minimum="0")
    assert needed(elm, "Early") == [1, 4, 0, 4, 1, 1, 1]
