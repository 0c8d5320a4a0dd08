"""The JSON API."""

import base64

import pytest

from bot.mail import MAX_MAIL_BYTES
from bot.procedure import Verb
from tests.desks import CASE

CASES = "/api/v1/cases"


@pytest.fixture
def api(office, open_console):
    office.their_request()
    client = open_console(office, signed_in=False).browser
    client.headers["Authorization"] = f"Bearer {office.do('token', 'create', 'oss').strip()}"
    return client


def test_it_gives_the_json_of_the_command_line(api, office):
    assert api.get(CASES).json() == office.json("cases")
    assert api.get(f"{CASES}/{CASE}").json() == office.json("case", "show", CASE)


def test_an_order_sends_its_letter_and_the_history_names_the_token(api, office):
    file = {"name": "medida.txt", "content": base64.b64encode(b"-71").decode()}
    case = api.post(
        f"{CASES}/{CASE}/oppose", json={"words": "Interfiere.", "attach": [file]}
    ).json()
    assert case["state"] == "opposed"
    assert "oss (API)" in {e["actor"] for e in case["timeline"] if e["entry"] in case["added"]}
    letter = office.run().the("opposition")
    assert ("Interfiere." in letter.text, letter.files["medida.txt"]) == (True, b"-71")


def test_an_order_with_no_options_needs_no_body(api):
    assert api.post(f"{CASES}/{CASE}/agree").json()["state"] == "agreed"


def test_every_route_needs_a_token_and_a_session_is_none(api, office, open_console):
    office.do("token", "revoke", "oss")
    for client in (api, open_console(office).browser):
        answers = [client.get(CASES), client.get(f"{CASES}/{CASE}")]
        answers += [client.post(f"{CASES}/{CASE}/{verb}", json={}) for verb in Verb]
        assert {answer.status_code for answer in answers} == {401}


def test_a_read_only_token_gives_no_order(api, office):
    token = office.do("token", "create", "panel", "--read-only").strip()
    api.headers["Authorization"] = f"Bearer {token}"
    assert api.get(CASES).status_code == 200
    assert {api.post(f"{CASES}/{CASE}/{verb}", json={}).status_code for verb in Verb} == {403}
    assert [each["name"] for each in office.json("token", "list")] == ["oss", "panel"]


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("RIB-2026-0099/agree", "{}", 404),
        (f"{CASE}/shout", "{}", 404),
        (f"{CASE}/withdraw", "{}", 409),
        (f"{CASE}/agree", '{"form_version": 7}', 409),
        (f"{CASE}/agree", '{"word": "misspelt"}', 422),
        (f"{CASE}/agree", "{", 422),
        (f"{CASE}/agree", '{"attach": [{"name": "a.txt", "content": "!!!!"}]}', 422),
        (f"{CASE}/ask", "{}", 422),
        (f"{CASE}/ask", "", 422),
        (f"{CASE}/note", '{"words": "x", "on": "mañana"}', 422),
        (f"{CASE}/note", '{"words": "\\ud800"}', 422),
        pytest.param(f"{CASE}/note", " " * (MAX_MAIL_BYTES + 1), 413, id="too-large"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(api, office, path, body, status):
    before = office.json("case", "show", CASE)
    answer = api.post(f"{CASES}/{path}", content=body, headers={"Content-Type": "application/json"})
    assert (answer.status_code, set(answer.json())) == (status, {"reason", "detail"})
    assert office.json("case", "show", CASE) == before


def test_a_broken_body_with_no_token_is_refused_for_the_token(api):
    headers = {"Authorization": "Bearer x", "Content-Type": "application/json"}
    assert api.post(f"{CASES}/{CASE}/agree", content="{", headers=headers).status_code == 401


def test_the_schema_has_every_verb_and_no_page(api):
    paths = set(api.get("/api/v1/openapi.json").json()["paths"])
    verbs = {f"{CASES}/{{ref}}/{verb}" for verb in Verb}
    assert paths == {CASES, f"{CASES}/{{ref}}", "/healthz", *verbs}


def test_healthz_follows_the_status_command(office, open_console):
    office.run()
    for day, exit_code, status in ((0, 0, 200), (1, 1, 503)):
        answer = open_console(office.on(day), signed_in=False).get("/healthz")
        assert (office.cli("status").code, answer.status_code) == (exit_code, status)
