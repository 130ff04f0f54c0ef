"""Settings. What a deployment may change comes from the environment: see `docs/running.md`."""

import os
import warnings
from typing import Any

import dj_database_url
import django_stubs_ext

from exchange_sim import language

from .core import folders

# Lets annotations such as ModelAdmin[Symbol] work at run time.
django_stubs_ext.monkeypatch()

DEBUG = False
SECRET_KEY = os.environ.get("SECRET_KEY") or folders.secret_key()
ALLOWED_HOSTS = [host.strip() for host in os.environ.get("ALLOWED_HOSTS", "localhost,127.0.0.1,[::1]").split(",")]
METRICS_TOKEN = os.environ.get("METRICS_TOKEN", "")
ON_LAN = bool(os.environ.get("EXCHANGE_SIM_LAN"))
REDIS_URL = os.environ.get("REDIS_URL", "")
# The most processes that one web process starts for heavy work. With none, it does that work itself.
JOB_PROCESSES = int(os.environ.get("JOB_PROCESSES", "4"))
# The most markets that students may trade alone at once. `docs/homework.md` says how it was measured.
SOLO_MARKETS = max(int(os.environ.get("SOLO_MARKETS") or 30), 1)

# Behind a proxy that speaks TLS, and that sets X-Forwarded-For and X-Forwarded-Proto itself.
BEHIND_TLS = os.environ.get("BEHIND_TLS", "").lower() in ("1", "true", "yes")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_TLS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_TLS
SECURE_HSTS_SECONDS = 365 * 24 * 3_600 * BEHIND_TLS
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]
# Browsers ignore this header on a classroom's plain HTTP, and complain about it.
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if BEHIND_TLS else None

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": folders.data_folder() / "exchange.sqlite3"}
if url := os.environ.get("DATABASE_URL"):
    _database = dict(dj_database_url.parse(url))
if _database["ENGINE"].endswith("sqlite3"):
    # An acknowledged order must survive a power cut, and readers must not block the worker.
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 3,
    }
elif _database["ENGINE"].endswith("postgresql"):
    # Each request has a thread of its own, and without a pool a class would use up the server's connections.
    _database["OPTIONS"] = {"pool": {"min_size": 1, "max_size": 10, "timeout": 5}, **_database.get("OPTIONS", {})}
    _database["CONN_HEALTH_CHECKS"] = True
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "webui",
    "webui.teaching",
    "webui.exercises",
    "webui.homework",
    "webui.homework.ready_course",
    "webui.gradebook",
    "webui.lti",
    "webui.clearing",
    "webui.surveillance",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "webui.core.middleware.content_security_policy",
    "webui.core.middleware.DatabaseErrorMiddleware",
    "webui.jobs.views.JobErrorMiddleware",
]
ROOT_URLCONF = "webui.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folders.TEMPLATES],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "webui.core.languages.rule_labels",
                "webui.core.languages.glossary",
            ],
        },
    },
]

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "markets"
LOGOUT_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = ["webui.access.throttling.ThrottledBackend"]
SESSION_SERIALIZER = "webui.access.sessions.SessionSerializer"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
# Browsers share cookies among all ports of a host, so these names keep clear of other local Django projects.
SESSION_COOKIE_NAME = "exchange_sim_session"
CSRF_COOKIE_NAME = "exchange_sim_csrf"
SESSION_COOKIE_AGE = 180 * 24 * 3_600

TIME_ZONE = "America/Toronto"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fr", "Français")]
LANGUAGE_COOKIE_NAME = "exchange_sim_language"
FORMAT_MODULE_PATH = "webui.core.formats"
LOCALE_PATHS = [language.COMPILED]

STATIC_URL = "/static/"
STATICFILES_DIRS = [folders.BUNDLE] if folders.BUNDLE.exists() else []
# Served from where they are, so that there is no collection step.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0
# WhiteNoise's files are small, and Django reads them in a thread.
warnings.filterwarnings("ignore", message="StreamingHttpResponse must consume synchronous iterators")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}},
}
