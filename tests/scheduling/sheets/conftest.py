import pytest

from tests.support.factories import small_ward


@pytest.fixture
def elm(db):
    """Three nurses, whose period is Monday 8 to Sunday 14 January 2035."""
    elm = small_ward(nurses=3)
    people = [("ann", "007", "Ann Smith"), ("bea", "012", "Zoë O'Neil"), ("cat", "cat", "Cat Díaz")]
    for old, key, name in people:
        elm.ward.nurses.filter(key=old).update(key=key, name=name)
    return elm
