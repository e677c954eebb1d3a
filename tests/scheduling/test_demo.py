import pytest

from scheduling.demo import load_demo
from scheduling.documents import period_document
from solvers.samples import demo_ward
from wards.models import PastShift, User, Ward

pytestmark = pytest.mark.django_db


def test_it_loads_once_and_keeps_its_passwords_until_they_are_changed():
    accounts = load_demo()
    for role, email, password in accounts:
        user = User.objects.get(email=email)
        assert user.check_password(password)
        assert user.memberships.get().role == role

    ward = Ward.objects.get()
    published, coming = ward.periods.all()
    assert published.start <= ward.today() <= published.end
    assert coming.takes_requests
    assert period_document(coming).replace(holidays=[]) == demo_ward(coming.start)
    assert not PastShift.objects.exists()  # the history is the published roster's

    user.set_password("one of my own")
    user.save()
    assert load_demo() == [*accounts[:2], accounts[2]._replace(password="(as you last set it)")]
    assert Ward.objects.count() == 1
