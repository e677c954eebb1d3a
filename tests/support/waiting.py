import time

PATIENCE = 120  # seconds; generous, because a test that passes never waits this long


def wait_until(condition, what="the condition", timeout=PATIENCE):
    """Call `condition` until it gives something true, and return that."""
    deadline, pause = time.monotonic() + timeout, 0.02
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(pause := min(1.2 * pause, 0.25))  # asking takes time from what is awaited
    return result
