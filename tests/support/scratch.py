"""Django in this process, for scripts that must not touch a real installation."""

import os
import tempfile
from contextlib import contextmanager

import django
from django.core.management import call_command


@contextmanager
def scratch_installation():
    """An empty SQLite database in a temporary data folder, which child processes inherit."""
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(WARDROTA_HOME=home, DJANGO_SETTINGS_MODULE="wardrota.settings")
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        django.setup()
        call_command("migrate", verbosity=0)
        yield
