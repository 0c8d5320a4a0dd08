"""Who gets into the console."""

from datetime import timedelta

import pytest

from bot.app import access
from bot.web.application import create_app
from bot.web.site import Site
from tests.desks import STAFF
from tests.web.console import Console, code_in, text_of


@pytest.fixture
def console(office, open_console):
    return open_console(office, signed_in=False)


def ask(console, address=STAFF):
    console.post("/sign-in", address=address)
    return code_in(console.office.run().the("sign-in"))


def is_in(console, **options):
    return console.get("/cases", **options).url.path == "/cases"


def test_a_code_signs_in_once_and_leads_to_the_page_that_was_asked_for(any_office, open_console):
    console = open_console(any_office, signed_in=False)
    assert console.get("/cases?q=uga").url.params["next"] == "/cases?q=uga"
    code = ask(console, STAFF.upper())
    assert console.post("/sign-in/code", code=code, next="/cases?q=uga").url.params["q"] == "uga"
    console.post("/sign-out")
    assert console.post("/sign-in/code", code=code).status_code == 422
    assert not is_in(console)


def test_a_code_works_only_in_the_browser_that_asked(console):
    code, other = ask(console), console.another_browser()
    other.post("/sign-in/code", code=code)
    console.post("/sign-in/code", code=code)
    assert (is_in(console), is_in(other)) == (True, False)


@pytest.mark.parametrize(("minutes", "works"), [(14, True), (15, False)])
def test_a_code_lasts_fifteen_minutes(console, minutes, works):
    code = ask(console)
    console.desk.clock.moment += timedelta(minutes=minutes)
    console.post("/sign-in/code", code=code)
    assert is_in(console) == works


@pytest.mark.parametrize(("guesses", "works"), [(4, True), (5, False)])
def test_tries_are_limited(console, guesses, works):
    code = ask(console)
    for guess in [*["1"] * guesses, code]:
        console.post("/sign-in/code", code=guess)
    assert is_in(console) == works


def test_an_unknown_address_gets_the_same_answer_and_no_mail(console):
    known, unknown = (
        text_of(console.post("/sign-in", address=each)).replace(each, "")
        for each in (STAFF, "nadie@ribera.example")
    )
    assert known == unknown
    assert [mail.to for mail in console.office.run()] == [STAFF]


def test_staff_are_not_flooded_with_codes(console):
    for _ in range(8):
        console.post("/sign-in", address=STAFF)
    assert len(console.office.run()) == 5


def test_a_colleague_cannot_read_a_code_in_the_console(console):
    ask(console)
    colleague = console.another_browser().signed_in()
    paths = [f"/letters/{n}{end}" for n in (1, 2) for end in ("", "/original")]
    assert not [path for path in paths if "ingresar a la consola" in colleague.get(path).text]


def test_a_session_ends_after_twelve_hours_or_when_its_address_leaves_the_staff(console):
    assert is_in(console.signed_in())
    console.desk.clock.moment += timedelta(hours=12)
    assert not is_in(console)
    assert is_in(console.signed_in())
    console.office.configure(staff=["otra@ribera.example"])
    assert not is_in(console)


def test_keys_are_stored_hashed(console):
    desk = console.desk
    keys = [access.open_session(desk, STAFF), access.new_calendar(desk, STAFF)]
    keys.append(access.new_token(desk, "oss", read_only=False))
    stored = b"".join(path.read_bytes() for path in desk.folder.rglob("*.sqlite3*"))
    assert STAFF.encode() in stored
    assert not [key for key in keys if key.encode() in stored]


@pytest.mark.parametrize("elsewhere", ["//evil.example", "https://evil.example", "/\\evil.example"])
def test_signing_in_leads_to_no_other_site(console, elsewhere):
    asked = console.signed_in().get("/sign-in", params={"next": elsewhere}, follow_redirects=False)
    assert asked.headers["Location"] == "/"


def test_a_proxys_header_is_believed_only_from_the_proxy_and_only_when_configured(console):
    named = {"headers": {"X-Remote-User": STAFF, "X-Forwarded-For": "127.0.0.2"}}
    proxy = console.another_browser("127.0.0.2")
    assert not is_in(proxy, **named)
    console.office.configure('[web]\nuser_header = "X-Remote-User"\nproxies = ["127.0.0.2"]')
    assert is_in(proxy, **named)
    assert not is_in(console, **named)
    assert not is_in(proxy, headers={"X-Remote-User": "nadie@ribera.example"})


@pytest.mark.parametrize("is_loopback", [True, False])
def test_cookies_are_hidden_from_script_and_secure_off_loopback(console, is_loopback):
    app = create_app(Site(console.desk, is_loopback=is_loopback))
    cookie = Console(console.office, console.desk, app).get("/sign-in").headers["Set-Cookie"]
    assert {"HttpOnly", "SameSite=lax"} <= set(cookie.split("; "))
    assert ("Secure" in cookie) != is_loopback


def test_the_demos_door_is_shut_on_a_real_desk(console):
    key = access.open_session(console.desk, STAFF)
    assert console.get(f"/sign-in/demo?key={key}").status_code == 404


def test_a_calendar_address_follows_the_deadlines_until_it_is_revoked(office, open_console):
    office.configure('[web]\npublic_url = "https://consola.ribera.example"')
    console = open_console(office)
    console.browser.base_url = "https://127.0.0.1"
    console.browser.headers["Host"] = "evil.example"
    page = console.post("/calendar").text
    path = page.split('value="https://consola.ribera.example')[1].split('"')[0]
    program = console.another_browser()
    assert "VEVENT" not in program.get(path).text
    office.their_request()
    assert "DTSTART;VALUE=DATE:20260401" in program.get(path).text  # 2 March, and 30 days
    console.post("/calendar/revoke")
    assert program.get(path).status_code == 404
