"""One request to the console: who makes it, in which language, and how it is answered."""

import hashlib
import hmac
import mimetypes
import re
import secrets
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from ipaddress import ip_address
from typing import Annotated
from urllib.parse import quote

from fastapi import Depends, HTTPException, Path, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData

import forms
from bot.app import access
from bot.app.commands.base import Actor
from bot.app.desk import Desk
from bot.app.errors import AppError
from bot.app.unit_of_work import UnitOfWork, reading
from bot.letters.parts.timeline import describe_distance
from bot.letters.rendering.renderer import Renderer
from bot.mail import MAX_PARTS
from bot.web.site import Site
from config.countries import Language
from config.model import UserError

BROWSER, SESSION, LANGUAGE = "coordbot_browser", "coordbot_session", "coordbot_language"
_YEAR_SECONDS = 365 * 24 * 3600
_MOST_FIELDS = 6000  # a tick for each station of the largest form
_MAILTO = re.compile(r":?\s*<?mailto:\S+")  # a button's long link, in the text of a mail of ours

Number = Annotated[int, Path(ge=0, lt=2**31)]


class SignInFirst(Exception):
    """The page is for staff, and nobody is signed in."""


@dataclass
class Visit:
    request: Request
    site: Site
    desk: Desk
    language: Language
    browser: str
    user: str = ""
    is_named_by_proxy: bool = False
    form: FormData = field(default_factory=FormData)

    @classmethod
    def of(cls, request: Request) -> "Visit":
        site: Site = request.app.state.site
        desk, cookies = site.desk, request.cookies
        languages: dict[str | None, Language] = {"es": "es", "pt": "pt"}
        language = languages.get(cookies.get(LANGUAGE), desk.settings.desk.language)
        visit = cls(
            request, site, desk, language, cookies.get(BROWSER) or secrets.token_urlsafe(24)
        )
        request.state.visit = visit
        return visit

    @property
    def actor(self) -> Actor:
        return Actor(self.user)

    @property
    def is_post(self) -> bool:
        return self.request.method == "POST"

    @property
    def here(self) -> str:
        """The page to come back to. Not every address that takes a POST is one."""
        url = self.request.url
        is_a_page = "GET" in getattr(self.request.scope.get("route"), "methods", ("GET",))
        return "/" if not is_a_page else url.path + (f"?{url.query}" if url.query else "")

    @property
    def csrf(self) -> str:
        """A token that only this browser's own pages have, since only it has these cookies."""
        cookies = f"csrf:{self.browser}:{self.request.cookies.get(SESSION, '')}"
        return hashlib.sha256(cookies.encode()).hexdigest()

    def reading(self) -> AbstractContextManager[UnitOfWork]:
        return reading(self.desk)

    @cached_property
    def renderer(self) -> Renderer:
        return Renderer(self.desk.office, self.language)

    def say(self, key: str, /, **values: object) -> str:
        return self.renderer.say(key, **values)

    def describe(self, error: UserError) -> str:
        if isinstance(error, AppError):
            return error.describe(self.language)
        return self.say("console.error.technical", detail=str(error))

    def page(self, template: str, /, status: int = 200, **names: object) -> Response:
        today, language = self.desk.today(), self.language
        html = self.renderer.render(
            f"console/{template}.html",
            visit=self,
            today=today,
            distance=lambda day: describe_distance(day, today, language),
            problems=lambda found: [forms.describe(each, language) for each in found],
            readable=lambda text: _MAILTO.sub("", text),
            **names,
        )
        response = HTMLResponse(html, status)
        if BROWSER not in self.request.cookies:
            self.set_cookie(response, BROWSER, self.browser)
        return response

    def set_cookie(self, response: Response, name: str, value: str) -> Response:
        seconds = None if name == SESSION else _YEAR_SECONDS
        secure = self.site.has_secure_cookies
        response.set_cookie(name, value, seconds, httponly=True, samesite="lax", secure=secure)
        return response


async def _anyone(request: Request) -> Visit:
    return await _with_form(await run_in_threadpool(_identified, request))


async def _staff(request: Request) -> Visit:
    visit = await run_in_threadpool(_identified, request)
    if not visit.user:
        raise SignInFirst
    return await _with_form(visit)


Anyone = Annotated[Visit, Depends(_anyone)]
Staff = Annotated[Visit, Depends(_staff)]


def go_to(path: str) -> Response:
    """Redirect to a page of this console, and never to another site."""
    is_ours = path.startswith("/") and not path.startswith(("//", "/\\")) and path.isprintable()
    return RedirectResponse(path if is_ours else "/", 303)


def download(name: str, content: bytes, *, is_ours: bool = False) -> Response:
    """Serve a file to be saved. Only a PDF that the desk made may open in the browser."""
    kind = (mimetypes.guess_type(name)[0] if is_ours else None) or "application/octet-stream"
    how = "inline" if kind == "application/pdf" else "attachment"
    disposition = f"{how}; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
    return Response(content, media_type=kind, headers={"Content-Disposition": disposition})


def _identified(request: Request) -> Visit:
    visit = Visit.of(request)
    settings, key = visit.desk.settings, request.cookies.get(SESSION)
    named = request.headers.get(settings.web.user_header or "", "").strip().lower()
    if named and request.client and _is_a_proxy(request.client.host, visit.desk):
        visit.user, visit.is_named_by_proxy = named if named in settings.desk.staff else "", True
    elif key and (holder := access.holder_of(visit.desk, access.Kind.SESSION, key)):
        visit.user = holder.name
    return visit


def _is_a_proxy(host: str, desk: Desk) -> bool:
    try:
        return any(ip_address(host) in network for network in desk.settings.web.proxies)
    except ValueError:
        return False


async def _with_form(visit: Visit) -> Visit:
    if visit.is_post:
        files = MAX_PARTS if visit.user else 0
        visit.form = await visit.request.form(max_files=files, max_fields=_MOST_FIELDS)
        if not hmac.compare_digest(str(visit.form.get("csrf")).encode(), visit.csrf.encode()):
            raise HTTPException(403)
    return visit
