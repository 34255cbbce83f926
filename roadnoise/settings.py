"""Settings. The defaults are safe for one machine; docs/operations.md lists the environment variables."""

import os
from pathlib import Path

from roadnoise import environment
from roadnoise.features import FEATURES

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
DATA_DIR = environment.data_folder()

# The address, and what follows from it

_site = environment.site_address()
SITE_URL = f"{_site.scheme}://{_site.netloc}" if _site else f"http://127.0.0.1:{environment.last_port(DATA_DIR)}"
LOOPBACK_HOSTS = ["127.0.0.1", "localhost", "[::1]", "::1"]
SITE_IS_PUBLIC = _site is not None and _site.hostname not in LOOPBACK_HOSTS
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, _site.hostname] if _site else LOOPBACK_HOSTS
CSRF_TRUSTED_ORIGINS = [SITE_URL] if _site else []
TRUST_NEAREST_PROXY, TRUSTED_PROXIES = environment.proxies("127.0.0.1" if SITE_IS_PUBLIC else "")
_cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
WEB_PROCESSES = environment.number("ROADNOISE_WEB_PROCESSES", min(_cores, 4) if os.name == "posix" else 1)
WEB_THREADS = environment.number("ROADNOISE_WEB_THREADS", 4)

SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = environment.flag("ROADNOISE_DEBUG")
BEHIND_TLS = SITE_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = BEHIND_TLS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_TLS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$", "^readyz$"]
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

# Pages

INSTALLED_APPS = [
    *FEATURES,
    "roadnoise",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.microsoft",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "roadnoise.logs.RequestLogMiddleware",
    "csp.middleware.CSPMiddleware",
    "assessments.maps.middleware.allow_basemap",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "assessments.accounts.policy.SignInPolicyMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "assessments.projects.middleware.AccessMiddleware",
    "assessments.records.middleware.RefusalMiddleware",
]

ROOT_URLCONF = "roadnoise.urls"
WSGI_APPLICATION = "roadnoise.wsgi.application"
FILTERS_EMPTY_CHOICE_LABEL = "Any"
FORM_RENDERER = "assessments.registers.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.static",
                "django.contrib.humanize.templatetags.humanize",
                "assessments.pages.templatetags.pages",
                "assessments.pages.templatetags.repeated",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "assessments.pages.context.navigation",
            ],
        },
    }
]

LANGUAGE_CODE = "en-nz"
USE_I18N = False
FORMAT_MODULE_PATH = "roadnoise.formats"
TIME_ZONE = "Pacific/Auckland"
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

# Data

DATABASES = {"default": environment.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": environment.file_storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
# Rate limits are counted in these, so there is room for many more than the usual 300 entries.
CACHES = {
    # allauth counts failed sign-ins and used two-step codes here, which every web process must see.
    "default": {
        "BACKEND": "assessments.accounts.cache.LoudDatabaseCache",
        "LOCATION": "accounts_cacheentry",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    },
    "memory": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 100_000}},
}

# Runs

# Celery puts the environment's own CELERY_BROKER_URL ahead of that setting, but not ahead of the other two.
CELERY_BROKER_URL = CELERY_BROKER_READ_URL = CELERY_BROKER_WRITE_URL = environment.broker()
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 10, "max_retries": 0}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
# Together these stop a busy worker from holding back a job that an idle one could do.
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False

RUNS_BACKEND = "celery" if CELERY_BROKER_URL else "threads"
RUNS_CELERY_TASK = "roadnoise.celery.execute_job"
RUNS_THREADS = environment.number("ROADNOISE_RUN_THREADS", _cores)
RUNS_LEASE_SECONDS = environment.number("ROADNOISE_RUN_LEASE_SECONDS", 30, least=2)
RUNS_TIME_LIMIT_SECONDS = environment.number("ROADNOISE_RUN_TIME_LIMIT_SECONDS", 3600)

# Open data

OPEN_DATA = environment.choice("ROADNOISE_OPEN_DATA", ("on", "off", ""), "")
OPEN_DATA_URLS = {
    name: address.geturl().rstrip("/")
    for name in ("linz", "nzta", "elevation", "tiles")
    if (address := environment.address(f"ROADNOISE_{name.upper()}_URL", ("https", "http"), "https://host/path"))
}

# Mail

_mail = environment.mail_server()
EMAIL_ENABLED = bool(_mail)
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if _mail else 'dummy'}.EmailBackend"
EMAIL_HOST, EMAIL_PORT = _mail.get("host"), _mail.get("port")
EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail.get("user"), _mail.get("password")
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.get("scheme") == "smtp+tls", _mail.get("scheme") == "smtps"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = environment.sender(f"roadnoise@{_site.hostname if _site else 'localhost'}")

# Signing in

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator", "OPTIONS": {"user_attributes": ["email", "name"]}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
]
LOGIN_URL = ACCOUNT_LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = 7 * 24 * 3600
STAFF_SIGN_IN = environment.choice("ROADNOISE_STAFF_SIGN_IN", ("any", "microsoft"), "any")
TWO_STEP = environment.choice("ROADNOISE_TWO_STEP", ("optional", "staff", "non-staff", "everyone"), "optional")

ACCOUNT_ADAPTER = "assessments.accounts.adapters.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_SESSION_REMEMBER = True
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Roadnoise"
MFA_TOTP_TOLERANCE = 1
SOCIALACCOUNT_ADAPTER = "assessments.accounts.adapters.EntraAdapter"
_entra = environment.entra_apps()
SOCIALACCOUNT_PROVIDERS = {"microsoft": {"APPS": _entra, "OAUTH_PKCE_ENABLED": True}}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
        # Browsers apply this to the redirect that follows a form, too.
        "form-action": ["'self'", "https://login.microsoftonline.com"] if _entra else ["'self'"],
    }
}

# API

API_REQUESTS_A_MINUTE = environment.number("ROADNOISE_API_REQUESTS_A_MINUTE", 3000)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "assessments.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_THROTTLE_CLASSES": ["assessments.accounts.authentication.Throttle"],
    "DEFAULT_PERMISSION_CLASSES": ["assessments.records.api.Nobody"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "assessments.records.api.AlwaysJson",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "assessments.records.api.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "assessments.records.api.handle_exception",
    "NUM_PROXIES": 0,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Roadnoise API",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    # Many models have a `status` or `kind`; named enum components would collide, so choices stay inline.
    "POSTPROCESSING_HOOKS": [],
}

# Logs

_json_logs = environment.choice("ROADNOISE_LOG", ("json", "text"), "json" if SITE_IS_PUBLIC else "text") == "json"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "lines": {"()": "roadnoise.logs.JsonFormatter"} if _json_logs else {"format": "%(name)s: %(message)s"}
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "lines"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "_granian": {"level": "ERROR"},
        **{name: {"level": "INFO" if _json_logs else "WARNING"} for name in ("roadnoise", "assessments")},
    },
}
