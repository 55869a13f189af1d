"""`satgrade review`."""

import argparse
import getpass
from importlib.util import find_spec

from grader.cli.common import OK, Arguments, OnlyOnce, Parser, path, warn
from grader.errors import UserError
from grader.text import printable

_LONGEST_NAME = 60
_HIGHEST_PORT = 65535


def add_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("folder", type=path, metavar="DIR", help="what `satgrade class` had as --out")
    add("--no-browser", action="store_true", help="only print the link")
    add("--port", type=_port, default=0, metavar="N", help="where to listen (default: any free port)")
    add("--marker", type=_name, action=OnlyOnce, metavar="NAME", help="who is marking (default: your login)")


def _port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 5 and int(text) <= _HIGHEST_PORT):
        raise argparse.ArgumentTypeError(f"expected a port from 0 to {_HIGHEST_PORT}, not {text!r}")
    return int(text)


def _name(text: str) -> str:
    name = " ".join(text.split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise argparse.ArgumentTypeError(f"expected a name of 1 to {_LONGEST_NAME} characters")
    return printable(name)


def _login() -> str:
    try:
        return printable(getpass.getuser())
    except (OSError, KeyError):
        raise UserError("Say who is marking, with --marker NAME.") from None


def run(arguments: Arguments) -> int:
    if not (find_spec("flask") and find_spec("waitress")):
        raise UserError(
            "This needs Flask and waitress. Run `make setup`, or install satgrade with its `review` extra."
        )

    from grader.classroom.desk.desk import Desk
    from grader.classroom.review.server import ReviewServer
    from grader.course import find_course

    marker = arguments.marker or _login()
    desk = Desk(arguments.folder, find_course(arguments.course))
    server = ReviewServer(desk, marker, arguments.port, warn)
    print(server.link, flush=True)
    warn(f"whoever has that link marks as {marker}. Stop with Ctrl-C.")
    if not arguments.no_browser:
        server.open_browser()
    server.run()
    return OK
