"""Everything comes from the environment, and every default is safe. See docs/operators/configuration.md."""

from datetime import timedelta
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import django_stubs_ext

from common.home import generated_secret_key, prepare_home, restored_secret_keys
from config import environment
from config.api_settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from config.tiles import tile_server

django_stubs_ext.monkeypatch()

BASE_DIR = Path(__file__).resolve().parent.parent

with environment.stop_on_bad_value():
    RUNCARDS_HOME = prepare_home(environment.text("RUNCARDS_HOME"), BASE_DIR)
    DEBUG = environment.switch("RUNCARDS_DEBUG")
    SECRET_KEY = environment.text("RUNCARDS_SECRET_KEY") or generated_secret_key(RUNCARDS_HOME)
    # Signatures and decisions sealed with an earlier key can still be checked.
    SECRET_KEY_FALLBACKS = [*environment.text("RUNCARDS_OLD_SECRET_KEYS").split(), *restored_secret_keys(RUNCARDS_HOME)]
    RUNCARDS_WEBHOOK_NETWORKS = environment.networks("RUNCARDS_WEBHOOK_NETWORKS")
    ALLOWED_HOSTS = environment.hosts("RUNCARDS_ALLOWED_HOSTS")
    REDIS_URL = environment.redis_url("REDIS_URL")
    RUNCARDS_BASE_URL = environment.base_url("RUNCARDS_BASE_URL")
    DEFAULT_FROM_EMAIL = environment.sender("RUNCARDS_EMAIL_FROM")
    EMAIL_TIMEOUT = environment.seconds("RUNCARDS_EMAIL_TIMEOUT", default=10, most=30)
    RUNCARDS_SWEEP_SECONDS = environment.seconds("RUNCARDS_SWEEP_SECONDS", default=60, most=3600)
    RUNCARDS_JOB_SECONDS = environment.seconds("RUNCARDS_JOB_SECONDS", default=900, most=86_400)
    RUNCARDS_JOB_MEGABYTES = environment.megabytes("RUNCARDS_JOB_MEGABYTES", default=2048)
    mail = environment.mail_server("EMAIL_URL")
    RUNCARDS_PRODUCTION = environment.switch("RUNCARDS_PRODUCTION")
    RUNCARDS_PROXIES = environment.networks("RUNCARDS_PROXIES", "127.0.0.1 ::1" if RUNCARDS_PRODUCTION else "")
    RUNCARDS_METRICS_TOKEN = environment.text("RUNCARDS_METRICS_TOKEN")
    RUNCARDS_OIDC_ISSUER = environment.issuer("RUNCARDS_OIDC_ISSUER")
    RUNCARDS_MAP_TILES = tile_server("RUNCARDS_MAP_TILES", credit_name="RUNCARDS_MAP_CREDIT")
    if RUNCARDS_PRODUCTION:
        environment.require_fit_for_production(debug=DEBUG, base_url=RUNCARDS_BASE_URL)
    if RUNCARDS_OIDC_ISSUER:
        OIDC_RP_CLIENT_ID, OIDC_RP_CLIENT_SECRET = environment.oidc_client()
        OIDC_TRUSTED_DOMAINS = environment.domains("RUNCARDS_OIDC_TRUSTED_DOMAINS")
    log_level = environment.log_level("RUNCARDS_LOG_LEVEL", "INFO" if RUNCARDS_PRODUCTION else "WARNING")
    database = environment.database("DATABASE_URL", otherwise=RUNCARDS_HOME / "runcards.sqlite3")

INSTALLED_APPS = [
    "operations",
    "incidents",
    "staffing",
    "runcards",
    "apparatus",
    "importing",
    "departments",
    "departments.site.apps.RuncardsAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "simple_history",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
]

MIDDLEWARE = [
    "config.middleware.RequestMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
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

if "sqlite" in database["ENGINE"]:
    database["ENGINE"] = "common.database.sqlite"
    # IMMEDIATE makes writers queue instead of failing as locked.
    database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "init_command": "PRAGMA synchronous=FULL"}
else:
    database["ENGINE"] = "common.database.postgresql"
    # A host that has died must be noticed in seconds, even in the middle of a query.
    keepalives = {"keepalives_idle": 5, "keepalives_interval": 1, "keepalives_count": 4, "tcp_user_timeout": 4000}
    database["OPTIONS"] = {"connect_timeout": 2, **keepalives, **database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True, **database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# Sessions hold these paths, so changing one signs its users out.
AUTHENTICATION_BACKENDS = ["departments.sign_in.lockout.Lockout", "django.contrib.auth.backends.ModelBackend"]
if RUNCARDS_OIDC_ISSUER:
    AUTHENTICATION_BACKENDS.append(environment.SINGLE_SIGN_ON)


def _client_address(request: Any) -> str | None:
    """Return the client's address, which `config.middleware` has already traced back through trusted proxies."""
    return request.META.get("REMOTE_ADDR")


# By name and address together: by name alone, anyone could lock the chief out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "admin/locked_out.html"
AXES_CLIENT_IP_CALLABLE = _client_address
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "code"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

OTP_TOTP_ISSUER = "Runcards"

OIDC_RP_SIGN_ALGO = "RS256"
OIDC_USE_PKCE = True
OIDC_CREATE_USER = False
OIDC_TIMEOUT = 10

if RUNCARDS_PRODUCTION:
    # `config.middleware` drops this header unless it comes from one of RUNCARDS_PROXIES.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    CSRF_TRUSTED_ORIGINS = [RUNCARDS_BASE_URL]

EMAIL_BACKEND = mail["EMAIL_BACKEND"]
if "EMAIL_HOST" in mail:
    EMAIL_HOST = mail["EMAIL_HOST"]
    EMAIL_PORT = mail["EMAIL_PORT"]
    EMAIL_HOST_USER = mail["EMAIL_HOST_USER"]
    EMAIL_HOST_PASSWORD = mail["EMAIL_HOST_PASSWORD"]
    EMAIL_USE_TLS = mail["EMAIL_USE_TLS"]
    EMAIL_USE_SSL = mail["EMAIL_USE_SSL"]

TIME_ZONE = "UTC"
USE_I18N = False

# For a pasted table. An uploaded file has its own limit.
DATA_UPLOAD_MAX_MEMORY_SIZE = 10_000_000

# Served straight from the apps, so that there is no collectstatic step.
STATIC_URL = "static/"
WHITENOISE_USE_FINDERS = True
# Leaflet's files. django-leaflet is not an installed app, since its Python needs GDAL.
STATICFILES_DIRS = [str(distribution("django-leaflet").locate_file("leaflet/static"))]

SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
SIMPLE_HISTORY_REVERT_DISABLED = True

CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_HIJACK_ROOT_LOGGER = not RUNCARDS_PRODUCTION
# So that the sweep never waits behind a slow webhook while another process is free.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_TIMEZONE = "UTC"
CELERY_BEAT_SCHEDULE_FILENAME = str(RUNCARDS_HOME / "beat-schedule")
# An interval, not a time of day: each department has its own clock. A run that waited out its turn is dropped.
CELERY_BEAT_SCHEDULE = {
    "sweep": {
        "task": "config.tasks.run_sweep",
        "schedule": RUNCARDS_SWEEP_SECONDS,
        "options": {"expires": RUNCARDS_SWEEP_SECONDS},
    }
}
# Run tasks and jobs in the calling thread, so that tests need not wait for them.
RUNCARDS_TASKS_INLINE = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"lines": {"()": "config.logs.JsonLines" if RUNCARDS_PRODUCTION else "config.logs.PlainLines"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "lines"}},
    "root": {"handlers": ["console"], "level": log_level},
    "loggers": {"django": {"handlers": [], "level": "NOTSET"}, "axes": {"level": "ERROR"}},
}
