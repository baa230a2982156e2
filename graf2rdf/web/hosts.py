"""The names that the server answers to. That keeps other sites from reaching it on loopback by DNS."""

from collections.abc import Collection

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

_REFUSAL = "The server does not answer to this host name. Behind a proxy, give it --public-url.\n"


class KnownHosts:
    def __init__(self, app: ASGIApp, names: Collection[str]) -> None:
        self._app, self._names = app, {name.lower().strip("[]") for name in names}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] == "http":
            host = Headers(scope=scope).get("host", "").lower()
            name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
            app = app if name in self._names else PlainTextResponse(_REFUSAL, 400)
        await app(scope, receive, send)
