"""Calls that reach the database at the same moment, each on its own connection."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.core.exceptions import ValidationError
from django.db import connection


def winners(*calls):
    """How many of the calls were not refused. The test needs `transactional_db`."""
    start = threading.Barrier(len(calls))

    def attempt(call):
        try:
            start.wait()
            call()
        except ValidationError:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(calls)) as pool:
        return sum(pool.map(attempt, calls))
