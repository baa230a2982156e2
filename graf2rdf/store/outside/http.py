"""Requests to an outside store: credentials and proxies from the environment, and retries."""

import os
import time
from contextlib import nullcontext, suppress
from email.utils import parsedate_to_datetime
from ipaddress import ip_address
from typing import Any
from urllib.parse import urlsplit

import httpx

from graf2rdf.store.outside.interrupts import finished_first
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, failure

#: Seconds to wait before each further try, unless the store asks for more.
RETRY_AFTER = (0.5, 2, 6, 15)
MAX_WAIT = 600
_PASSING = (408, 429, 502, 503, 504)
_OVER_TRANSACTION_LIMIT = "SR325: "  # Virtuoso's
_TIMEOUT = httpx.Timeout(600, connect=15)
_SETTINGS = "HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY SSL_CERT_FILE SSL_CERT_DIR SSLKEYLOGFILE"


class RequestError(Graf2RdfError):
    #: None if there was no answer.
    status: int | None = None
    #: Whether the same request may succeed later, and the seconds that the store asks to wait.
    may_pass = False
    wait = 0.0
    #: For one request, or for one transaction.
    is_too_large = False


class Retries:
    def __init__(self, count: int | None = None) -> None:
        self._pauses = iter(RETRY_AFTER[:count])

    def wait_after(self, error: RequestError) -> None:
        """Raises the error if there is to be no further try."""
        if not error.may_pass or (pause := next(self._pauses, None)) is None:
            raise error
        time.sleep(max(pause, error.wait))


class Connection:
    """Redirects are not followed, so credentials go only where the user said."""

    def __init__(self, url: str) -> None:
        try:
            has_credentials = bool(urlsplit(url).username)
            self.url = httpx.URL(url)
            host = self.url.host
        except (ValueError, httpx.InvalidURL):
            raise failure("bad-option", "the endpoint is not a valid URL") from None
        if has_credentials:
            raise failure(
                "bad-option",
                "give credentials in GRAF2RDF_USER and GRAF2RDF_PASSWORD, not in the URL",
            )
        if self.url.scheme not in ("http", "https") or not host:
            raise failure("bad-option", "the endpoint must be an http or https URL")
        token = os.environ.get("GRAF2RDF_TOKEN", "").strip()
        if not (token.isascii() and token.isprintable()):
            raise failure("bad-option", "GRAF2RDF_TOKEN has a character that no token can have")
        self._client = _client(self.url, {"Authorization": f"Bearer {token}"} if token else {})

    def close(self) -> None:
        self._client.close()

    def probe(self, parameters: dict[str, str]) -> httpx.Response | None:
        """One GET. None if there is no answer, which the next request will explain."""
        try:
            return self._client.get(self.url.copy_merge_params(parameters), timeout=15)
        except (httpx.HTTPError, UnicodeError):
            return None

    def request(
        self,
        method: str,
        parameters: dict[str, str],
        *,
        retries: int | None = None,
        is_ours: bool = True,
        **options: Any,
    ) -> httpx.Response:
        """`retries` is 0 for what cannot safely be repeated.

        A store answers 500 to a user's query that it cannot run. To a request of ours, that is more
        likely a deadlock, which passes.
        """
        url, further = self.url.copy_merge_params(parameters), Retries(retries)
        while True:
            try:
                # A write that is given up may still arrive, after what was meant to undo it.
                with finished_first() if "content" in options else nullcontext():
                    reply = self._client.request(method, url, **options)
            except (httpx.RequestError, UnicodeError) as error:
                further.wait_after(self._unanswered(error))
                continue
            if reply.is_success:
                return reply
            if not (reply.status_code == 401 and self._authenticate(reply)):
                further.wait_after(self._refused(reply, is_ours))

    def _unanswered(self, cause: Exception) -> RequestError:
        message = f"there is no answer: {str(cause) or type(cause).__name__}"
        is_untrusted = "CERTIFICATE_VERIFY_FAILED" in message
        advice = None
        if is_untrusted:
            advice = "If you trust the store, name its authority's certificate in SSL_CERT_FILE."
        elif not _is_loopback(self.url.host) and (settings := _settings_in_use()):
            advice = f"Check the URL, and {settings} in the environment."
        error = RequestError(Diagnostic("endpoint-failed", message, str(self.url), remedy=advice))
        error.may_pass = not (is_untrusted or isinstance(cause, httpx.ReadTimeout | UnicodeError))
        return error

    def _refused(self, reply: httpx.Response, is_ours: bool) -> RequestError:
        status, wait = reply.status_code, _seconds(reply.headers.get("retry-after", ""))
        said = reply.headers.get("location") or " ".join(reply.text.split())[:300]
        message = f"it answered {status} {reply.reason_phrase}: {said}"
        advice = None
        if wait > MAX_WAIT:
            advice = f"It asks to be left alone for {wait:,.0f} seconds. Try again then."
        elif status == 413:
            advice = "Raise the server's limit on a request; nginx calls it client_max_body_size."
        elif status == 400 and not is_ours:
            advice = (
                "Correct the query. The store's columns count the prefixes that are put before it."
            )
        code = "endpoint-refused" if status in (401, 403) else "endpoint-failed"
        error = RequestError(Diagnostic(code, message, str(self.url), remedy=advice))
        error.status, error.wait = status, wait
        error.is_too_large = status == 413 or _OVER_TRANSACTION_LIMIT in reply.text
        is_passing = status in _PASSING or (status == 500 and is_ours and not error.is_too_large)
        error.may_pass = is_passing and wait <= MAX_WAIT
        return error

    def _authenticate(self, challenge: httpx.Response) -> bool:
        user = os.environ.get("GRAF2RDF_USER")
        if user is None or self._client.auth is not None:
            return False
        is_digest = "digest" in challenge.headers.get("www-authenticate", "").lower()
        self._client.auth = (httpx.DigestAuth if is_digest else httpx.BasicAuth)(
            user, os.environ.get("GRAF2RDF_PASSWORD", "")
        )
        return True


def _client(url: httpx.URL, headers: dict[str, str]) -> httpx.Client:
    verify = url.scheme == "https"  # plain HTTP must not fail for a setting about certificates
    try:
        # Given a transport, httpx takes no proxy from the environment.
        direct = httpx.HTTPTransport(verify=verify) if _is_loopback(url.host) else None
        return httpx.Client(timeout=_TIMEOUT, headers=headers, verify=verify, transport=direct)
    except (OSError, ValueError, ImportError, httpx.InvalidURL) as error:
        # The text of any other error may repeat a proxy's URL, with its password.
        reason = error if isinstance(error, OSError | ImportError) else "it is not a proxy's URL"
        raise failure(
            "bad-option",
            f"a proxy or certificate setting cannot be used: {reason}",
            advice=f"Correct or unset {_settings_in_use() or 'the proxy settings'}.",
        ) from None


def _settings_in_use() -> str:
    return ", ".join(
        sorted(n for n, v in os.environ.items() if v and n.upper() in _SETTINGS.split())
    )


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return f".{host}".removesuffix(".").endswith(".localhost")


def _seconds(retry_after: str) -> float:
    """The header has a number of seconds or a date (RFC 9110, section 10.2.3)."""
    if retry_after.isdecimal():
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    return 0
