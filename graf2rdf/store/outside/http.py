"""Requests to an outside store: authentication from the environment, and retries."""

import os
import time
from typing import Any
from urllib.parse import urlsplit

import httpx

from graf2rdf.support.diagnostics import failure

#: Seconds to wait before each further try.
RETRY_AFTER = (0.5, 2, 6, 15)
_PASSING = (408, 429, 502, 503, 504)
_TIMEOUT = httpx.Timeout(600, connect=15)


class Connection:
    """Redirects are not followed, so credentials go only where the user said."""

    def __init__(self, url: str) -> None:
        try:
            has_credentials = bool(urlsplit(url).username)
            self._url = httpx.URL(url)
        except (ValueError, httpx.InvalidURL):
            raise failure("bad-option", "the endpoint is not a valid URL") from None
        if has_credentials:
            raise failure(
                "bad-option",
                "give credentials in GRAF2RDF_USER and GRAF2RDF_PASSWORD, not in the URL",
            )
        token = os.environ.get("GRAF2RDF_TOKEN", "").strip()
        if not (token.isascii() and token.isprintable()):
            raise failure("bad-option", "GRAF2RDF_TOKEN has a character that no token can have")
        self._client = httpx.Client(
            timeout=_TIMEOUT, headers={"Authorization": f"Bearer {token}"} if token else {}
        )

    def close(self) -> None:
        self._client.close()

    def probe(self, parameters: dict[str, str]) -> httpx.Response | None:
        """One GET. None if there is no answer, which the next request will explain."""
        try:
            return self._client.get(self._url.copy_merge_params(parameters), timeout=15)
        except httpx.HTTPError:
            return None

    def request(self, method: str, parameters: dict[str, str], **options: Any) -> httpx.Response:
        """Every request here can be repeated safely."""
        url, pauses = self._url.copy_merge_params(parameters), iter(RETRY_AFTER)
        while True:
            try:
                reply = self._client.request(method, url, **options)
            except httpx.TransportError as error:
                reason, may_pass = (
                    f"there is no answer: {error or type(error).__name__}",
                    not isinstance(error, httpx.ReadTimeout),
                )
            else:
                if reply.is_success:
                    return reply
                if reply.status_code == 401 and self._authenticate(reply):
                    continue
                said = reply.headers.get("location") or " ".join(reply.text.split())[:300]
                reason = f"it answered {reply.status_code} {reply.reason_phrase}: {said}"
                if reply.status_code in (401, 403):
                    raise failure("endpoint-refused", reason, self._url)
                # A store answers 500 to a query that it cannot run, but also to a write that met a deadlock.
                may_pass = reply.status_code in _PASSING or (
                    reply.status_code == 500 and "content" in options
                )
            if not may_pass or (pause := next(pauses, None)) is None:
                raise failure("endpoint-failed", reason, self._url)
            time.sleep(pause)

    def _authenticate(self, challenge: httpx.Response) -> bool:
        user = os.environ.get("GRAF2RDF_USER")
        if user is None or self._client.auth is not None:
            return False
        is_digest = "digest" in challenge.headers.get("www-authenticate", "").lower()
        self._client.auth = (httpx.DigestAuth if is_digest else httpx.BasicAuth)(
            user, os.environ.get("GRAF2RDF_PASSWORD", "")
        )
        return True
