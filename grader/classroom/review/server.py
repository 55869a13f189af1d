"""Serving the pages on loopback until the marker stops it."""

import errno
import logging
import os
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable

from waitress.server import create_server

from grader.classroom.desk.desk import Desk
from grader.classroom.desk.files import update_files
from grader.classroom.jobs.store import private_files
from grader.classroom.review.app import MOST_REQUEST_BYTES, create_app
from grader.classroom.review.guard import Guard
from grader.classroom.review.site import ReviewSite
from grader.classroom.review.updater import Updater
from grader.errors import UserError

_LOOPBACK = "127.0.0.1"


class ReviewServer:
    def __init__(self, desk: Desk, marker: str, port: int, warn: Callable[[str], None]) -> None:
        """It listens from now on, and answers once it is run. Port 0 is any that is free."""
        self._socket = _listening_on(port)
        self._guard = Guard(self._socket.getsockname()[1])
        self._site = ReviewSite(desk, marker, Updater(desk, warn))
        self.link = self._link_with(self._guard.token)

    def open_browser(self) -> None:
        """Other users can read a browser's command line, so this link works only once."""
        link = self._link_with(self._guard.token_for_one_visit())
        threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()

    def run(self) -> None:
        """Until Ctrl-C. The class's files are up to date when it returns."""
        logging.getLogger("waitress").setLevel(logging.ERROR)
        _stop_as_on_ctrl_c()
        app = create_app(self._site, self._guard)
        with private_files(), self._site.updater.running():
            server = create_server(
                app, sockets=[self._socket], max_request_body_size=MOST_REQUEST_BYTES, ident="satgrade"
            )
            server.run()
        self._socket.close()
        update_files(self._site.desk.store.folder)

    def _link_with(self, token: str) -> str:
        return f"http://{_LOOPBACK}:{self._guard.port}/?token={token}"


def _stop_as_on_ctrl_c() -> None:
    """Also when a script has started it in the background, and when the terminal closes without `nohup`."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, signal.default_int_handler)


def _listening_on(port: int) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        advice = "Choose another with --port, or leave that out to get any free one."
        if error.errno == errno.EADDRINUSE:
            raise UserError(f"Port {port} is already in use. {advice}") from None
        raise UserError(f"Port {port} cannot be used: {os.strerror(error.errno or 0)}. {advice}") from None
