"""What every request and answer passes through: a limit on its size, and the security headers."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from bot.mail import MAX_MAIL_BYTES

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; font-src 'self'; img-src 'self';"
        " form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_CACHING = {"static": "no-cache", "fonts": "max-age=86400"}


def refuse_nul(request: Request) -> None:
    """Answer 404 to an address with a NUL in it, which PostgreSQL would not look up."""
    if "\0" in "".join([*request.path_params.values(), *request.query_params.values()]):
        raise HTTPException(404)


class Guards:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        stated, size = Headers(scope=scope).get("content-length", ""), 0

        async def limited() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if max(size, int(stated) if stated.isdecimal() else 0) > MAX_MAIL_BYTES:
                raise HTTPException(413)
            return message

        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(HEADERS)
                folder = scope["path"].split("/")[1]
                headers["Cache-Control"] = _CACHING.get(folder, "no-store")
            await send(message)

        await self._app(scope, limited, guarded)
