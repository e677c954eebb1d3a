"""The product's settings, in a data folder that lasts for one test session."""

import atexit
import os
import shutil
import tempfile

from wardrota.memory import collect_seldom

collect_seldom()
os.environ["WARDROTA_HOME"] = tempfile.mkdtemp(prefix="wardrota-tests-")
atexit.register(shutil.rmtree, os.environ["WARDROTA_HOME"], ignore_errors=True)
for _name in ("DATABASE_URL", "EMAIL_URL", "REDIS_URL", "WARDROTA_URL"):
    os.environ.pop(_name, None)  # never the developer's own services

from wardrota.settings import *  # noqa: E402, F403
from wardrota.settings import DATABASES, HOME, LOGGING  # noqa: E402

if os.environ.get("WARDROTA_TEST_DATABASE") == "postgresql":
    DATABASES["default"] = {  # conftest.py starts the server and fills in its port
        "ENGINE": "django.db.backends.postgresql",
        "HOST": "127.0.0.1",
        "PORT": 1,
        "USER": "wardrota",
        "NAME": "wardrota",
        "OPTIONS": {"prepare_threshold": 0},  # as under Compose
    }
else:
    DATABASES["default"]["TEST"] = {"NAME": HOME / "wardrota.sqlite3"}  # a worker shares the file
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    DATABASES["default"]["CONN_MAX_AGE"] = 0

LOGGING["formatters"]["line"]["class"] = "logging.Formatter"
WHITENOISE_AUTOREFRESH = True  # or each test client would first list every static file
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
