"""Runs what docker-compose.yml names, as plain processes on loopback.

Only addresses are changed. This shows that the commands, the environment and the health checks
work together; it shows nothing about the image.
"""

import re
import subprocess
import sys
from collections import defaultdict

import yaml

from tests.support.installation import Installation
from tests.support.processes import CHECKOUT, PostgreSQL, Redis

FILE = CHECKOUT / "docker-compose.yml"
DOT_ENV = {
    "WARDROTA_URL": "https://rota.example.org",
    "SECRET_KEY": "for-tests-only-0123456789-abcdefghijklmnopqrstuvwxyz",
    "POSTGRES_PASSWORD": "awkward/p@ss:word",
}
SERVICES = yaml.safe_load(FILE.read_text())["services"]


class Stack(Installation):
    """PostgreSQL and Redis start at once, and the other services when they are scaled up."""

    def __init__(self, home, durable=False, **environment):
        super().__init__(home, **environment)
        self.durable = durable
        self.running = defaultdict(list)

    def __enter__(self):
        super().__enter__()
        try:
            self.redis = self.enter_context(Redis(SERVICES["redis"]["command"][1:]))
            self.postgres = self.enter_context(PostgreSQL(self.durable))
            database = self._environment_of("postgres")
            self.postgres.create_database(database["POSTGRES_DB"])
            self.postgres.require_password(database["POSTGRES_PASSWORD"])
            self.environment |= self._environment_of("web")
        except BaseException:
            self.close()
            raise
        return self

    def arguments(self, service):
        """What follows `wardrota` in the service's command."""
        program, *arguments = map(self._local, SERVICES[service]["command"])
        assert program == "wardrota"
        return arguments

    def scale(self, service, count):
        """Returns the service's processes, once each of them is at work."""
        alive = [process for process in self.running[service] if process.popen.poll() is None]
        for surplus in alive[count:]:
            surplus.stop()
        alive += [self.start(*self.arguments(service)) for _ in range(count - len(alive))]
        self.running[service] = alive[:count]
        for process in self.running[service]:
            if service == "web":
                process.wait_until(self.visitor().is_answered, "the first answer")
            elif service == "sweep":
                process.wait_until((self.home / "swept").exists, "the first round")
            else:
                self.wait_for_worker(process)
        return self.running[service]

    def kill_worker(self, process):
        """And let it have been silent for long. What it was saving is over when this returns."""
        process.kill()
        self.rows("SELECT id FROM scheduling_run FOR UPDATE")
        its_name = f"LIKE '%:{process.popen.pid}'"
        self.backdate("scheduling_worker", "heartbeat", f"name {its_name}")
        self.backdate("scheduling_search", "heartbeat", f"worker {its_name}")

    def wait_for_worker(self, process):
        ready = f"SELECT 1 FROM scheduling_worker WHERE ready AND name LIKE '%:{process.popen.pid}'"
        process.wait_until(lambda: self.rows(ready), "the compilation")

    def is_healthy(self, service):
        _cmd, program, *arguments = map(self._local, SERVICES[service]["healthcheck"]["test"])
        command = {"wardrota": self.command, "python": [sys.executable]}.get(program, [program])
        options = {"cwd": self.cwd, "env": self.environment, "capture_output": True}
        return subprocess.run([*command, *arguments], **options).returncode == 0

    def _environment_of(self, service):
        return {name: self._local(text) for name, text in SERVICES[service]["environment"].items()}

    def _local(self, text):
        local = {
            "@postgres:": "@127.0.0.1:",
            "//redis:": "//127.0.0.1:",
            "0.0.0.0": "127.0.0.1",
            "5432": self.postgres.port,
            "6379": self.redis.port,
            "8000": self.port,
        }
        text = re.sub("|".join(map(re.escape, local)), lambda found: str(local[found[0]]), text)
        return re.sub(r"\$\{(\w+):\?[^}]*\}", lambda found: DOT_ENV[found[1]], text)
