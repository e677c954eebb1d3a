from django.urls import reverse

from scheduling.repairs import start_repair
from tests.support.rostered import rostered_ward


def test_a_repair_search_can_be_stopped_from_its_page(db, client):
    elm = rostered_ward()
    run = start_repair(elm.period, elm.senior)
    page, stop = (reverse(name, args=[run.pk]) for name in ("repairs", "run-stop"))
    client.force_login(elm.senior)
    assert stop in client.get(page).text

    stopped = client.post(stop, follow=True)
    assert stopped.redirect_chain[-1][0] == page
    assert "The search was stopped." in stopped.text
    assert stop not in stopped.text
