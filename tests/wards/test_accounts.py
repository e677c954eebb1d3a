import datetime as dt
import re
from functools import partial

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.test import Client
from django.utils import timezone

from tests.support.factories import PASSWORD, make_member, make_user, small_ward
from tests.support.races import winners
from wards import accounts
from wards.models import FirstAccountLink, Member, PasswordLink, Role, User, Ward

pytestmark = pytest.mark.django_db

NEW = {"new_password": "otter lamp ferry", "new_password_again": "otter lamp ferry"}


def sign_in(client, email, password=PASSWORD, **fields):
    return client.post("/sign-in/", {"username": email, "password": password, **fields})


def lock_out(email):
    return [sign_in(Client(), email, "wrong").status_code for _ in range(5)]


def test_signing_in_ignores_the_case_of_the_address_and_signing_out_needs_a_post(client):
    ann = make_user("ann@example.org")
    assert sign_in(client, " Ann@Example.org").url == "/"
    assert client.get("/sign-out/").status_code == 405
    assert get_user(client) == ann
    client.post("/sign-out/")
    assert get_user(client).is_anonymous


def test_the_browser_keeps_no_page_for_the_next_person_at_the_computer(client):
    client.force_login(make_user("ann@example.org"))
    assert client.get("/account/")["Cache-Control"] == "no-store"


def test_signing_in_never_leads_to_another_site(client):
    make_user("ann@example.org")
    assert sign_in(client, "ann@example.org", next="//example.net/").url == "/"


def test_the_fifth_failure_locks_that_account_alone_for_a_quarter_of_an_hour(client):
    make_user("ann@example.org")
    make_user("bea@example.org")
    assert lock_out("ANN@example.org") == [200, 200, 200, 200, 429]
    locked = sign_in(client, "ann@example.org")
    assert (locked.status_code, get_user(client).is_anonymous) == (429, True)
    assert "stopped for 15 minutes" in locked.text
    assert sign_in(Client(), "bea@example.org").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - dt.timedelta(minutes=16))
    assert sign_in(client, "ann@example.org").status_code == 302


def test_an_address_without_an_account_is_locked_in_the_same_way():
    assert lock_out("nobody@example.org") == [200, 200, 200, 200, 429]


def test_the_printed_link_makes_one_operator_and_signs_her_in(client):
    earlier, link = accounts.first_account_path(), accounts.first_account_path()
    assert client.post(link, {"name": "Mo", "email": "mo@example.org", **NEW}).url == "/"
    assert get_user(client).is_superuser
    assert accounts.first_account_path() is None
    User.objects.all().delete()
    assert [Client().get(used).status_code for used in (earlier, link)] == [404, 404]


def test_a_refused_password_does_not_use_up_the_link(client):
    link = accounts.first_account_path()
    fields = dict.fromkeys(["email", *NEW], "farrington@example.org")
    refused = client.post(link, {"name": "Mo", **fields})
    assert "too similar" in refused.text
    assert (User.objects.count(), client.get(link).status_code) == (0, 200)


def test_of_several_who_make_the_first_account_at_once_one_succeeds(transactional_db):
    for _ in range(3):
        accounts.first_account_path()
    calls = [
        partial(accounts.create_first_account, link, f"{link.pk}@example.org", "Mo", PASSWORD)
        for link in FirstAccountLink.objects.all()
    ]
    assert (winners(*calls), User.objects.count()) == (1, 1)


def test_changing_the_password_needs_the_old_one_and_signs_out_other_devices(client):
    ann, phone = make_user("ann@example.org"), Client()
    client.force_login(ann)
    phone.force_login(ann)
    refused = client.post("/account/password/", {"password": "a guess", **NEW})
    assert "not your present password" in refused.text
    assert not re.search("otter|a guess", AccessAttempt.objects.get().post_data)
    client.post("/account/password/", {"password": PASSWORD, **NEW})
    assert (get_user(client), get_user(phone).is_anonymous) == (ann, True)
    assert sign_in(phone, ann.email, "otter lamp ferry").status_code == 302


def test_she_changes_her_details_but_not_to_an_address_that_is_taken(client):
    make_user("bea@example.org")
    client.force_login(make_user("ann@example.org"))
    details = {"name": "Ann Oduya", "password": PASSWORD}
    refused = client.post("/account/", details | {"email": "Bea@example.org"})
    assert "already an account" in refused.text
    client.post("/account/", details | {"email": "oduya@example.org"})
    assert (get_user(client).name, get_user(client).email) == ("Ann Oduya", "oduya@example.org")


def test_a_mailed_link_sets_the_password_once_and_ends_a_lockout(client, settings, mailoutbox):
    settings.EMAIL_URL, settings.PUBLIC_URL = "smtp://localhost", "http://rota.example.org"
    ann = make_user("ann@example.org")
    lock_out(ann.email)
    asked = ["ann@example.org", "ann@example.org", "nobody@example.org"]
    assert {Client().post("/password/", {"email": email}).url for email in asked} == {"/sign-in/"}
    [mail] = mailoutbox
    [link] = re.findall(r"http://rota\.example\.org(\S+)", mail.body)
    client.post(link, NEW)
    assert (mail.to, get_user(client)) == ([ann.email], ann)
    assert Client().get(link).status_code == 404
    assert sign_in(Client(), ann.email, "otter lamp ferry").status_code == 302


def test_without_mail_the_page_says_whom_to_ask(client):
    make_user("ann@example.org")
    assert "Ask your ward" in client.post("/password/", {"email": "ann@example.org"}).text
    assert not PasswordLink.objects.exists()


def test_a_password_link_ends_when_it_expires_is_replaced_or_the_password_changes(client):
    ann = make_user("ann@example.org")
    replaced, link = accounts.password_path(ann), accounts.password_path(ann)
    assert [client.get(path).status_code for path in (replaced, link)] == [404, 200]
    PasswordLink.objects.update(expires_at=timezone.now())
    assert client.get(link).status_code == 404
    link = accounts.password_path(ann)
    accounts.set_password(ann, "otter lamp ferry")
    assert client.get(link).status_code == 404


def link_from_manager(client, elm):
    client.force_login(elm.manager)
    member = elm.ward.members.get(user=elm.nurse)
    page = client.post(f"/wards/{elm.ward.pk}/members/{member.pk}/password-link/", follow=True)
    return next(iter(re.findall(r"/password/[\w-]+/", page.text)), None)


def test_without_mail_a_manager_makes_the_link_and_the_history_shows_it(client):
    elm, phone = small_ward(), Client()
    phone.post(link_from_manager(client, elm), NEW)
    assert get_user(phone) == elm.nurse
    assert elm.ward.changes.first().summary == f"Made a password link for {elm.nurse.name}."


def joins_another_ward(elm):
    Member.objects.create(ward=Ward.objects.create(name="Oak"), user=elm.nurse)


def joins_a_ward_where_the_manager_is_only_senior(elm):
    joins_another_ward(elm)
    Member.objects.create(ward=Ward.objects.get(name="Oak"), user=elm.manager, role=Role.SENIOR)


def becomes_an_operator(elm):
    User.objects.filter(pk=elm.nurse.pk).update(is_staff=True)


@pytest.mark.parametrize(
    "change",
    [joins_another_ward, joins_a_ward_where_the_manager_is_only_senior, becomes_an_operator],
)
def test_a_manager_cannot_reset_an_account_that_opens_more_than_her_own(client, change):
    elm = small_ward()
    made_before = link_from_manager(client, elm)
    change(elm)
    assert Client().post(made_before, NEW).status_code == 404
    assert link_from_manager(client, elm) is None


def test_a_link_dies_when_its_maker_stops_being_a_manager(client):
    elm = small_ward()
    link = link_from_manager(client, elm)
    make_member(elm.ward, Role.MANAGER)
    elm.manager.memberships.update(role=Role.SENIOR)
    assert Client().get(link).status_code == 404


def test_with_mail_a_manager_makes_no_password_links(client, settings):
    settings.EMAIL_URL = "smtp://localhost"
    assert link_from_manager(client, small_ward()) is None
