"""A form is sent while someone else deletes a row, and she gets the ward's lock first."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from scheduling.runs import start_run
from tests.support.factories import MONDAY, add_rule, finished_run, small_ward
from tests.support.forms import filled
from wards.models import Contract, Grade, Skill, Ward


@pytest.fixture
def elm(db, client):
    elm = small_ward()
    ward = elm.ward
    elm.rows = {
        "ward": ward,
        "period": elm.period,
        "nurse": elm.nurses["eve"],
        "shift": ward.shift_types.get(key="N"),
        "grade": Grade.objects.create(ward=ward, key="new", name="New", position=9),
        "skill": Skill.objects.create(ward=ward, key="new", name="New"),
        "contract": Contract.objects.create(ward=ward, key="new", name="New"),
        "rule": add_rule(ward, "max_days_on", days=4),
    }
    client.force_login(elm.manager)
    return elm


def delete_on_locking(monkeypatch, row):
    lock = Ward.lock

    def lock_after_her(ward):
        monkeypatch.setattr(Ward, "lock", lock)
        if isinstance(row, Ward):
            row.demand.all().delete()
            row.nurses.all().delete()
        type(row).objects.filter(pk=row.pk).delete()
        lock(ward)

    monkeypatch.setattr(Ward, "lock", lock_after_her)


@pytest.mark.parametrize(
    ("page", "names", "data"),
    [
        ("shift-type", ["ward", "shift"], None),
        ("grade", ["ward", "grade"], None),
        ("grade-up", ["ward", "grade"], {}),
        ("skill", ["ward", "skill"], None),
        ("contract", ["ward", "contract"], None),
        ("nurse", ["ward", "nurse"], None),
        ("nurse-retire", ["ward", "nurse"], {"back": ""}),
        ("rule", ["ward", "rule"], None),
        ("ward-settings", ["ward"], None),
        ("holiday-add", ["ward"], {"date": MONDAY}),
        ("period-window", ["period"], {"deadline": MONDAY}),
    ],
)
def test_a_form_whose_row_has_just_been_deleted_is_not_found(
    elm, client, monkeypatch, page, names, data
):
    url = reverse(page, args=[elm.rows[name].pk for name in names])
    data = filled(client, url) if data is None else data
    delete_on_locking(monkeypatch, elm.rows[names[-1]])
    assert client.post(url, data).status_code == 404


@pytest.mark.parametrize(
    ("field", "name"), [("grade", "grade"), ("contract", "contract"), ("skills", "skill")]
)
def test_a_choice_that_has_just_been_deleted_is_refused_beside_its_field(
    elm, client, monkeypatch, field, name
):
    url = reverse("nurse", args=[elm.ward.pk, elm.rows["nurse"].pk])
    data = filled(client, url, name="Evelyn", **{field: elm.rows[name].pk})
    delete_on_locking(monkeypatch, elm.rows[name])

    page = client.post(url, data)
    assert list(page.context["form"].errors) == [field]
    assert 'value="Evelyn"' in page.text
    assert elm.ward.nurses.get(key="eve").name == "Eve"


def test_a_period_that_has_just_been_deleted_gets_no_run_and_no_draft(elm, client, monkeypatch):
    adjust = reverse("candidate-adjust", args=[finished_run(elm.period).candidates.first().pk])
    delete_on_locking(monkeypatch, elm.period)
    assert client.post(adjust).status_code == 404

    delete_on_locking(monkeypatch, elm.period)  # the refusal took the deletion back with it
    with pytest.raises(ValidationError, match="has just been deleted"):
        start_run(elm.period)


def test_leave_for_a_nurse_who_has_just_been_deleted_is_refused(elm, client, monkeypatch):
    delete_on_locking(monkeypatch, elm.nurses["eve"])
    url = reverse("period-leave", args=[elm.period.pk])
    page = client.post(url, {"leave-nurse": "eve", "leave-first": MONDAY, "leave-last": MONDAY})
    assert "Select a valid choice" in page.text
    assert not elm.ward.requests.exists()
