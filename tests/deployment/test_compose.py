"""The commands, environment and health checks of docker-compose.yml."""

import gzip
import json
import re

from tests.deployment.manager import LONG
from tests.support.compose import FILE, SERVICES
from tests.support.installation import Installation
from tests.support.processes import CHECKOUT
from tests.support.visitor import Visitor
from tests.support.waiting import wait_until

START_REPAIR = """
from scheduling.models import Period
from scheduling.runs import start_run
print(start_run(Period.objects.last(), purpose="repair", seconds=0.3).pk)
"""


def test_no_secret_has_a_default_and_only_the_web_has_a_port_on_loopback():
    assert set(re.findall(r"\$\{\w+(..)", FILE.read_text())) == {":?"}
    ports = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert ports == {"web": ["127.0.0.1:8000:8000"]}


def test_all_of_our_services_share_one_environment_and_the_images_command_is_the_webs():
    ours = [service for service in SERVICES.values() if "build" in service]
    assert [service["environment"] for service in ours] == [SERVICES["web"]["environment"]] * 5
    dockerfile = (CHECKOUT / "Dockerfile").read_text()
    assert json.loads(re.search(r"^CMD (.*)", dockerfile, re.M)[1]) == SERVICES["web"]["command"]
    assert re.findall(r"^USER (.*)", dockerfile, re.M) == ["wardrota"]


def test_the_first_migration_prints_the_first_accounts_link(stack):
    assert "https://rota.example.org/first-account/" in stack.migration_log


def test_a_move_to_postgresql_and_back_keeps_every_row(stack, sqlite_demo, tmp_path):
    """It comes before any test has signed in, which would change the rows."""
    new = Installation(tmp_path)  # with no tables yet
    new.run("restore", "-", input=stack.run("backup", "-").stdout)
    before, after = (
        [json.loads(line) for line in gzip.decompress(place.run("backup", "-").stdout).splitlines()]
        for place in (sqlite_demo[0], new)
    )
    assert len(before) > 300
    assert after == before


def test_djangos_deployment_check_is_clean(stack):
    stack.run("manage", "check", "--deploy", "--fail-level", "WARNING")


def test_pages_are_for_https_at_the_public_address_alone(stack, signed_in):
    assert all(signed_in.cookies[name]["secure"] for name in ("sessionid", "csrftoken"))
    assert "max-age=31536000" in signed_in.get("/account/").headers["Strict-Transport-Security"]
    plain = Visitor(stack.port).get("/sign-in/")
    assert (plain.status, plain.headers["Location"]) == (301, "https://rota.example.org/sign-in/")
    assert Visitor(stack.port, "https://other.example.org").get("/sign-in/").status == 400


def test_each_health_check_passes_once_its_service_is_up(stack):
    assert not stack.is_healthy("repairs")
    stack.scale("repairs", 1)
    stack.scale("worker", 1)
    checked = [name for name, service in SERVICES.items() if "healthcheck" in service]
    assert [name for name in checked if not stack.is_healthy(name)] == []
    assert len(checked) == 6


def test_a_run_spreads_over_the_workers_and_still_nobody_waits_for_it(stack, manager):
    stack.scale("repairs", 1)
    workers = stack.scale("worker", 2)
    wide = manager.generate_until_found(LONG)
    wait_until(lambda: [state for state, _ in manager.searches(wide)] == ["running"] * 2)
    wait_until(lambda: all(f"run={wide} " in worker.output for worker in workers), "their logs")

    repair = int(stack.run("manage", "shell", "-v0", "-c", START_REPAIR).stdout)
    assert manager.wait_for_end(repair) == "done"
    assert manager.wait_for_end(manager.generate(0.3)) == "done"  # on the worker that gave way
    assert [state for state, _ in manager.searches(wide)] == ["running", "stopped"]

    assert manager.stop(wide) == "stopped"
    query = f"SELECT objectives FROM scheduling_candidate WHERE NOT superseded AND run_id = {wide}"
    front = [row[0] for row in stack.rows(query)]
    no_worse = [(a, b) for a in front for b in front if all(a[name] <= b[name] for name in a)]
    assert len(no_worse) == len(front)  # each than itself alone
