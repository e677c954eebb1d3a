import pytest

from tests.support.api import Api
from tests.support.factories import small_ward


@pytest.fixture
def elm(db):
    return small_ward()


@pytest.fixture
def api(elm):
    return Api(elm.manager)


@pytest.fixture
def ward(elm):
    return f"wards/{elm.ward.pk}"


@pytest.fixture
def period(elm):
    return f"periods/{elm.period.pk}"
