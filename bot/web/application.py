"""Put the console and the API together, answer their errors, and serve them."""

import gc
import socket
from http import HTTPStatus
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import quote

import uvicorn
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from pydantic import ValidationError
from starlette.exceptions import HTTPException

from bot.app.desk import Desk
from bot.app.errors import AppError, StoreUnavailable
from bot.app.unit_of_work import reading
from bot.app.views.health import status
from bot.app.views.search import Search, search_cases
from bot.mail import MAX_MAIL_BYTES
from bot.web import actions, api
from bot.web.guards import HEADERS, Guards, refuse_nul
from bot.web.pages import (
    account,
    cases,
    directory,
    jobs,
    mail,
    orders,
    outbox,
    stations,
    today,
    trial,
)
from bot.web.site import Site
from bot.web.visit import SignInFirst, Visit, go_to
from config.model import UserError
from templates import SHIPPED

PAGES = (account, today, cases, orders, actions, mail, outbox, stations, trial, jobs, directory)
_WORDED = (403, 404, 410, 413, 500, 503)


def create_app(site: Site) -> FastAPI:
    app = FastAPI(
        title="coordbot",
        version="1",
        openapi_url=f"{api.PREFIX}/openapi.json",
        docs_url=None,
        redoc_url=None,
        dependencies=[Depends(refuse_nul)],
    )
    app.state.site = site
    app.add_middleware(Guards)
    app.include_router(api.router)
    app.add_api_route("/healthz", healthz, responses={503: {}})
    for module in PAGES:
        app.include_router(module.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.mount("/fonts", StaticFiles(directory=SHIPPED / "fonts"))
    for kind in (
        SignInFirst,
        HTTPException,
        RequestValidationError,
        ValidationError,
        UserError,
        Exception,
    ):
        app.add_exception_handler(kind, _answer_error)
    return app


def healthz(request: Request) -> Response:
    """Answer 200 when `coordbot status` would exit with 0, and otherwise 503."""
    with reading(request.app.state.site.desk) as work:
        is_well = status(work).ok
    return JSONResponse({"ok": is_well}, 200 if is_well else 503)


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise UserError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def serve(desk: Desk, listener: socket.socket, *, is_demo: bool = False) -> None:
    """Serve until the process is told to stop."""
    site = Site(
        desk, is_loopback=ip_address(listener.getsockname()[0]).is_loopback, is_demo=is_demo
    )
    with reading(desk) as work:
        search_cases(work, Search())  # so that the first page is as quick as the rest
    gc.freeze()  # or a page now and then would wait while all those cases are looked over
    # An access log would hold calendars' keys. A forwarded address must not pass for a proxy's.
    options = uvicorn.Config(
        create_app(site),
        log_level="warning",
        access_log=False,
        proxy_headers=False,
        server_header=False,
    )
    uvicorn.Server(options).run([listener])


def _answer_error(request: Request, error: Exception) -> Response:
    if isinstance(error, SignInFirst):
        return go_to(f"/sign-in?next={quote(request.state.visit.here, safe='')}")
    is_bad_json = isinstance(error, RequestValidationError) and request.url.path.startswith("/api/")
    if is_bad_json and not api.has_a_token(request):  # a body is parsed before a token is asked for
        error = api.no_token()
    code, is_for_a_program = _status(error), request.url.path.startswith(("/api/", "/healthz"))
    response = _as_json(error, code) if is_for_a_program else _as_page(request, error, code)
    response.headers.update({**HEADERS, **(getattr(error, "headers", None) or {})})
    return response


def _status(error: Exception) -> int:
    match error:
        case HTTPException():
            return error.status_code
        case StoreUnavailable():
            return 503
        case UserError():
            return actions.status_of(error)
    return 422 if isinstance(error, RequestValidationError | ValidationError) else 500


def _as_json(error: Exception, code: int) -> Response:
    reason, detail = HTTPStatus(code).phrase.lower().replace(" ", "-"), HTTPStatus(code).phrase
    if isinstance(error, AppError):
        reason, detail = error.reason, str(error)
    elif isinstance(error, RequestValidationError | ValidationError):
        faults = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        reason, detail = "invalid", "; ".join(faults)
    elif isinstance(error, HTTPException):
        detail = error.detail
    return JSONResponse(
        {"reason": reason, "detail": detail.encode(errors="replace").decode()}, code
    )


def _as_page(request: Request, error: Exception, code: int) -> Response:
    visit: Visit = getattr(request.state, "visit", None) or Visit.of(request)
    if isinstance(error, UserError) and code != HTTPStatus.SERVICE_UNAVAILABLE:
        message = visit.describe(error)
    else:
        key = code if code in _WORDED else HTTPStatus.NOT_FOUND
        message = visit.say(f"console.error.status-{key}", mb=MAX_MAIL_BYTES // 2**20)
    return visit.page("error", code, message=message)
