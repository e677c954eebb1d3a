import re
import socket
from functools import partial

import pytest
from django.contrib.auth import get_user
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.support.factories import PASSWORD, make_member, make_user, small_ward
from tests.support.races import winners
from wards import members
from wards.models import Invitation, Role, User

NEW_ACCOUNT = {
    "name": "Bea Lindqvist",
    "email": "bea@example.org",
    "new_password": PASSWORD,
    "new_password_again": PASSWORD,
}


@pytest.fixture
def elm(db, client):
    elm = small_ward()
    client.force_login(elm.manager)
    return elm


def links_in(text):
    return re.findall(r"/join/[\w-]+/", text)


def invite(client, elm, **fields):
    url = f"/wards/{elm.ward.pk}/members/invite/"
    return client.post(url, {"role": "nurse", **fields}, follow=True).text


def test_a_link_makes_an_account_that_is_linked_to_her_nurse_and_works_once(client, elm):
    [link] = links_in(invite(client, elm, nurse=elm.nurses["bea"].pk))
    phone = Client()
    assert phone.get(link).status_code == 200
    phone.post(link, NEW_ACCOUNT)
    member = get_user(phone).memberships.get()
    assert (member.ward, member.role, member.nurse) == (elm.ward, "nurse", elm.nurses["bea"])
    assert not member.user.is_staff
    assert Client().get(link).status_code == 404


def test_the_link_is_shown_once_and_is_not_stored(client, elm):
    [link] = links_in(invite(client, elm))
    token = link.split("/")[2]
    assert links_in(client.get(f"/wards/{elm.ward.pk}/members/").text) == []
    assert token not in str([*Invitation.objects.values(), *client.session.items()])


def test_someone_from_another_ward_joins_with_the_account_that_she_has(client, elm):
    oak, phone = small_ward("Oak"), Client()
    [link] = links_in(invite(client, elm, role="senior", email=oak.nurse.email.upper()))
    phone.force_login(oak.nurse)
    phone.post(link)
    roles = dict(oak.nurse.memberships.values_list("ward__name", "role"))
    assert roles == {"Oak": "nurse", "Elm Ward": "senior"}


def test_a_link_never_opens_an_account_that_exists(client, elm):
    bea, phone = make_user("bea@example.org"), Client()
    [link] = links_in(invite(client, elm, email=bea.email))
    assert "already an account" in phone.post(link, NEW_ACCOUNT).text
    assert (get_user(phone).is_anonymous, bea.memberships.count()) == (True, 0)


def test_an_invitation_with_an_address_is_for_that_address_alone(client, elm):
    [link] = links_in(invite(client, elm, email="cat@example.org"))
    other, phone = Client(), Client()
    other.force_login(make_user("dee@example.org"))
    assert "This invitation is for cat@example.org" in other.post(link).text
    phone.post(link, NEW_ACCOUNT)
    assert get_user(phone).email == "cat@example.org"


def test_a_member_does_not_use_up_a_link_or_change_her_role_with_it(client, elm):
    [link] = links_in(invite(client, elm, role="manager"))
    client.force_login(elm.nurse)
    assert "member of this ward already" in client.post(link).text
    assert (elm.nurse.memberships.get().role, Invitation.objects.count()) == ("nurse", 1)


@pytest.mark.parametrize(
    "end",
    [
        lambda client, row: client.post(f"/invitations/{row.pk}/revoke/"),
        lambda client, row: client.post(f"/invitations/{row.pk}/renew/"),
        lambda client, row: Invitation.objects.update(expires_at=timezone.now()),
        lambda client, row: row.invited_by.memberships.update(role="senior"),
    ],
    ids=["revoked", "renewed", "expired", "its maker stepped down"],
)
def test_an_invitation_ends(client, elm, end):
    [link] = links_in(invite(client, elm))
    end(client, Invitation.objects.get())
    assert Client().post(link, NEW_ACCOUNT).status_code == 404


def test_of_two_who_use_a_link_at_once_one_joins_and_the_other_leaves_no_trace(transactional_db):
    elm = small_ward()
    members.invite(elm.ward, elm.manager, role=Role.NURSE)
    calls = [
        partial(members.join_with_new_account, Invitation.objects.get(), email, "Bea", PASSWORD)
        for email in ("one@example.org", "two@example.org")
    ]
    assert (winners(*calls), elm.ward.members.count(), User.objects.count()) == (1, 4, 4)


def test_with_mail_the_link_goes_to_her_and_not_to_the_manager(client, elm, settings, mailoutbox):
    settings.EMAIL_URL = "smtp://localhost"
    elm.ward.name = "St Mary's\nBcc: someone@example.org"
    elm.ward.save()
    assert links_in(invite(client, elm, email="bea@example.org")) == []
    [mail] = mailoutbox
    assert mail.recipients() == ["bea@example.org"]
    assert mail.subject == "Join St Mary's Bcc: someone@example.org on Wardrota"
    assert "St Mary's" in mail.body
    assert Client().get(*links_in(mail.body)).status_code == 200


def test_when_the_mail_server_is_down_the_manager_gets_the_link(client, elm, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        settings.EMAIL_URL, settings.EMAIL_TIMEOUT = "smtp://localhost", 1
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        page = invite(client, elm, email="bea@example.org")
    assert "could not be sent" in page
    assert len(links_in(page)) == 1


def test_a_manager_changes_a_role_and_links_a_nurse(client, elm):
    member = elm.senior.memberships.get()
    client.post(
        f"/wards/{elm.ward.pk}/members/{member.pk}/",
        {"role": "manager", "nurse": elm.nurses["cat"].pk},
    )
    member.refresh_from_db()
    assert (member.role, member.nurse) == ("manager", elm.nurses["cat"])
    assert [change.summary for change in elm.ward.changes.all()] == [
        f"Linked to the account of {elm.senior.name}.",
        f"The role of {elm.senior.name} is now: Manager.",
    ]


def test_a_nurse_who_is_taken_or_of_another_ward_cannot_be_linked(client, elm):
    member = elm.senior.memberships.get()
    for nurse in (elm.nurses["ann"], small_ward("Oak").nurses["bea"]):
        page = client.post(
            f"/wards/{elm.ward.pk}/members/{member.pk}/", {"role": "senior", "nurse": nurse.pk}
        )
        assert "Select a valid choice" in page.text


def test_the_last_manager_can_neither_leave_nor_step_down(client, elm):
    closed = make_member(elm.ward, Role.MANAGER)
    User.objects.filter(pk=closed.pk).update(is_active=False)
    url = f"/wards/{elm.ward.pk}/members/{elm.manager.memberships.get().pk}/"
    assert "A ward needs a manager" in client.post(url, {"role": "nurse"}).text
    assert "A ward needs a manager" in client.post(url + "remove/", follow=True).text
    make_member(elm.ward, Role.MANAGER)
    assert client.post(url + "remove/").url == "/"
    assert client.get(f"/wards/{elm.ward.pk}/").status_code == 404


def test_two_managers_who_remove_each_other_at_once_leave_one(transactional_db):
    elm = small_ward()
    make_member(elm.ward, Role.MANAGER)
    managers = elm.ward.members.filter(role=Role.MANAGER)
    calls = [partial(members.remove_member, member, None) for member in managers.all()]
    assert (winners(*calls), managers.count()) == (1, 1)


def test_the_list_takes_as_many_queries_for_more_members(client, elm, django_assert_num_queries):
    url = f"/wards/{elm.ward.pk}/members/"
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    expected = len(few)
    make_member(elm.ward, Role.NURSE, elm.nurses["bea"])
    members.invite(elm.ward, elm.manager, role=Role.NURSE, nurse=elm.nurses["cat"])
    with django_assert_num_queries(expected):
        client.get(url)
