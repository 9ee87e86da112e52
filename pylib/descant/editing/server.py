"""The editor's web server, which answers only the page that it has opened itself."""

import hmac
import json
import secrets
import threading
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from ..core import DescantError, blaming, printable
from .session import EditorSession

_PAGE = Path(__file__).parents[1] / "views/editor"
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_LARGEST_REQUEST = 1 << 20
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Editor(ThreadingHTTPServer):
    """Serves a session on the loopback interface, below a token that only `address` tells."""

    daemon_threads = True

    def __init__(self, session: EditorSession, port: int = 0) -> None:
        if port not in range(65536):
            raise DescantError(f"the port must be 0 to 65535, not {port}")
        with blaming(f"cannot use port {port}"):
            super().__init__(("127.0.0.1", port), _Handler)
        self.token, self.lock = secrets.token_urlsafe(24), threading.Lock()
        self.hosts = [f"{name}:{self.server_port}" for name in ("127.0.0.1", "localhost")]
        self.address = f"http://{self.hosts[0]}/{self.token}/"
        self.files = {path.name: path for path in _PAGE.iterdir() if path.suffix in _TYPES}
        self.calls: dict[str, Callable[[Any], Any]] = {
            "state": lambda _: session.state(),
            "curves": lambda _: session.curves(),
            "edit": session.edit,
            "preview": session.preview,
            "sound": lambda request: session.sound(int(request["start"]), int(request["end"])),
            "export": lambda request: {"file": printable(session.export(request["ending"]))},
        }


class _Handler(BaseHTTPRequestHandler):
    server: Editor
    timeout = 30
    disable_nagle_algorithm = True

    def log_message(self, *_: Any) -> None:
        """The address holds the token."""

    def _send(self, status: HTTPStatus, kind: str, body: bytes) -> None:
        self.send_response(status)
        for name, value in {**_HEADERS, "Content-Type": kind, "Content-Length": len(body)}.items():
            self.send_header(name, str(value))
        try:
            self.end_headers()
            self.wfile.write(body)
        except ConnectionError:
            self.close_connection = True

    def _refuse(self, status: HTTPStatus, why: str) -> None:
        self._send(status, "application/json", json.dumps({"error": why}).encode())

    def _wanted(self) -> str | None:
        """The name after the token, if the request comes from our own page."""
        host = self.headers.get("Host")
        token, slash, name = self.path.partition("?")[0][1:].partition("/")
        ours = host in self.server.hosts and self.headers.get("Origin") in (None, f"http://{host}")
        if ours and slash and hmac.compare_digest(token.encode(), self.server.token.encode()):
            return name
        self._refuse(HTTPStatus.FORBIDDEN, "use the address that descant editor has printed")
        return None

    def do_GET(self) -> None:
        if (name := self._wanted()) is None:
            return
        if file := self.server.files.get(name or "index.html"):
            self._send(HTTPStatus.OK, f"{_TYPES[file.suffix]}; charset=utf-8", file.read_bytes())
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such page")

    def _answer(self, name: str) -> Any:
        size = int(self.headers.get("Content-Length", ""))
        if not 0 <= size <= _LARGEST_REQUEST:
            raise DescantError("the request is too large")
        request = json.loads(self.rfile.read(size))
        with self.server.lock:
            return self.server.calls[name](request)

    def do_POST(self) -> None:
        if (name := self._wanted()) is None:
            return
        try:
            answer = self._answer(name)
        except DescantError as error:
            self._refuse(HTTPStatus.UNPROCESSABLE_ENTITY, printable(error))
        except (LookupError, TypeError, ValueError, OverflowError, RecursionError) as error:
            self._refuse(
                HTTPStatus.BAD_REQUEST, f"the request makes no sense: {printable(repr(error))}"
            )
        else:
            if isinstance(answer, dict):
                self._send(HTTPStatus.OK, "application/json", json.dumps(answer).encode())
            else:
                self._send(
                    HTTPStatus.OK, "application/octet-stream", answer.astype("<f4").tobytes()
                )
