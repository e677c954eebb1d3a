import pytest

from tests.deployment.manager import Manager
from tests.support.compose import Stack
from tests.support.installation import Installation

MAKE_DEMO = """
from django.core.management import call_command
from scheduling.demo import load_demo
call_command("migrate", verbosity=0)
print(*load_demo()[0][1:])
"""


@pytest.fixture(scope="package")
def sqlite_demo(tmp_path_factory):
    """An installation that is not running, and its manager's address and password."""
    installation = Installation(tmp_path_factory.mktemp("sqlite"))
    account = installation.run("manage", "shell", "-v0", "-c", MAKE_DEMO).stdout.decode().split()
    return installation, account


@pytest.fixture(scope="package")
def stack(sqlite_demo, tmp_path_factory):
    """The compose file's services, holding the demo, which is moved here from SQLite."""
    backup = sqlite_demo[0].run("backup", "-").stdout
    with Stack(tmp_path_factory.mktemp("stack")) as stack:
        stack.migration_log = stack.run(*stack.arguments("migrate")).stdout.decode()
        stack.run("restore", "-", input=backup)
        stack.scale("sweep", 1)
        stack.scale("web", 1)
        yield stack


@pytest.fixture(scope="package")
def signed_in(stack, sqlite_demo):
    return stack.visitor().sign_in(*sqlite_demo[1])


@pytest.fixture
def manager(stack, signed_in):
    manager = Manager(stack, signed_in)
    yield manager
    unfinished = stack.rows("SELECT id FROM scheduling_run WHERE finished_at IS NULL")
    for [run] in unfinished:
        manager.stop(run)
    assert unfinished == []
