"""Settings. None is required; docs/deployment.md lists those that the environment can change."""

from datetime import timedelta
from pathlib import Path
from typing import Any

import django_stubs_ext
import environ
from django.http.request import split_domain_port

from solvers.errors import InputError
from wardrota.environment import data_folder, number, public_url, secret_key
from wardrota.mail_server import mail_server

django_stubs_ext.monkeypatch()  # lets annotations such as ModelForm[Nurse] be evaluated

env = environ.Env()
HOME = data_folder()

# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_package = Path(__file__).resolve().parent
_assets = _package if (_package / "templates").is_dir() else _package.parent

DEBUG = False
SECRET_KEY = env.str("SECRET_KEY", "") or secret_key(HOME)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]

# The address that people use, when a proxy stands in front. All that HTTPS needs follows from it.
PUBLIC_URL = public_url()
if PUBLIC_URL:
    ALLOWED_HOSTS += [split_domain_port(PUBLIC_URL.partition("://")[2])[0]]
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^readyz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "wardrota",
    "scheduling",
    "wards",
    "axes",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "wardrota.middleware.content_security_policy",
    "wardrota.middleware.keep_out_of_caches",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "wardrota.urls"
WSGI_APPLICATION = "wardrota.wsgi.application"

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

FORM_RENDERER = "django.forms.renderers.TemplatesSetting"  # so that templates/django/forms/ is used

STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step to forget

LANGUAGE_CODE = "en-gb"
LANGUAGES = [("en-gb", "English")]
TIME_ZONE = "UTC"  # each ward has its own

# Accounts

AUTH_USER_MODEL = "wards.User"
LOGIN_URL = "/sign-in/"
LOGIN_REDIRECT_URL = "/"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]

# Failures count against the account. A hospital reaches us from one network address, so counting
# by that, as axes.W006 advises, would let one forgetful nurse lock out the rest.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "wards.accounts.address_tried"
AXES_LOCKOUT_CALLABLE = "wards.views.accounts.locked_out"
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "new_password", "new_password_again"]

# The REST API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.gate.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["api.gate.WithinScope"],
    "DEFAULT_THROTTLE_CLASSES": ["api.gate.CallsAMinute"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "api.negotiation.AlwaysJson",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "api.schema.Schema",
    "EXCEPTION_HANDLER": "api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Wardrota API",
    "DESCRIPTION": "Load wards, search for rosters, publish and fetch them. Calls need a token.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "api.schema.complete",
    ],
}

# Mail. Without it, invitations and password links are passed on by hand.

EMAIL_URL = env.str("EMAIL_URL", "")
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "")
EMAIL_TIMEOUT = 10
if EMAIL_URL:
    globals().update(mail_server(EMAIL_URL, DEFAULT_FROM_EMAIL))

# Database

_database: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": HOME / "wardrota.sqlite3",
}
if env.str("DATABASE_URL", ""):
    _database = env.db_url("DATABASE_URL")
if _database.get("ENGINE") == "django.db.backends.postgresql":
    _database["OPTIONS"] = {"connect_timeout": 5, **_database.get("OPTIONS", {})}
    if env.bool("WARDROTA_PREPARED_STATEMENTS", False):  # not every pooler can pass them on
        _database["OPTIONS"]["prepare_threshold"] = 0
elif _database.get("ENGINE") == "django.db.backends.sqlite3":
    # A transaction that takes the write lock at its start waits its turn. One that starts by
    # reading fails at once with "database is locked" if another has written meanwhile.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    raise InputError("DATABASE_URL", "give an address such as postgres://user@host/database")
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Runs. The database is the truth, and a message only wakes a worker, so the broker keeps nothing.

HEARTBEAT_SECONDS = number("WARDROTA_HEARTBEAT_SECONDS", 2, least=0.1, most=60)
KEEP_CANDIDATES_DAYS = number("WARDROTA_KEEP_CANDIDATES_DAYS", 90, least=1, most=36_500)
SEARCH_THREADS = int(number("WARDROTA_THREADS", 0, least=0, most=1024))  # 0 for every core

CELERY_BROKER_URL = env.str("REDIS_URL", "") or "folder://localhost"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
    # Redis: a page must not hang on a broker that is down.
    "max_retries": 0,
    "socket_connect_timeout": 2,
    "socket_timeout": 5,
}
if CELERY_BROKER_URL.startswith("folder:"):
    _messages = HOME / "messages"
    _messages.mkdir(exist_ok=True)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(_messages),
        "data_folder_out": str(_messages),
        "control_folder": str(HOME / "exchanges"),
        "polling_interval": 0.1,
    }
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # a worker waits for Redis for ever
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # the sweep sends it again
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1

# Logs

_formatter = "wardrota.logs.ImpersonalFormatter"
if env.bool("WARDROTA_LOG_PERSONAL_DATA", False):
    _formatter = "logging.Formatter"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {"class": _formatter, "format": "%(asctime)s %(levelname)s %(name)s %(message)s"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "scheduling": {"level": "INFO"},
        "django": {"level": "WARNING"},  # without its own handlers, which mail whole requests
        "django.request": {"level": "ERROR"},
    },
}
