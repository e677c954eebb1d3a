"""`wardrota serve`, as someone with one computer and no configuration runs it."""

import os
import re
import shutil
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.deployment.manager import SHORT, Manager
from tests.support.installation import Installation
from tests.support.needs import program
from tests.support.waiting import wait_until
from wardrota.cli.web import LOOPBACK, is_serving


def descendants(pid):
    """The ids of the processes under this one."""
    parents = living_processes()
    children = [child for child, parent in parents.items() if parent == pid]
    return {*children, *(pid for child in children for pid in descendants(child))}


def living_processes():
    table = subprocess.check_output([program("ps"), "-A", "-o", "pid=,ppid=,stat="], text=True)
    rows = map(str.split, table.splitlines())
    return {int(pid): int(parent) for pid, parent, state in rows if not state.startswith("Z")}


@pytest.fixture
def installation(sqlite_demo, tmp_path):
    shutil.copytree(sqlite_demo[0].home, tmp_path / "home")
    with Installation(tmp_path / "home") as installation:
        yield installation


def test_a_port_that_is_only_being_tried_is_not_taken_for_the_web_server():
    with socket.create_server((LOOPBACK, 0)) as trial:
        port = trial.getsockname()[1]
        assert not is_serving(port)
    assert not is_serving(port)


def test_a_first_start_offers_an_account_replaces_a_dead_worker_and_stops_at_ctrl_c(tmp_path):
    with Installation(tmp_path / "new") as installation:
        server, visitor = installation.serve(), installation.visitor()
        link = re.search(rf"http://127.0.0.1:{installation.port}(/first-\S+)", server.output)[1]
        assert visitor.get(link).status == 200
        assert "DEBUG" not in visitor.get("/no-such-page/").text
        assert "already in use" in str(installation.run("serve", "--port", visitor.port, status=2))

        repairers = "SELECT name FROM scheduling_worker WHERE queue = 'repairs'"
        [[name]] = wait_until(lambda: installation.rows(repairers), "a worker")
        worker = int(name.rpartition(":")[2])
        assert worker in descendants(server.popen.pid)
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: len(installation.rows(repairers)) == 2, "its replacement")

        children = descendants(server.popen.pid)
        assert len(children) >= 3
        server.popen.send_signal(signal.SIGINT)
        assert server.popen.wait(60) == 0
        wait_until(lambda: children.isdisjoint(living_processes()), "the children's end")
        assert "Traceback" not in server.output


def test_a_server_that_is_killed_in_mid_run_loses_nothing(installation):
    server = installation.serve("--demo")
    manager = Manager(installation, installation.demo_manager(server.output))
    cell = manager.empty_cells()[0]
    assert manager.save_request(*cell).json()["refused"] == []
    run = manager.generate_until_found()
    children = descendants(server.popen.pid)
    server.kill()
    wait_until(lambda: children.isdisjoint(living_processes()), "the children's end")
    found = manager.archive(run)
    for table in ("scheduling_worker", "scheduling_search"):
        installation.backdate(table, "heartbeat", "true")

    server = installation.serve("--demo")
    installation.demo_manager(server.output)  # the printed password still works
    assert cell not in manager.empty_cells()
    assert (
        manager.visitor.get(f"/candidates/{min(found)}/").status == 200
    )  # and so does her session
    wait_until(lambda: manager.searches(run)[0] not in [("running", 1), ("queued", 1)], "the sweep")
    assert manager.stop(run) == "stopped"
    assert manager.archive(run)
    assert manager.wait_for_end(manager.generate(SHORT)) == "done"
    assert installation.value("SELECT count(*) FROM wards_ward") == 1


def test_many_writers_at_once_never_find_sqlite_locked(installation, sqlite_demo):
    web = installation.start("web", "--port", installation.port, "--processes", 3)
    worker = installation.start("worker")
    web.wait_until(installation.visitor().is_answered, "the first answer")
    manager = Manager(installation, installation.visitor().sign_in(*sqlite_demo[1]))
    run = manager.generate_until_found()
    cells = manager.empty_cells()
    assert len(cells) >= 12

    with ThreadPoolExecutor(2 * len(cells)) as pool:
        answers = list(pool.map(lambda cell: manager.save_request(*cell), cells * 2))
    assert {answer.status for answer in answers} == {200}
    assert manager.empty_cells() == []
    assert manager.stop(run) == "stopped"
    assert "OperationalError" not in web.output + worker.output
