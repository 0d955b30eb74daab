"""What every request must pass, and the headers that every answer carries."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from vigente.base import limits
from vigente.base.problems import VigenteError, refusal
from vigente.base.render import problem_json
from vigente.base.text import say

# Another name for this address would be someone else's site, pointed here through its DNS.
_OWN_HOST = re.compile(r"(?:127\.0\.0\.1|localhost|\[::1\])(?::[0-9]{1,5})?", re.IGNORECASE)
_ANSWER_HEADERS = {
    # The editor and the charts set styles inline. Scripts come from our own files alone.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class TooLarge(Exception):
    pass


class Guards:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received = 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limits.REQUEST_BYTES.most:
                raise TooLarge
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ANSWER_HEADERS)
            if received <= limits.REQUEST_BYTES.most:
                await send(message)

        async def refuse(status: int, error: VigenteError) -> None:
            body = {"problems": [problem_json(found) for found in error.problems]}
            await JSONResponse(body, status, _ANSWER_HEADERS)(scope, receive, send)

        if scope["type"] != "http":
            return
        headers = Headers(scope=scope)
        if stranger := _stranger(scope["method"], headers):
            return await refuse(403, stranger)
        stated = headers.get("content-length", "")
        try:
            if stated.isdecimal() and int(stated[:20]) > limits.REQUEST_BYTES.most:
                raise TooLarge
            await self.app(scope, receive_within_limit, send_with_headers)
            # The framework may have caught it, and made an answer that was held back.
            if received > limits.REQUEST_BYTES.most:
                raise TooLarge
        except TooLarge:
            await refuse(413, limits.REQUEST_BYTES.refusal())


def _stranger(method: str, headers: Headers) -> VigenteError | None:
    host = ",".join(headers.getlist("host"))
    if not _OWN_HOST.fullmatch(host):
        return refusal("foreign-host", say("the workbench answers only at 127.0.0.1 or localhost"))
    follows_a_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
    from_elsewhere = headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and not follows_a_link
    if from_elsewhere or any(origin.lower() != f"http://{host.lower()}" for origin in headers.getlist("origin")):
        return refusal("foreign-origin", say("the workbench does not answer the pages of other sites"))
    return None
