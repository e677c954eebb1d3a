import re

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from tests.support.factories import small_ward

pytestmark = pytest.mark.django_db


def main_links(page):
    """Their words, with a star on the current one."""
    bar = re.search(r'<nav aria-label="Main".*?</nav>', page.text, re.DOTALL)[0]
    return [word + "*" * bool(mark) for mark, word in re.findall(r'"( aria-\S+)?>([^<]+)</a>', bar)]


@pytest.mark.parametrize(
    ("role", "expected"),
    [
        ("manager", ["Periods*", "Leave", "Swaps", "Set-up", "Members", "History"]),
        ("senior", ["Periods*", "History"]),
        ("nurse", ["My shifts*", "Requests", "Leave", "Swaps"]),
    ],
)
def test_each_role_starts_among_the_pages_that_it_may_open(client, role, expected):
    client.force_login(getattr(small_ward(), role))
    assert main_links(client.get("/", follow=True)) == expected


def test_every_set_up_page_lies_under_set_up(client):
    elm = small_ward()
    client.force_login(elm.manager)
    assert "Set-up*" in main_links(client.get(reverse("nurse-new", args=[elm.ward.pk])))


def test_the_page_for_a_server_fault_needs_no_request_or_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "Something went wrong" in render_to_string("500.html")
