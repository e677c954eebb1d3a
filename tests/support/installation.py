"""An installation of Wardrota in real processes, apart from the suite's own database."""

import os
import re
import sqlite3
import subprocess
from contextlib import ExitStack, closing, suppress

import psycopg

from tests.support.processes import CHECKOUT, WARDROTA, Process, free_port
from tests.support.visitor import Visitor


class Installation(ExitStack):
    """Leaving its `with` block stops every process that it started."""

    def __init__(self, home, command=WARDROTA, cwd=CHECKOUT, **environment):
        super().__init__()
        self.home, self.command, self.cwd, self.port = home, command, cwd, free_port()
        own = ("WARDROTA_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_", "SECRET_KEY")
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(own)},
            "WARDROTA_HOME": str(home),
            "WARDROTA_THREADS": "1",
            **environment,
        }
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)  # many processes start
        self._connection = None

    def run(self, *arguments, status=0, **options):
        """Run a subcommand to its end, which must be with this status."""
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=self.cwd, env=self.environment, capture_output=True, **options
        )
        assert done.returncode == status, done.stderr.decode()
        return done

    def start(self, *arguments, command=None):
        words = [*(command or self.command), *arguments]
        return self.enter_context(Process(words, cwd=self.cwd, env=self.environment))

    def serve(self, *arguments):
        server = self.start("serve", "--port", self.port, *arguments)
        server.wait_until(lambda: "Ctrl-C" in server.output, "the welcome")
        return server

    def visitor(self):
        return Visitor(self.port, self.environment.get("WARDROTA_URL"))

    def demo_manager(self, welcome):
        """Sign in as the printed welcome says to."""
        account = re.search(r"Manager +(\S+) +password (\S+)", welcome)
        return self.visitor().sign_in(*account.groups())

    def rows(self, query):
        if "DATABASE_URL" in self.environment:
            return self._postgresql().execute(query).fetchall()
        file = self.home / "wardrota.sqlite3"
        with closing(sqlite3.connect(file, timeout=60, isolation_level=None)) as connection:
            return connection.execute(query).fetchall()

    def value(self, query):
        [[value]] = self.rows(query)
        return value

    def backdate(self, table, column, where):
        """Spare a test the wait for a silence to grow long.

        Quicker heartbeats would do that too, but then a worker that a busy machine holds up for
        a few seconds is taken for dead.
        """
        self.rows(f"UPDATE {table} SET {column} = '2000-01-01 00:00:00' WHERE {where} RETURNING id")

    def _postgresql(self):
        """Tests ask several times a second, and signing in costs far more than their queries."""
        if self._connection:
            with suppress(psycopg.OperationalError):  # the server has been restarted
                self._connection.execute("")
                return self._connection
        url, password = self.environment["DATABASE_URL"], self.environment.get("PGPASSWORD")
        self._connection = psycopg.connect(url, password=password, autocommit=True)
        self.callback(self._connection.close)
        return self._connection
