"""A form is sent while someone else deletes a row, and she gets the ward's lock first."""

import datetime as dt

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from scheduling.runs import start_run
from tests.support.api import Api
from tests.support.factories import MONDAY, add_rule, finished_run, published_roster, small_ward
from tests.support.forms import filled
from tests.support.rostered import set_clock
from wards.models import Contract, Grade, Request, Skill, Ward
from wards.requests import add_requests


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


def on_locking(monkeypatch, her_change):
    lock = Ward.lock

    def lock_after_her(ward):
        monkeypatch.setattr(Ward, "lock", lock)
        her_change()
        lock(ward)

    monkeypatch.setattr(Ward, "lock", lock_after_her)


def delete_on_locking(monkeypatch, row):
    def delete():
        if isinstance(row, Ward):
            row.demand.all().delete()
            row.nurses.all().delete()
        type(row).objects.filter(pk=row.pk).delete()

    on_locking(monkeypatch, delete)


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


WISH = {"date": MONDAY, "kind": "shift", "shifts": "N"}


@pytest.mark.parametrize(("gone", "status"), [("period", 404), ("ann", 403), ("shift", 200)])
def test_a_nurses_request_is_refused_if_what_it_needs_has_just_been_deleted(
    elm, client, monkeypatch, gone, status
):
    client.force_login(elm.nurse)
    delete_on_locking(monkeypatch, (elm.rows | elm.nurses)[gone])
    answer = client.post(reverse("my-request-new", args=[elm.period.pk]), WISH)
    assert (answer.status_code, Request.objects.count()) == (status, 0)


def test_a_nurses_request_is_refused_if_the_period_has_just_been_published(
    elm, client, monkeypatch
):
    client.force_login(elm.nurse)
    on_locking(monkeypatch, lambda: published_roster(elm.period))
    page = client.post(reverse("my-request-new", args=[elm.period.pk]), WISH)
    assert ("are closed" in page.text, Request.objects.count()) == (True, 0)


def test_a_nurse_who_has_just_been_deleted_cannot_ask_for_leave(elm, client, monkeypatch):
    set_clock(monkeypatch, MONDAY - dt.timedelta(1), 12)
    client.force_login(elm.nurse)
    delete_on_locking(monkeypatch, elm.nurses["ann"])
    url = reverse("my-leave-new", args=[elm.nurses["ann"].pk])
    assert client.post(url, {"first": MONDAY, "label": "Annual leave"}).status_code == 404


@pytest.mark.parametrize("door", ["page", "api"])
def test_a_nurse_cannot_withdraw_what_has_just_been_made_a_must(elm, client, monkeypatch, door):
    hers = Request(nurse=elm.nurses["ann"], kind="day_off", date=MONDAY)
    add_requests(elm.ward, elm.nurse, [hers])
    client.force_login(elm.nurse)
    on_locking(monkeypatch, lambda: Request.objects.update(priority="must"))
    if door == "page":
        client.post(reverse("my-request-withdraw", args=[hers.pk]))
    else:
        Api(elm.nurse)(f"DELETE requests/{hers.pk}/")
    assert Request.objects.exists()


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("requests", {"kind": "day_off", "date": MONDAY}),
        ("leave", {"first_day": MONDAY, "last_day": MONDAY}),
    ],
)
def test_the_api_refuses_a_nurse_who_has_just_been_deleted(elm, monkeypatch, path, body):
    api = Api(elm.senior)
    delete_on_locking(monkeypatch, elm.nurses["eve"])
    status, (field, _code) = api.refused(
        f"POST wards/{elm.ward.pk}/{path}/", body | {"nurse": "eve"}
    )
    assert (status, field) == (400, "nurse")


def save_a_night(client, elm):
    change = {"nurse": "eve", "date": str(MONDAY), "text": "N", "was": ""}
    url = reverse("period-request-cells", args=[elm.period.pk])
    return client.post(url, {"changes": [change]}, "application/json")


@pytest.mark.parametrize("gone", ["nurse", "shift"])
def test_the_grid_refuses_a_cell_whose_nurse_or_shift_has_just_been_deleted(
    elm, client, monkeypatch, gone
):
    elm.ward.demand.all().delete()
    delete_on_locking(monkeypatch, elm.rows[gone])
    assert (len(save_a_night(client, elm).json()["refused"]), Request.objects.count()) == (1, 0)


def test_a_ward_that_has_just_been_deleted_is_not_found(elm, client, monkeypatch):
    delete_on_locking(monkeypatch, elm.ward)
    assert save_a_night(client, elm).status_code == 404


def test_a_period_that_has_just_been_deleted_is_not_published(elm, monkeypatch):
    candidate, api = finished_run(elm.period).candidates.first(), Api(elm.manager)
    delete_on_locking(monkeypatch, elm.period)
    refusal = api.refused(f"POST candidates/{candidate.pk}/publish/", {"replaces": 0})
    assert refusal == (409, (None, "gone"))
