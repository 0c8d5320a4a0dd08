"""Sign in and out, choose a language, and subscribe to the deadlines."""

from fastapi import APIRouter, HTTPException, Request, Response

from bot.app import access
from bot.app.access import Kind
from bot.app.views.digest import deadlines_calendar
from bot.web.visit import LANGUAGE, SESSION, Anyone, Staff, Visit, go_to

router = APIRouter()


@router.get("/sign-in")
def sign_in_page(visit: Anyone, next: str = "/") -> Response:
    return (
        go_to(next)
        if visit.user
        else visit.page("sign-in", next=next, address=None, is_wrong=False)
    )


@router.post("/sign-in")
def ask_for_a_code(visit: Anyone) -> Response:
    address = str(visit.form.get("address", "")).strip().lower()
    access.mail_code(visit.desk, address, visit.browser, visit.language)
    return visit.page("sign-in", next=_next(visit), address=address, is_wrong=False)


@router.post("/sign-in/code")
def enter_the_code(visit: Anyone) -> Response:
    if key := access.sign_in(visit.desk, str(visit.form.get("code", "")).strip(), visit.browser):
        return visit.set_cookie(go_to(_next(visit)), SESSION, key)
    address = str(visit.form.get("address", ""))
    return visit.page("sign-in", 422, next=_next(visit), address=address, is_wrong=True)


@router.get("/sign-in/demo")
def enter_the_demo(visit: Anyone, key: str) -> Response:
    """Hand the browser a session that the demo has opened already."""
    if not (visit.site.is_demo and access.holder_of(visit.desk, Kind.SESSION, key)):
        raise HTTPException(404)
    return visit.set_cookie(go_to("/"), SESSION, key)


@router.post("/sign-out")
def sign_out(visit: Staff) -> Response:
    access.sign_out(visit.desk, visit.request.cookies.get(SESSION, ""))
    response = go_to("/sign-in")
    response.delete_cookie(SESSION)
    return response


@router.post("/language")
def choose_language(visit: Anyone) -> Response:
    return visit.set_cookie(go_to(_next(visit)), LANGUAGE, "pt" if visit.language == "es" else "es")


@router.get("/calendar")
def calendar_page(visit: Staff) -> Response:
    return _calendar(visit, None)


@router.post("/calendar")
def new_calendar(visit: Staff) -> Response:
    path = f"/calendar/{access.new_calendar(visit.desk, visit.user)}.ics"
    return _calendar(visit, visit.desk.settings.web.link(path) or path)


@router.post("/calendar/revoke")
def revoke_calendar(visit: Staff) -> Response:
    access.revoke(visit.desk, Kind.CALENDAR, visit.user)
    return go_to("/calendar?done=done")


@router.get("/calendar/{key}.ics")
def calendar(request: Request, key: str) -> Response:
    visit = Visit.of(request)
    if not access.holder_of(visit.desk, Kind.CALENDAR, key):
        raise HTTPException(404)
    with visit.reading() as work:
        return Response(deadlines_calendar(work), media_type="text/calendar")


def _calendar(visit: Visit, address: str | None) -> Response:
    own = (each for each in access.holders(visit.desk, Kind.CALENDAR) if each.name == visit.user)
    return visit.page("calendar", address=address, current=next(own, None))


def _next(visit: Visit) -> str:
    return str(visit.form.get("next", "/"))
