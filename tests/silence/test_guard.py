"""No silence is reported until every mail that touches the consultation is accounted for."""

import pytest
from pypdf import PdfReader

from tests.desks import CASE, PAMPA, STAFF, their_form, write_mail
from tests.silence.people import (
    GROUP,
    OPPOSITION,
    pdf_letter,
    reminders_in,
    reply,
    state_of,
    stored_mail,
    told_the_administration,
)

SECOND = "RIB-2026-0002"
ELSEWHERE = {"LAT": -29.72, "SIG": "PDL02"}
WAYS = {
    "a PDF in a fresh mail": lambda _: write_mail(PAMPA, "Ofício", files=[pdf_letter(OPPOSITION)]),
    "from a subdomain": lambda request: write_mail(
        "ana@regulatorio.pampa.example", "Re:", "OPOSIÇÃO", answering=request
    ),
    "through our group": lambda request: stored_mail("group-drops-prose-opposition", request),
    "with a null Return-Path": lambda request: stored_mail("null-return-path-opposition", request),
    "Exchange's stand-in": lambda _: write_mail(
        "Microsoft Exchange Server", "Retrieval using the IMAP4 protocol failed for message 7"
    ),
    "a lawyer who names the station": lambda _: write_mail(
        "ana@advogados.example", "Estação PDL-01", "Nossa cliente não autoriza."
    ),
    "a lawyer whose PDF names the case": lambda _: write_mail(
        "ana@advogados.example", "Ofício", files=[pdf_letter(f"Processo {CASE}: não.")]
    ),
    "a group that names them only in a header": lambda _: write_mail(
        GROUP, "Resposta", "Vejam isto.", X_Original_Sender=PAMPA, Precedence="list"
    ),
    "marked as automatic, with a document": lambda request: write_mail(
        PAMPA,
        "Resposta automática",
        files=[pdf_letter("Somos contra.")],
        answering=request,
        Auto_Submitted="auto-replied",
    ),
    "forwarded by staff": lambda _: write_mail(
        STAFF, "RV: Resposta", f"---------- Forwarded message ---------\nFrom: {PAMPA}\n\nNão."
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_timely_opposition_is_a_question_and_then_an_opposition(office, way):
    request = office.acknowledged_request()
    office.on(29).drop(WAYS[way](request)).run()
    question = office.on(31).run().the("staff-decision")
    assert "correo-3.eml" in question.files
    assert told_the_administration(office) == ["start-notice"]

    office.on(33).press(question, "[classify", "word=opposition")
    assert state_of(office, CASE) == "opposed"
    assert told_the_administration(office) == ["start-notice", "dispute-notice"]


def test_unplaced_mail_holds_the_silence_notice_but_not_the_reiteration(office):
    office.our_request()
    office.on(5).receive("ana@regulatorio.pampa.example", "Assunto", "Vamos ver.")
    assert office.on(11).run().to(PAMPA).kinds == ["reiteration"]
    question = office.on(19).run().the("staff-decision")
    assert told_the_administration(office) == ["start-notice"]
    assert "silence-notice" in office.on(20).press(question, "word=unrelated").kinds


def test_staff_are_reminded_each_week_with_the_buttons(office):
    office.acknowledged_request()
    office.on(29).receive(PAMPA, "Assunto", "Vamos ver.", Return_Path="<>")
    office.on(31).run()
    reminders = {day: reminders_in(office.on(day).run()) for day in (37, 38, 44, 45)}
    assert [day for day, sent in reminders.items() if sent] == [38, 45]
    office.press(reminders[45][0], "word=agreement")
    assert office.states() == ["agreed"]


def add_harmless_mail(office, request):
    away = {"answering": request, "Auto_Submitted": "auto-replied"}
    office.drop(write_mail(PAMPA, "Resposta automática: pedido", "Estou de férias.", **away))
    office.drop(stored_mail("subject-tag-out-of-office", request))
    office.drop(write_mail("news@loja.example", "Ofertas", "Compre já", List_Id="<l.example>"))
    office.drop(write_mail("x@spam.example", "Invoice", files=[pdf_letter("Pay now")]))
    office.drop(write_mail(PAMPA, "ESTADO")).run()


def test_a_clean_mailbox_keeps_the_days_of_4_3_3(office):
    add_harmless_mail(office.on(0), office.our_request())
    assert office.on(10).run().to(PAMPA) == []
    assert "reiteration" in office.on(11).run().kinds
    assert "silence-notice" not in office.on(18).run().kinds
    assert "silence-notice" in office.on(19).run().kinds


def test_a_clean_mailbox_ends_in_tacit_agreement_on_day_31(office):
    add_harmless_mail(office, office.acknowledged_request())
    office.on(5).their_request()
    assert "result-notice" not in office.on(30).run().kinds
    office.on(31).run()
    assert state_of(office, CASE) == "tacit"


def test_at_a_public_provider_only_the_very_address_counts(office):
    office.settings.write_text(office.settings.read_text().replace(PAMPA, "pampa@gmail.example"))
    office.our_request()
    office.receive("somebody.else@gmail.example", "Oferta", "Compre")
    office.on(11).run()
    assert "silence-notice" in office.on(19).run().kinds


def test_an_opposition_in_one_case_does_not_hold_another(office):
    office.acknowledged_request()
    reply(office, office.acknowledged_request(**ELSEWHERE), "OPOSIÇÃO\nO setor interfere.")
    office.on(31).run()
    assert (state_of(office, CASE), state_of(office, SECOND)) == ("tacit", "mediation")


@pytest.mark.parametrize("words", ["Vale para ambos os pedidos.", "E também a PDL01.", CASE])
def test_an_opposition_that_reaches_beyond_its_thread_holds_the_other_case(office, words):
    office.acknowledged_request()
    reply(office, office.acknowledged_request(**ELSEWHERE), f"OPOSIÇÃO\n{words}")
    office.on(31).run()
    assert "tacit" not in office.states()


def test_one_mail_is_assigned_to_several_cases_by_mail(office):
    office.acknowledged_request()
    office.acknowledged_request(**ELSEWHERE)
    held = office.on(20).receive(PAMPA, "Resposta", OPPOSITION).the("staff-decision")
    office.press(held, "[assign", "word=opposition", f"case={CASE}", words=SECOND)
    office.run()
    assert office.states() == ["opposed", "opposed"]


def test_one_mail_is_assigned_to_several_cases_from_the_command_line(office):
    office.acknowledged_request()
    office.acknowledged_request(**ELSEWHERE)
    office.on(20).receive(PAMPA, "Resposta", OPPOSITION)
    office.on(35).do("mail", "assign", 5, CASE, SECOND, "--as", "opposition")
    office.run()
    assert office.states() == ["opposed", "opposed"]


def test_discarding_a_mail_answers_the_question_in_every_case(office):
    office.acknowledged_request()
    office.acknowledged_request(**ELSEWHERE)
    office.on(20).receive(PAMPA, "Boas festas", "Feliz Páscoa!")
    questions = [mail for mail in office.on(31).run() if "correo-5.eml" in mail.files]
    assert len(questions) == 2
    office.press(questions[0], "[discard")
    assert office.states() == ["tacit", "tacit"]


def test_we_do_not_concede_while_a_colleagues_revised_form_is_held(office):
    office.configure("[policy]\nsafeguard = false")
    acknowledgement = office.their_request().the("acknowledgement")
    colleague = "joao@engenharia.pampa.example"
    reply(office.on(20), acknowledgement, "Segue.", colleague, files=[their_form(POT=40)])
    office.on(31).run()
    assert "tacit" not in office.states()


def test_a_colleagues_words_never_become_the_operators_grounds(office):
    request = office.acknowledged_request()
    text = f"Son unos pesados.\n\n---------- Forwarded message ---------\nFrom: {PAMPA}\n\nNão."
    office.on(29).receive(STAFF, f"RV: {request.message['Subject']}", text)
    sent = office.press(office.on(31).run().the("staff-decision"), "word=opposition")
    assert "pesados" not in sent.the("dispute-notice").pdf_text


def test_the_dossier_says_why_each_mail_was_set_aside(office, tmp_path):
    add_harmless_mail(office, office.acknowledged_request())
    office.on(9).receive("ana@rh.pampa.example", "Convite <b>", "Venha à festa.")
    office.press(office.on(31).run().the("staff-decision"), "word=unrelated")
    office.do("case", "dossier", CASE, "--out", tmp_path / "dossier")
    pages = PdfReader(next(tmp_path.glob("dossier/**/cronologia.pdf"))).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert text.count("Es una respuesta automática") == 2
    assert (
        "«Convite <b>». Se examinó porque lleva una dirección de la organización del prestador."
        in text
    )
    assert "El personal lo revisó" in text
    assert "loja.example" not in text


def test_a_gateways_banner_hides_no_keyword(office):
    office.drop(stored_mail("banner-hides-keyword", office.acknowledged_request())).run()
    assert office.states() == ["opposed"]


def test_a_gateways_tag_does_not_turn_a_check_into_a_request(office):
    assert office.drop(stored_mail("subject-tag-verificar-operator")).run().kinds == [
        "verification"
    ]


@pytest.mark.parametrize("text", ["Recebido, obrigado.", "Prezados,\n\nRECEBIDO\n\nAtt.\nAna"])
def test_a_polite_acknowledgement_needs_no_person(office, text):
    assert reply(office, office.our_request(), text).to(STAFF) == []
    office.on(31).run()
    assert office.states() == ["tacit"]


@pytest.mark.parametrize("rest", ["Excluyendo Uruguaiana Centro", "Salvo Libres", "Hasta Marzo"])
def test_a_short_line_under_their_agreement_may_be_a_condition(office, rest):
    sent = reply(office, office.our_request(), f"DE ACUERDO\n{rest}")
    assert sent.kinds == ["staff-decision"]
    assert office.states() == ["acknowledged"]
