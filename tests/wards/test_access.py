import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest

from scheduling.models import Draft, Period
from tests.support.factories import small_ward
from wards.access import fetch, member_of, visible
from wards.models import Member, Role, Ward

pytestmark = pytest.mark.django_db


def request_by(user):
    request = HttpRequest()
    request.user = user
    return request


def test_it_finds_the_ward_of_an_object_through_its_parents():
    elm = small_ward()
    draft = Draft.objects.create(period=elm.period, cells={})
    request = request_by(elm.manager)
    assert fetch(request, Draft, draft.pk, Role.SENIOR) == draft
    assert (member_of(request).ward, member_of(request).role) == (elm.ward, Role.MANAGER)


def test_a_stranger_cannot_tell_another_wards_object_from_none():
    elm, oak = small_ward(), small_ward("Oak Ward")
    for user, pk in [(oak.manager, elm.period.pk), (AnonymousUser(), elm.period.pk)]:
        with pytest.raises(Http404):
            fetch(request_by(user), Period, pk, Role.NURSE)
    with pytest.raises(Http404):
        fetch(request_by(elm.manager), Period, 10**30, Role.NURSE)


def test_a_role_in_one_ward_gives_nothing_in_another():
    elm, oak = small_ward(), small_ward("Oak Ward")
    Member.objects.create(ward=elm.ward, user=oak.manager, role=Role.NURSE)
    with pytest.raises(PermissionDenied):
        fetch(request_by(oak.manager), Ward, elm.ward.pk, Role.SENIOR)
    assert list(visible(oak.manager, Period, Role.SENIOR)) == [oak.period]
    assert list(visible(oak.manager, Ward, Role.NURSE)) == [elm.ward, oak.ward]


@pytest.mark.parametrize("page", ["nurses", "rules", "members", "shift-types"])
def test_a_ward_id_too_large_for_the_database_is_not_found(client, page):
    client.force_login(small_ward().manager)
    assert client.get(f"/wards/{10**30}/{page}/1/").status_code == 404
