"""Who gets an answer: a browser on this machine, or at the end of a tunnel, that came by the printed link."""

import re
import secrets

from flask import Response, g, request

# A tunnel may have any port at its other end. Another name is a site that has pointed itself at loopback.
_OWN_HOST = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'; base-uri 'none'; form-action 'self'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, port: int) -> None:
        self.port = port
        self.token = secrets.token_hex(24)
        self._cookie = f"satgrade-{port}"  # A browser does not keep cookies apart by port.
        self._for_one_visit = ""

    def token_for_one_visit(self) -> str:
        self._for_one_visit = secrets.token_hex(24)
        return self._for_one_visit

    def refusal(self) -> Response | None:
        """Before each request."""
        host = request.headers.get("Host", "")
        if not _OWN_HOST.fullmatch(host):
            return _refused("This page answers only at 127.0.0.1 and localhost.")
        if request.method not in ("GET", "HEAD") and not _is_from(f"http://{host}"):
            return _refused("Another site may not change marks.")
        in_link = request.args.get("token", "")
        if _are_equal(in_link, self._for_one_visit):
            self._for_one_visit = ""
            in_link = self.token
        g.came_by_link = _are_equal(in_link, self.token)
        if g.came_by_link or _are_equal(request.cookies.get(self._cookie, ""), self.token):
            return None
        return _refused("Open the link that `satgrade review` printed. It is new at each start.")

    def finish(self, response: Response) -> Response:
        """After each request."""
        response.headers.update(_HEADERS)
        if g.get("came_by_link"):
            response.set_cookie(self._cookie, self.token, httponly=True, samesite="Lax")
        return response


def _is_from(origin: str) -> bool:
    """A browser always says where a write comes from. A script need not."""
    return (
        request.headers.get("Origin", origin) == origin
        and request.headers.get("Referer", f"{origin}/").startswith(f"{origin}/")
        and request.headers.get("Sec-Fetch-Site", "same-origin") == "same-origin"
    )


def _are_equal(given: str, token: str) -> bool:
    return bool(token) and secrets.compare_digest(given.encode(errors="replace"), token.encode())


def _refused(reason: str) -> Response:
    return Response(f"{reason}\n", status=403, mimetype="text/plain")
