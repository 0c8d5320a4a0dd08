"""What holds for every page: a session, a CSRF token, and outside text that stays text."""

import re
from html import unescape
from urllib.parse import urlsplit

import pytest

from bot.mail import MAX_MAIL_BYTES
from bot.procedure import Verb
from bot.web.application import PAGES
from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, our_form, their_form
from tests.web.console import text_of

ROUTES = [
    (method, route.path)
    for module in PAGES
    for route in module.router.routes
    for method in sorted(route.methods)
]
PUBLIC = {"/sign-in", "/sign-in/code", "/sign-in/demo", "/language", "/calendar/{key}.ics"}
MARKUP = "<i x='1'>\"{{7*7}}"


def filled(path):
    verb = "agree" if "cases" in path else "release" if "letters" in path else "discard"
    values = {"ref": CASE, "verb": verb, "suffix": "pdf"}
    return re.sub(r"{(\w+)}", lambda name: values.get(name[1], "1"), path)


def faulty_form():
    return "faulty.csv", f"ADM;A;LOC;SIG;POT\nARG;ADD;Libres;PDL09;{MARKUP}\n".encode()


def stored(office):
    with office.open() as desk, desk.database.read() as session:
        return list(session.connection().connection.iterdump())


def test_without_a_session_every_route_leads_to_signing_in(office, open_console):
    office.their_request()
    console, before = open_console(office, signed_in=False), stored(office)
    token = {"csrf": console.csrf()}
    for method, path in ROUTES:
        if path not in PUBLIC:
            answer = console.browser.request(method, filled(path), data=token)
            assert answer.url.path == "/sign-in", (method, path)
    assert stored(office) == before


def test_without_its_own_csrf_token_every_post_is_refused(office, open_console):
    office.their_request()
    console = open_console(office)
    others, before = console.another_browser().signed_in().csrf(), stored(office)
    for path in (path for method, path in ROUTES if method == "POST"):
        for fields in ({}, {"csrf": others}):
            assert console.browser.post(filled(path), data=fields).status_code == 403, path
    assert stored(office) == before


@pytest.mark.parametrize("odd", ["0", "99999999999999999999", "%00", "%F0%9F%93%A1", "-1"])
def test_an_odd_address_is_answered_and_is_no_fault_of_the_server(any_office, open_console, odd):
    any_office.their_request()
    console = open_console(any_office)
    names = ("q", "page", "old", "new", "operator", "entry", "again", "key", "next", "done")
    query = "&".join(f"{name}={odd}" for name in names)
    for path in (path for method, path in ROUTES if method == "GET" and "dossier" not in path):
        for url in (re.sub(r"{(?!verb|suffix)\w+}", odd, path), path.replace("{suffix}", "kml")):
            assert console.get(f"{filled(url)}?{query}").status_code < 500, url


@pytest.fixture
def marked(office):
    """A desk with markup in every text that comes from outside."""
    texts = dict.fromkeys(("LOC", "SIG", "NOM"), MARKUP)
    file = (f"{MARKUP}.html", MARKUP.encode())
    office.do("directory", "add", MARKUP, "--country", "URG", "--email", "a@marcas.example")
    (office.folder / "ours.xlsx").write_bytes(our_form(**texts)[1])
    office.do("stations", "import", office.folder / "ours.xlsx")
    first = office.receive(PAMPA, MARKUP, MARKUP, files=[their_form(**texts), file])
    answering = {"answering": first.the("acknowledgement")}
    office.receive(PAMPA, MARKUP, files=[their_form(**texts, POT=20)], **answering)
    office.receive(PAMPA, MARKUP, MARKUP, **answering)
    office.receive("alguien@otro.example", MARKUP, MARKUP, files=[file])
    office.receive(ADMINISTRATION, f"{CASE} {MARKUP}", MARKUP)
    office.receive(STAFF, MARKUP, files=[faulty_form()])
    office.do("case", "note", CASE, "--words", MARKUP)
    office.configure("[policy]\nreview = true")
    office.do("case", "ask", CASE, "--words", MARKUP)
    office.run()
    return office


@pytest.mark.parametrize("language", ["es", "pt"])
def test_every_link_works_changes_nothing_and_shows_markup_as_text(marked, open_console, language):
    console = open_console(marked)
    console.browser.cookies.set("coordbot_language", language)
    before, seen, shown = stored(marked), set(), set()
    waiting = {"/", f"/cases?q={MARKUP}", f"/mail?q={MARKUP}", f"/stations?q={MARKUP}"}
    waiting |= {f"/cases/{CASE}/do/{verb}?words={MARKUP}" for verb in Verb}
    while waiting:
        seen.add(url := waiting.pop())
        answer = console.get(url)
        assert answer.status_code == 200, url
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
        if not answer.headers["Content-Type"].startswith("text/html"):
            kind = answer.headers["Content-Type"], answer.headers["Content-Disposition"][:6]
            assert kind[1] == "attach" or kind == ("application/pdf", "inline"), url
            continue
        assert "<i x" not in answer.text, url
        assert not re.search(r'(?:src|href|action)="(?![/?])', answer.text), url
        if MARKUP in text_of(answer):
            shown.add(urlsplit(url).path.split("/")[1])
        waiting |= set(map(unescape, re.findall(r'<a [^>]*href="(/[^"]*)"', answer.text))) - seen
    assert shown >= {"", "cases", "mail", "letters", "stations", "directory"}
    assert stored(marked) == before


def test_markup_stays_text_in_what_a_post_shows(marked, open_console):
    console, form = open_console(marked), our_form(SIG=MARKUP, LOC=MARKUP)
    pages = [
        console.submit(f"/cases/{CASE}/do/oppose", words=MARKUP),
        console.submit("/mail/4/do/assign", refs=MARKUP),
        console.submit("/try", [("files", form)]),
        console.submit("/try", [("files", faulty_form())]),
        console.post("/stations/audit"),
        console.another_browser().post("/sign-in", address=MARKUP),
    ]
    for page in pages:
        assert "<i x" not in page.text.lower()
        assert "&lt;i x" in page.text.lower(), text_of(page)


def test_an_upload_has_the_limit_that_mail_has(office, open_console):
    answer = open_console(office).post("/try", [("files", ("a.xlsx", bytes(MAX_MAIL_BYTES + 1)))])
    assert answer.status_code == 413
    assert f"superan los {MAX_MAIL_BYTES // 2**20} MB" in text_of(answer)
