"""Reading settings from the environment. A value that cannot be used is refused with its fix, never guessed at."""

import os
import re
import ssl
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from email.utils import parseaddr
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, unquote, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from django.http.request import split_domain_port

ON = ("1", "true", "yes", "on")
OFF = ("", "0", "false", "no", "off")
LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL")
MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
CERTIFICATE_CHECKS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
SINGLE_SIGN_ON = "departments.sign_in.oidc.SingleSignOn"


@contextmanager
def stop_on_bad_value() -> Iterator[None]:
    """Exit with a one-line message if a setting is refused.

    Django would swallow the error, then fail elsewhere with a traceback.
    """
    try:
        yield
    except ImproperlyConfigured as error:
        raise SystemExit(str(error)) from None


def text(name: str) -> str:
    """Return the variable without surrounding spaces, or "" if it is unset."""
    # Not django-environ's reader, which takes a secret that starts with $ for the name of another variable.
    return os.environ.get(name, "").strip()


def switch(name: str) -> bool:
    """Return whether the variable is on. Unset means off."""
    value = text(name).lower()
    if value not in ON + OFF:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to 1 for on or 0 for off.")
    return value in ON


def log_level(name: str, default: str = "WARNING") -> str:
    level = text(name).upper() or default
    if level not in LOG_LEVELS:
        raise ImproperlyConfigured(f"{name} is “{text(name)}”. Set it to one of {', '.join(LOG_LEVELS)}.")
    return level


def hosts(name: str) -> list[str]:
    """Return the allowed host names, or this machine's own if the variable is unset."""
    names = _list(text(name))
    for host in names:
        domain, port = split_domain_port(host)
        if host != "*" and (port or not domain):
            raise ImproperlyConfigured(
                f"{name} has “{host}”. List bare names or addresses with no scheme or port, "
                "such as runcards.example.org,10.0.0.5"
            )
    return names or ["localhost", "127.0.0.1", "[::1]"]


def database(name: str, *, otherwise: Path) -> dict[str, Any]:
    """Return the database's settings from its URL, or those of the SQLite file `otherwise` if it is unset."""
    if not (url := text(name)):
        return {"ENGINE": SQLITE, "NAME": otherwise}
    try:
        with warnings.catch_warnings(action="error"):
            config = environ.Env.db_url_config(url)
    except (ValueError, UserWarning):
        config = {}
    if config.get("ENGINE") not in (SQLITE, POSTGRESQL) or config["NAME"] in ("", ":memory:"):
        # The value is not shown, since it may hold a password.
        raise ImproperlyConfigured(
            f"{name} cannot be read. Write it as postgres://USER:PASSWORD@HOST:5432/NAME, with any symbols in the "
            "password percent-encoded, or unset it to use SQLite."
        )
    return config


def redis_url(name: str) -> str:
    """Return the broker's URL, with the options that make `rediss://` check the certificate and the host name.

    They go in the URL, since kombu lets any one option there replace all those of Celery's settings.
    """
    if not (value := text(name)):
        return ""
    # kombu reads a list of servers to fall back on.
    return ";".join(_redis_server(name, url) for url in value.split(";"))


def _redis_server(name: str, url: str) -> str:
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise ImproperlyConfigured(f"{name} cannot be read. Write it as redis://HOST:6379/0, or unset it.")
    if parts.scheme == "redis":
        return url
    options = {"ssl_cert_reqs": "required", "ssl_check_hostname": "true", **dict(parse_qsl(parts.query))}
    # kombu takes any word that it does not know for "none".
    if options["ssl_cert_reqs"] not in CERTIFICATE_CHECKS:
        raise ImproperlyConfigured(
            f"{name} has ssl_cert_reqs={options['ssl_cert_reqs']}. Leave it out, and the certificate is checked."
        )
    if authority := options.get("ssl_ca_certs"):
        try:
            ssl.create_default_context(cafile=authority)
        except OSError as error:
            raise ImproperlyConfigured(
                f"{name} has ssl_ca_certs={authority}, which cannot be read. Name a file of certificates in PEM form."
            ) from error
    return parts._replace(query=urlencode(options, safe="/")).geturl()


def mail_server(name: str) -> dict[str, Any]:
    """Return Django's EMAIL_ settings by name, from an SMTP URL. With no URL, mail is printed."""
    if not (url := text(name)):
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    # Not django-environ's reader, which gives no default port and takes smtps for STARTTLS.
    if not (parts := _server_url(url, MAIL_PORTS)):
        raise ImproperlyConfigured(
            f"{name} cannot be read. Write it as smtp+tls://USER:PASSWORD@HOST:587 (or smtp+ssl://, or smtp:// for no "
            "encryption), with any symbols in the user and password percent-encoded, or unset it to print mail."
        )
    return {
        "EMAIL_BACKEND": "django.core.mail.backends.smtp.EmailBackend",
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": parts.port or MAIL_PORTS[parts.scheme],
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
    }


def sender(name: str) -> str:
    """Return the address that mail is sent from."""
    value = text(name) or "Runcards <runcards@localhost>"
    mailbox, _, domain = parseaddr(value)[1].rpartition("@")
    if not (mailbox and domain and value.isprintable()):
        raise ImproperlyConfigured(f"{name} is {value!r}. Write it as Runcards <runcards@example.org>")
    return value


def seconds(name: str, *, default: int, most: int) -> int:
    """Return a whole number of seconds, from 1 to `most`."""
    value = text(name) or str(default)
    if value not in map(str, range(1, most + 1)):
        raise ImproperlyConfigured(f"{name} is “{value}”. Set it to a whole number of seconds from 1 to {most}.")
    return int(value)


def megabytes(name: str, *, default: int, least: int = 300) -> int:
    value = text(name) or str(default)
    if not re.fullmatch(r"[0-9]{1,7}", value) or int(value) < least:
        raise ImproperlyConfigured(f"{name} is “{value}”. Set it to a whole number of megabytes, at least {least}.")
    return int(value)


def base_url(name: str) -> str:
    """Return the scheme and host that links should use, or "" if the variable is unset."""
    if not (url := text(name)):
        return ""
    parts = _server_url(url, ("http", "https"))
    if not parts or "@" in parts.netloc:
        raise ImproperlyConfigured(f"{name} cannot be read. Write it as https://runcards.example.org, with no path.")
    return f"{parts.scheme}://{parts.netloc}"


def _server_url(url: str, schemes: Collection[str]) -> SplitResult | None:
    """Return the parts of a URL, or None unless it has one of these schemes, a host, and no path or query."""
    try:
        parts = urlsplit(url)
        usable = parts.scheme in schemes and parts.hostname and parts.port != 0
    except ValueError:
        return None
    return parts if usable and not (parts.path.strip("/") or parts.query or parts.fragment or " " in url) else None


def networks(name: str, default: str = "") -> list[IPv4Network | IPv6Network]:
    """Return a list of IP addresses and ranges, as networks."""
    try:
        return [ip_network(network) for network in _list(text(name) or default)]
    except ValueError as error:
        raise ImproperlyConfigured(f"{name}: {error}. List addresses or ranges, such as 10.0.0.5,10.8.0.0/24") from None


def issuer(name: str) -> str:
    """Return the single sign-on provider's URL, or "". It must be HTTPS unless it is on this machine."""
    url = text(name)
    if url and not re.match(r"https://[^/\s]|http://(127\.0\.0\.1|localhost)[:/]", url):
        raise ImproperlyConfigured(f"{name} cannot be read. Write it as https://login.example.org/realm, or unset it.")
    return url


def oidc_client() -> tuple[str, str]:
    """Return the client id and secret for single sign-on. Both must be set."""
    client_id = text("RUNCARDS_OIDC_CLIENT_ID")
    secret = text("RUNCARDS_OIDC_CLIENT_SECRET")
    if not (client_id and secret):
        raise ImproperlyConfigured("Single sign-on also needs RUNCARDS_OIDC_CLIENT_ID and RUNCARDS_OIDC_CLIENT_SECRET.")
    return client_id, secret


def domains(name: str) -> list[str]:
    """Return a list of whole email domains."""
    names = _list(text(name))
    for domain in names:
        if not re.fullmatch(r"[\w-]+(\.[\w-]+)*", domain):
            raise ImproperlyConfigured(f"{name} has “{domain}”. List whole domains with no @ or *, such as example.org")
    return names


def require_fit_for_production(*, debug: bool, base_url: str) -> None:
    """Refuse debugging, or a base URL that is not HTTPS."""
    if debug or not base_url.startswith("https://"):
        raise ImproperlyConfigured(
            "With RUNCARDS_PRODUCTION, set RUNCARDS_BASE_URL to https://… and unset RUNCARDS_DEBUG."
        )


def _list(value: str) -> list[str]:
    return value.replace(",", " ").split()
