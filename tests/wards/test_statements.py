import datetime as dt

import pytest
from django.db import connection
from django.db.models import F

from scheduling.models import Period
from tests.support.factories import MONDAY, make_period, small_ward
from wards.models import Grade, Nurse, Skill
from wards.statements import statement

pytestmark = pytest.mark.django_db

WEEK = dt.timedelta(7)


def test_a_statement_is_built_once_and_reads_afresh_with_each_calls_arguments():
    built = []

    @statement
    def starts(since, ward):
        built.append(ward)
        periods = Period.objects.filter(ward=ward, requests_open=True, start__gte=since)
        return periods.values_list("start", flat=True)

    elm, oak = small_ward().ward, small_ward("Oak Ward", start=MONDAY - WEEK).ward
    assert starts(MONDAY, elm.pk) == [MONDAY]
    assert starts(MONDAY, oak.pk) == []
    assert starts(dt.date.min, oak.pk) == [MONDAY - WEEK]
    make_period(elm, MONDAY + WEEK)
    assert starts(MONDAY, elm.pk) == [MONDAY, MONDAY + WEEK]
    assert len(built) == 1


def test_each_model_has_its_own_statement():
    ward = small_ward().ward
    rows_of = statement(lambda model, ward: model.objects.filter(ward=ward))
    for model in (Grade, Nurse, Skill):
        assert rows_of(model, ward.pk) == list(model.objects.filter(ward=ward))


def test_it_brings_related_rows_in_one_query_and_shares_none_between_calls(
    django_assert_num_queries,
):
    period = small_ward().period
    one = statement(lambda pk: Period.objects.filter(pk=pk).select_related("ward"))
    one(period.pk)[0].ward.name = "Changed, and not saved"
    with django_assert_num_queries(1):
        [found] = one(period.pk)
        assert (found.ward.name, found.start, found.pins) == ("Elm Ward", MONDAY, [])


@pytest.mark.parametrize("threshold", [0, None])
def test_postgresql_prepares_it_only_if_that_is_asked_for(monkeypatch, threshold):
    if connection.vendor == "postgresql":
        monkeypatch.setitem(connection.settings_dict["OPTIONS"], "prepare_threshold", threshold)
    label = f"threshold_{threshold}".lower()
    names = statement(lambda pk: Nurse.objects.filter(pk=pk).values(**{label: F("key")}))
    nurse = small_ward().ward.nurses.first()
    assert names(nurse.pk) == [{label: nurse.key}]
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT statement FROM pg_prepared_statements")
            assert any(label in sql for [sql] in cursor) == (threshold is not None)
