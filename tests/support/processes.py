"""Real processes for tests and benchmarks. Every server listens on a free loopback port."""

import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote

import psycopg
import redis
from psycopg import sql

from tests.support.needs import program
from tests.support.waiting import PATIENCE, wait_until

CHECKOUT = Path(__file__).resolve().parents[2]
WARDROTA = [sys.executable, "-m", "wardrota"]


def free_port():
    """A port that the system gives to nobody else for a minute, but that a server can ask for.

    The side that closes a connection first waits in TIME_WAIT, which keeps the port while a slow
    server starts beside other tests.
    """
    with socket.create_server(("127.0.0.1", 0)) as trial:
        address = trial.getsockname()
        with socket.create_connection(address):
            trial.accept()[0].close()
    return address[1]


class Process:
    """A child process that can be stopped, killed and started again, with its output kept."""

    stop_signal = signal.SIGTERM

    def __init__(self, command, **options):
        self.command, self.options = [str(word) for word in command], options
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 (closed by __exit__)
        self.popen = None

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self.stop()
        self._log.close()

    @property
    def output(self):
        descriptor = self._log.fileno()
        return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace")

    def start(self):
        streams = {"stdin": subprocess.DEVNULL, "stdout": self._log, "stderr": self._log}
        self.popen = subprocess.Popen(self.command, **streams, **self.options)
        self.wait_until(self.is_ready, "its start")

    def is_ready(self):
        return True

    def wait_until(self, condition, what):
        """Wait for a condition, but fail at once, with the output, if the process has ended."""

        def check():
            assert self.popen.poll() is None, f"{self.command} ended:\n{self.output}"
            return condition()

        return wait_until(check, f"{what} of {self.command}")

    def stop(self):
        if self.popen and self.popen.poll() is None:
            self.popen.send_signal(self.stop_signal)
            try:
                self.popen.wait(PATIENCE)
            except subprocess.TimeoutExpired:
                self.kill()

    def kill(self):
        self.popen.kill()
        self.popen.wait()


class Redis(Process):
    """A Redis that keeps nothing, so that a restart finds it empty."""

    def __init__(self, options=("--save", "")):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        listen = ["--bind", "127.0.0.1", "--port", self.port]
        super().__init__([program("redis-server"), *options, *listen], cwd=tempfile.gettempdir())

    def is_ready(self):
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except (redis.ConnectionError, redis.TimeoutError):
            return False


class PostgreSQL(Process):
    """A new cluster, whose superuser is `wardrota`."""

    stop_signal = signal.SIGINT  # a fast shutdown, which drops its clients
    user = "wardrota"

    def __init__(self, durable=False):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        initdb = Path(program("initdb", folders=debian)).resolve()
        self.port = free_port()
        self.folder = tempfile.mkdtemp(prefix="wardrota-postgresql-")
        options = {"cwd": self.folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        cluster = ["-U", "wardrota", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"]
        subprocess.run([initdb, *cluster, self.folder], check=True, capture_output=True, **options)
        listen = ["-h", "127.0.0.1", "-p", self.port, "-k", ""]
        fsync = ["-c", f"fsync={'on' if durable else 'off'}"]
        super().__init__(
            [initdb.with_name("postgres"), "-D", self.folder, *listen, *fsync], **options
        )

    def __exit__(self, *exception):
        super().__exit__(*exception)
        shutil.rmtree(self.folder)

    def require_password(self, password):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(sql.SQL("ALTER ROLE wardrota PASSWORD {}").format(password))
            Path(self.folder, "pg_hba.conf").write_text("host all all 127.0.0.1/32 scram-sha-256")
            connection.execute("SELECT pg_reload_conf()")
        self.user = f"wardrota:{quote(password, safe='')}"

    def url(self, database="postgres"):
        return f"postgres://{self.user}@127.0.0.1:{self.port}/{database}"

    def create_database(self, name):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f'CREATE DATABASE "{name}"')
        return self.url(name)

    def is_ready(self):
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True
