"""Our administration writes back (1.4)."""

import pytest

from bot.worker.intake.file_numbers import file_numbers
from tests.stories.sides import day

NUMBERS = {"es": "EX-2026-01234567-APN-DNPYC#ENACOM", "pt": "53500.012345/2026-11"}


def writes(side, subject="Consulta", text="Informen el estado del trámite.", **options):
    return side.receive(side.administration, subject, text, **options)


def waiting(side):
    return side.json("administration", "list")


def test_its_mail_reaches_staff_at_once_and_is_answered_by_numbered_letter(side):
    side.receive("alguien@otro.example", "Hola")  # which starts the quiet hours of held mail
    told = writes(side).the("staff-decision")
    assert side.pick("ENACOM", "Anatel") in told.message["Subject"]
    assert "Informen el estado del trámite." in told.text
    letter = side.on(2).press(told, "[answer", words="Sigue en estudio.").the("answer")
    assert letter.to == side.administration
    assert letter.header("Number") in letter.pdf_text
    assert side.date(0) in letter.pdf_text
    assert "Sigue en estudio." in letter.pdf_text
    assert waiting(side) == []


def test_a_deadline_is_kept_until_the_answer_has_left(side):
    notice = side.is_asked().the("start-notice")
    told = side.answer(notice, "Remitan el estudio.", side.administration).the("staff-decision")
    side.press(told, "[deadline", words=f"{day(10):%d/%m/%Y}")
    assert side.due() == 10
    assert side.on(6).run() == []
    sent = side.on(7).run(digests=True)
    assert side.date(10) in sent.the("staff-reminder").text
    assert side.pick("Responder a ENACOM", "Responder à Anatel") in side.do("digest")
    assert side.on(8).run() == []
    side.do("administration", "answer", waiting(side)[0]["id"], "--words", "Se adjunta.")
    assert side.due() == 10
    assert side.run().the("answer").header("Case") == side.ref
    assert side.due() == 30


def test_an_answer_whose_words_are_in_doubt_is_shown_to_staff_first(side):
    subject, body = writes(side).the("staff-decision").button("[answer")
    sent = side.receive(side.staff, subject, f"Juan, ¿qué les decimos?\n{body}")
    assert "answer" not in sent.kinds
    assert side.on(1).press(sent.the("staff-decision"), "[release").the("answer")


def test_its_file_number_goes_on_our_later_letters_and_finds_the_case(side):
    number, notice = NUMBERS[side.language], side.is_asked().the("start-notice")
    side.answer(notice, f"Ingresó como {number}.", side.administration)
    assert writes(side, number).the("staff-decision").header("Case") == side.ref
    result = side.order("agree").the("result-notice")
    assert number in result.message["Subject"]
    assert number in result.pdf_text


def test_a_form_that_it_relays_opens_a_case_for_the_forms_operator(side):
    sent = writes(side, files=[side.form()])
    assert sent.the("acknowledgement").to == side.them
    assert list(side.json("cases")[0]["parties"]) == [side.their_name]


def test_its_status_enquiry_is_answered_without_our_own_business(side):
    side.is_asked()
    status = writes(side, side.pick("ESTADO", "SITUAÇÃO"), "").the("status")
    assert status.to == side.administration
    assert side.ref in status.text
    assert side.date(30) in status.text
    assert side.pick("Pendiente de decisión", "decisão") not in status.text
    assert waiting(side) == []


def test_an_officers_own_address_is_the_administration_and_a_forgery_is_not(side):
    officer = f"ana@{side.administration.partition('@')[2]}"
    side.receive(officer, "Consulta", "Hola")
    side.configure(sender_check="dmarc")
    side.receive(side.administration, "Pedido", files=[side.form()])
    assert [each["sender"] for each in waiting(side)] == [officer]
    assert (side.held(), side.states()) == (["unverified"], [])


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Ref.: EX-2026-01234567- -APN-DNPYC#ENACOM", ["EX-2026-01234567- -APN-DNPYC#ENACOM"]),
        ("Processo SEI nº 53500.012345/2026-11.", ["53500.012345/2026-11"]),
        ("Expediente N° 1234/2026, en trámite", ["1234/2026"]),
        ("Expte. 2026-2-9-0000123", ["2026-2-9-0000123"]),
        ("Expediente RIB-2026-0001, nota RIB/2026/00002", []),
        ("El expediente sigue abierto desde 2025", []),
    ],
)
def test_a_file_number_is_told_from_our_own_references(text, found):
    assert file_numbers(text) == found
