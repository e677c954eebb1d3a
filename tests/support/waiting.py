import time

PATIENCE = 120  # seconds; generous, because a test that passes never waits this long


def wait_until(condition, what="the condition", timeout=PATIENCE):
    """Call `condition` until it gives something true, and return that."""
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(0.05)
    return result
