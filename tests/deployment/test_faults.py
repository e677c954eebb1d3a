"""Things go wrong under real processes: no run is stuck or doubled, and the user is told."""

import sys

import redis

from tests.deployment.manager import SHORT
from tests.support.waiting import wait_until


def test_another_worker_carries_on_when_one_is_killed_or_asked_to_stop(stack, manager):
    [first] = stack.scale("worker", 1)
    run = manager.generate_until_found()
    stack.scale("worker", 2)
    stack.kill_worker(first)
    wait_until(lambda: manager.searches(run) == [("running", 2)], "the second attempt")
    second, _third = stack.scale("worker", 2)
    second.stop()
    assert second.popen.returncode == 0
    wait_until(lambda: manager.searches(run) == [("running", 3)], "the third attempt")
    assert manager.stop(run) == "stopped"
    assert manager.archive(run)


def test_a_run_whose_only_worker_is_killed_ends_with_the_archive_that_it_had(stack, manager):
    [worker] = stack.scale("worker", 1)
    run = manager.generate_until_found()
    stack.kill_worker(worker)
    found = manager.archive(run)
    wait_until(lambda: manager.searches(run) == [("queued", 1)], "the sweep")
    stack.backdate("scheduling_search", "heartbeat", f"run_id = {run}")  # and no other comes
    assert manager.wait_for_end(run) == "stopped"
    assert manager.archive(run) == found
    assert manager.is_told(run, "no worker could finish it. The rosters that it had found are kept")


def test_a_run_outlasts_no_worker_and_a_redis_that_is_restarted_empty(stack, manager):
    stack.scale("worker", 0)
    run = manager.generate(SHORT)
    wait_until(lambda: manager.is_told(run, "No worker is running"))
    manager.wait_until_sent(run)
    stack.redis.kill()
    stack.redis.start()
    with redis.Redis.from_url(stack.redis.url) as client:
        assert client.llen("searches") == 0
    stack.backdate("scheduling_search", "sent_at", f"run_id = {run}")
    stack.scale("worker", 1)
    assert manager.wait_for_end(run) == "done"
    assert manager.searches(run) == [("done", 1)]


def test_generate_works_while_redis_is_down_and_a_second_press_adds_nothing(stack, manager):
    stack.scale("worker", 1)
    stack.redis.kill()
    try:
        run = manager.generate(SHORT, key="pressed twice")
        assert manager.generate(SHORT, key="pressed twice") == run
        assert manager.is_told(run, "Nothing is lost: the search will start by itself")
    finally:
        stack.redis.start()
    assert manager.wait_for_end(run) == "done"
    assert manager.searches(run) == [("done", 1)]


def test_a_task_that_redis_delivers_twice_is_searched_once(stack, manager):
    stack.scale("worker", 0)
    run = manager.generate(SHORT)
    manager.wait_until_sent(run)
    with redis.Redis.from_url(stack.redis.url) as client:
        client.lpush("searches", client.lindex("searches", 0))
        stack.scale("worker", 2)
        assert manager.wait_for_end(run) == "done"
        wait_until(lambda: not client.llen("searches"), "the second delivery")
    assert manager.searches(run) == [("done", 1)]


def test_a_run_and_a_saved_request_survive_a_restart_of_postgresql(stack, manager):
    [worker] = stack.scale("worker", 1)
    [saved, refused, *_] = manager.empty_cells()
    assert manager.save_request(*saved).json()["refused"] == []
    run = manager.generate_until_found()

    stack.postgres.stop()
    try:
        answer = manager.save_request(*refused)
        assert (answer.status, "database cannot be reached" in answer.text) == (503, True)
        assert (stack.is_healthy("web"), stack.visitor().is_answered()) == (False, True)
        worker.wait_until(lambda: "the database failed" in worker.output, "the outage")
    finally:
        stack.postgres.start()

    heartbeat = f"SELECT max(heartbeat) FROM scheduling_search WHERE run_id = {run}"
    before = stack.value(heartbeat)
    wait_until(lambda: stack.value(heartbeat) > before and manager.searches(run)[0][0] == "running")
    assert saved not in manager.empty_cells()
    assert manager.save_request(*refused).json()["refused"] == []
    assert manager.stop(run) == "stopped"
    assert len(manager.searches(run)) == 1
    assert manager.archive(run)


def test_an_engine_that_raises_fails_its_run_and_not_its_worker(stack, manager):
    stack.scale("worker", 0)
    command = [sys.executable, "-m", "tests.deployment.faulty_worker"]
    worker = stack.start(*stack.arguments("worker"), command=command)
    stack.running["worker"].append(worker)
    run = manager.generate(SHORT, seed=13)
    assert manager.wait_for_end(run) == "failed"
    assert manager.is_told(run, "The search failed because of a fault in Wardrota")
    assert manager.wait_for_end(manager.generate(SHORT, seed=14)) == "done"

    assert f"run={run} search=0: the engine failed" in worker.output
    assert "ZeroDivisionError" in worker.output
    names = [name for [name] in stack.rows("SELECT name FROM wards_nurse")]
    assert [name for name in names if name in worker.output] == []
