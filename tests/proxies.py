"""Servers on loopback that stand before another."""

import http.client
import http.server
import threading
from contextlib import closing, contextmanager, suppress
from types import SimpleNamespace
from typing import NamedTuple
from urllib.parse import urlsplit

from support import free_port, program, running


class Reply(NamedTuple):
    status: int
    headers: dict = {}  # noqa: RUF012
    body: bytes = b""


@contextmanager
def proxy(target, handle=lambda request, forward: forward(), tls=None):
    """`handle` gives the reply, or None to drop the connection. It may change the request's body."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def answer(self):
            length = int(self.headers.get("Content-Length", 0))
            path = urlsplit(self.path)._replace(scheme="", netloc="").geturl()
            request = SimpleNamespace(
                method=self.command, path=path, headers=self.headers, body=self.rfile.read(length)
            )
            if reply := handle(request, lambda: _forward(target, request)):
                with suppress(ConnectionError):
                    self.send_response(reply.status)
                    for name, value in _less_framing(reply.headers).items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(reply.body)

        def log_message(self, *arguments):
            pass

        do_GET = do_PUT = do_POST = do_DELETE = answer  # noqa: N815

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http{'s' * bool(tls)}://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def _less_framing(headers):
    framing = ("content-length", "transfer-encoding", "connection", "accept-encoding", "host")
    return {name: value for name, value in headers.items() if name.lower() not in framing}


def _forward(target, request):
    with closing(http.client.HTTPConnection(urlsplit(target).netloc)) as connection:
        connection.request(
            request.method, request.path, request.body or None, _less_framing(request.headers)
        )
        reply = connection.getresponse()
        return Reply(reply.status, dict(reply.getheaders()), reply.read())


def nginx_command(folder, port, server):
    """`server` is the content of its one server block."""
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    places = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"""daemon off; master_process off; pid {folder}/nginx.pid; events {{}}
        http {{ access_log off; {places} server {{ listen 127.0.0.1:{port}; {server} }} }}"""
    )
    return [program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"]


@contextmanager
def nginx_before(target, folder, location="/"):
    """With its default limits, and Debian's proxy_params."""
    port = free_port()
    passing = f"location {location} {{ include /etc/nginx/proxy_params; proxy_pass {target.rstrip('/')}/; }}"
    with running(nginx_command(folder, port, passing), port):
        yield f"http://127.0.0.1:{port}"
