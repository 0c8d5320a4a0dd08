"""A week's work in the console."""

import io
import zipfile
from datetime import timedelta

import pytest
from pypdf import PdfReader

from bot.app.commands.verbs import VERBS
from bot.procedure import Verb
from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, our_form, their_form
from tests.web.console import text_of
from tests.web.test_every_route import stored

DO = f"/cases/{CASE}/do"


@pytest.fixture
def console(office, open_console):
    office.their_request()
    return open_console(office)


def test_every_verb_of_a_case_is_offered():
    assert set(VERBS) == set(Verb)


def test_the_letter_that_is_shown_is_the_one_that_leaves(any_office, open_console):
    any_office.their_request()
    console, before = open_console(any_office), any_office.json("case", "show", CASE)
    attached = [("attach", ("medición.txt", b"-71 dBm"))]
    preview = console.submit(f"{DO}/oppose", attached, words="Medimos -71 dBm en la costanera.")
    pdf = PdfReader(io.BytesIO(console.get(f"{preview.url.path}/0/0").content))
    assert (any_office.run(), any_office.json("case", "show", CASE)) == ([], before)
    console.send(preview)
    letter = any_office.run().the("opposition")
    assert letter.pdf_text == " ".join(" ".join(p.extract_text() for p in pdf.pages).split())
    assert letter.files["medición.txt"] == b"-71 dBm"
    assert STAFF in [entry["actor"] for entry in any_office.json("case", "show", CASE)["timeline"]]


def test_a_second_click_sends_nothing(console):
    preview = console.submit(f"{DO}/ask", words="¿Qué antena?")
    console.send(preview)
    assert console.send(preview).status_code == 410
    assert console.office.run().to(PAMPA).kinds == ["information-request"]


def test_a_preview_is_for_the_person_who_asked_for_it(console):
    console.office.configure(staff=[STAFF, "otra@ribera.example"])
    preview = console.submit(f"{DO}/agree")
    assert (
        console.another_browser().signed_in("otra@ribera.example").send(preview).status_code == 410
    )


def test_an_action_is_refused_if_the_form_changed_since_its_page_was_drawn(console):
    office = console.office
    preview = console.submit(f"{DO}/agree", words="Hasta 20 dBW.")
    office.receive(PAMPA, CASE, files=[their_form(POT=31)])
    for refused in (console.send(preview), console.post(f"{DO}/agree", versions=1, words="Hasta")):
        assert refused.status_code == 409
        assert "otra versión del formulario" in text_of(refused)
    assert "Hasta" in text_of(refused)
    assert "agreement" not in office.run().kinds


def test_a_letter_is_not_sent_if_the_case_changed_since_it_was_shown(console):
    preview = console.submit(f"{DO}/agree")
    console.office.do("case", "oppose", CASE, "--words", "Interfiere.")
    assert console.send(preview).status_code == 409
    assert "agreement" not in console.office.run().kinds


def test_bad_input_is_explained_in_the_pages_language_and_what_was_typed_is_kept(
    side, open_console
):
    side.is_asked()
    console, before = open_console(side), side.json("case", "show", side.ref)
    path = f"/cases/{side.ref}/do/note"
    for day, why in (
        ("31/02/2026", side.pick("Escriba una fecha", "Digite uma data")),
        ("2026-04-01", side.pick("futur", "futur")),
    ):
        answer = console.submit(path, words="Llamó por la tarde.", on=day)
        assert "Llamó por la tarde." in text_of(answer)
        assert why in text_of(answer)
    assert side.json("case", "show", side.ref) == before


def test_going_back_from_a_letter_keeps_what_was_typed(console):
    key = console.submit(f"{DO}/ask", words="¿Qué antena?").url.path.split("/")[-1]
    assert "¿Qué antena?" in console.text(f"{DO}/ask?again={key}")


def test_a_call_is_recorded_and_then_corrected(office, open_console):
    office.our_request()
    console = open_console(office.on(3))
    console.submit(f"{DO}/record", what="acknowledgement", on="2026-03-04")
    assert office.due() == 32  # 4.4.6: 30 days from the acknowledgement on day 2
    heard = [
        e["entry"] for e in office.json("case", "show", CASE)["timeline"] if e["type"] == "heard"
    ]
    assert "sin efecto" in text_of(console.submit(f"{DO}/correct", entry=heard[0]))
    assert office.states() == ["requested"]


def test_a_tried_form_stores_nothing_until_it_is_sent_as_a_request(office, open_console):
    console = open_console(office)
    before = stored(office)
    tried = console.submit("/try", [("files", our_form())])
    preview = console.post(tried.url.path.replace("jobs", "try"))
    assert PAMPA in text_of(preview)
    assert stored(office) == before
    assert console.send(preview).url.path == f"/cases/{CASE}"
    assert office.run().the("request").to == PAMPA


def test_admitting_a_held_form_shows_the_acknowledgement_first(office, open_console):
    office.receive("joao@particular.example", "Pedido", files=[their_form()])
    console = open_console(office)
    preview = console.submit("/mail/1/do/admit", operator="Pampa Celular Ltda.")
    assert office.held() == ["stranger"]
    console.send(preview)
    assert office.run().the("acknowledgement").message["Subject"] in text_of(preview)


def test_a_letter_in_review_is_read_and_then_released_or_rejected(console):
    office = console.office
    office.configure("[policy]\nreview = true")
    for words, verb, sent in (
        ("Primera", "reject", []),
        ("Segunda", "release", ["information-request"]),
    ):
        console.send(console.submit(f"{DO}/ask", words=words))
        office.run()
        (letter,) = office.json("outbox", "list")
        assert words in console.text(f"/letters/{letter['id']}")
        console.post(f"/letters/{letter['id']}/{verb}")
        assert office.run().to(PAMPA).kinds == sent


def test_the_administration_is_answered(office, open_console):
    office.receive(ADMINISTRATION, "Consulta", "Informen el estado.")
    console = open_console(office)
    console.submit("/mail/1/do/deadline", until="2026-03-12")
    assert "12/03/2026" in console.text("/")
    console.send(console.submit("/mail/1/do/answer", words="Sigue en estudio."))
    assert "Sigue en estudio." in office.run().the("answer").text


def test_the_directory_is_edited(office, open_console):
    console, name = open_console(office), "Costa S.A."
    fields = {"name": name, "country": "URG", "bands": "1930-1945; 2110-2125"}
    assert console.submit("/directory/edit", **fields, email="costa").status_code == 422
    console.submit("/directory/edit", **fields, email="a@costa.example, b@costa.example")
    exported = console.get("/directory/export.xlsx").content
    assert name not in text_of(console.submit(f"/directory/remove?operator={name}"))
    page = console.submit("/directory/import", [("files", ("d.xlsx", exported))])
    assert "a@costa.example, b@costa.example 1930-1945, 2110-2125" in text_of(page)


@pytest.mark.parametrize(
    ("query", "is_found"),
    [
        ("q=uruguaiana", True),
        ("q=PAMPA uga01", True),
        ("q=2026-0001&showing=waiting&direction=incoming", True),
        ("q=rivera", False),
        ("showing=concluded", False),
        ("direction=outgoing", False),
    ],
)
def test_cases_are_found(console, query, is_found):
    assert (CASE in console.text(f"/cases?{query}")) == is_found


def test_today_puts_the_most_urgent_first(console):
    console.office.on(5).receive(PAMPA, "Outro", files=[their_form(SIG="UGA02", LAT=-29.76)])
    page = console.text("/")
    assert page.index("01/04/2026") < page.index(CASE) < page.index("06/04/2026")


def test_the_dossier_is_downloaded(console):
    dossier = zipfile.ZipFile(io.BytesIO(console.get(f"/cases/{CASE}/dossier.zip").content))
    assert "cronologia.pdf" in dossier.namelist()


def test_staff_mail_and_the_digest_link_to_the_case_and_letters_do_not(office):
    office.configure('[web]\npublic_url = "https://consola.ribera.example/"')
    sent, link = office.their_request(), f'href="https://consola.ribera.example/cases/{CASE}"'
    assert link in sent.the("staff-decision").html
    assert link in office.on(7).run(digests=True).the("digest").html
    assert not [mail for mail in sent if mail.to != STAFF and "consola." in mail.html]


def test_a_letter_that_was_shown_yesterday_is_not_sent(console, monkeypatch):
    preview = console.submit(f"{DO}/agree")
    tomorrow = console.desk.today() + timedelta(1)
    monkeypatch.setattr(type(console.desk), "today", lambda _: tomorrow)
    assert "No se envió nada" in text_of(console.send(preview))
    assert "agreement" not in console.office.run().kinds


def test_a_notice_that_an_action_sets_free_is_shown_first(office, open_console):
    office.acknowledged_request()
    office.on(28).receive("ana@pampa-celular.example", f"Re: {CASE}", "Nos opomos.")
    assert office.on(36).run().to(ADMINISTRATION) == []
    (held,) = office.json("mail", "list")
    console = open_console(office)
    preview = console.submit(f"/mail/{held['id']}/do/discard")
    assert ADMINISTRATION in text_of(preview)
    assert office.run().to(ADMINISTRATION) == []
    console.send(preview)
    assert office.run().to(ADMINISTRATION).kinds == ["result-notice"]


def test_a_letter_is_not_sent_to_other_addresses_than_were_shown(console):
    preview = console.submit(f"{DO}/ask", words="¿Qué antena?")
    address = ("--country", "B", "--email", "outro@pampa.example")
    console.office.do("directory", "add", "Pampa Celular Ltda.", *address)
    assert console.send(preview).status_code == 409


def test_of_two_people_who_answer_at_once_the_second_is_stopped(console):
    first, second = (console.submit(f"{DO}/ask", words=words) for words in ("¿Sí?", "¿No?"))
    assert [console.send(each).status_code for each in (first, second)] == [200, 409]


def test_going_back_from_a_letter_does_not_hide_a_revised_form(console):
    key = console.submit(f"{DO}/agree").url.path.rpartition("/")[2]
    console.office.receive(PAMPA, CASE, files=[their_form(POT=31)])
    assert console.submit(f"{DO}/agree?again={key}").status_code == 409


def test_a_discarded_mail_can_still_be_admitted(office, open_console):
    office.receive("nova@outra.example", "Pedido", files=[their_form()])
    office.do("mail", "discard", 1)
    assert "/mail/1/do/admit" in open_console(office).get("/mail/1").text


def test_the_outbox_says_by_when_a_letter_in_review_must_leave(office, open_console):
    office.configure("[policy]\nreview = true")
    office.receive(PAMPA, "Pedido", files=[their_form()])
    # Ten days from 2 March (4.3.1).
    assert "a más tardar el 12 de marzo" in open_console(office).text("/outbox")
