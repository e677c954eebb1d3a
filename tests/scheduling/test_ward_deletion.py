import pytest
from django.apps import apps
from django.urls import reverse

from scheduling.models import Run
from tests.access.world import World
from wards.models import User, Ward

pytestmark = pytest.mark.django_db


def test_a_ward_goes_with_all_that_is_its_own_once_it_is_named_and_no_search_is_running(client):
    world, users = World(), User.objects.all()
    accounts = users.count()
    client.force_login(world.users["manager"])
    url = reverse("ward-delete", args=[world.ward.pk])
    assert "not the ward" in client.post(url, {"name": "Oak Ward"}).text
    Run.objects.update(state=Run.State.RUNNING)
    assert "Stop it first" in client.post(url, {"name": world.ward.name}).text

    Run.objects.update(state=Run.State.STOPPED)
    assert client.post(url, {"name": world.ward.name.upper()}).status_code == 302
    assert [ward.name for ward in Ward.objects.all()] == ["Oak Ward"]
    assert not any(m.objects.exists() for m in apps.get_app_config("scheduling").get_models())
    assert users.count() == accounts
