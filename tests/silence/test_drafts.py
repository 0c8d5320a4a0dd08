"""Nothing binding leaves on a guess: a doubtful order comes back as the very letter."""

import pytest

from bot.letters.parts.commands import START
from tests.desks import CASE, DESK, PAMPA, STAFF, their_form, typed_into
from tests.paths import FORMS
from tests.silence.people import pdf_letter, staff_reply

BANNER = "ATENCIÓN: este correo viene de fuera de la empresa. No abra enlaces."
CHAT = "Juan, no le digas a Pampa que vamos a mudar la antena."
CONDITION = "Con 4° de tilt como mínimo."


@pytest.fixture
def decision(office):
    return office.their_request().the("staff-decision")


@pytest.fixture
def conflict(office):
    office.do("stations", "import", FORMS / "register-es.xlsx")
    return office.their_request().the("staff-decision")


def test_a_copy_of_a_mail_to_the_boss_is_no_order(office, decision):
    sent = staff_reply(office, decision, "De acuerdo.", To="jefa@ribera.example", Cc=DESK)
    assert "«Para»" in sent.the("staff-alert").text
    assert office.states() == ["awaiting-decision"]


def test_a_copy_of_our_form_asks_nobody(office):
    files = [their_form(ADM="ARG", LAT=-29.7125, LON=-57.0877, EM=DESK)]
    sent = office.receive(STAFF, "¿Lo mando?", files=files, To="jefa@ribera.example", Cc=DESK)
    assert (sent.to(PAMPA), office.held()) == ([], ["copied"])


@pytest.mark.parametrize("text", ["DE ACUERDO", "Hola:\n\nDe acuerdo, gracias.\n\nSaludos,\nAna"])
def test_a_keyword_with_only_courtesy_acts_at_once(office, decision, text):
    assert staff_reply(office, decision, text).the("agreement").header("Words") is None


@pytest.mark.parametrize("rest", [CHAT, "Excluyendo Uruguaiana Centro", "El lunes, Juan dijo"])
def test_other_words_come_back_as_the_letter_and_nothing_leaves(office, decision, rest):
    sent = staff_reply(office, decision, f"DE ACUERDO\n{rest}")
    assert sent.kinds == ["staff-confirmation"]
    assert rest in sent[0].pdf_text
    assert office.states() == ["awaiting-decision"]


def test_the_confirmed_letter_is_the_one_that_was_shown(office, decision):
    (draft,) = staff_reply(office, decision, f"DE ACUERDO\n{CONDITION}")
    letter = office.press(draft, "[confirm", words=CHAT).the("agreement")
    assert letter.pdf_text.replace(letter.header("Number"), "[MINUTA]") == draft.pdf_text


def test_a_draft_is_confirmed_without_its_words(office, decision):
    (draft,) = staff_reply(office, decision, f"DE ACUERDO\n{CHAT}")
    sent = office.press(draft, "[confirm", "bare=1")
    assert office.states() == ["agreed"]
    assert not any("Juan" in mail.text for mail in sent)


def test_a_discarded_draft_cannot_be_confirmed(office, decision):
    (draft,) = staff_reply(office, decision, f"DE ACUERDO\n{CHAT}")
    office.press(draft, "[discard-draft")
    assert "ya no está pendiente" in office.press(draft, "[confirm").the("staff-alert").text
    assert office.states() == ["awaiting-decision"]


def test_a_draft_agreement_does_not_outlive_its_form(office, decision):
    (draft,) = staff_reply(office, decision, f"DE ACUERDO\n{CONDITION}")
    office.receive(PAMPA, CASE, files=[their_form(POT=40)])
    assert "agreement" not in office.press(draft, "[confirm").kinds


def test_de_acuerdo_under_a_draft_opposition_decides_nothing(office, decision):
    (draft,) = staff_reply(office, decision, f"OPOSICIÓN\n{CHAT}")
    assert staff_reply(office, draft, "De acuerdo").kinds == ["staff-alert"]


def test_a_reply_does_not_agree_against_the_study_unseen(office, conflict):
    (draft,) = staff_reply(office, conflict, "DE ACUERDO")
    assert "el estudio encontró conflictos" in draft.text
    assert "opposition" in office.on(28).run().kinds


def test_the_safeguard_sends_an_unconfirmed_opposition_without_its_words(office, decision):
    staff_reply(office, decision, f"OPOSICIÓN\n{CHAT}", files=[pdf_letter("Interno")])
    opposition = office.on(28).run().the("opposition")
    assert "Juan" not in opposition.pdf_text
    assert "oficio.pdf" not in opposition.files


@pytest.mark.parametrize("words", ["", CONDITION])
def test_a_banner_above_a_buttons_marks_is_no_condition(office, decision, words):
    subject, body = decision.button("[agree")
    sent = office.receive(STAFF, f"[EXTERNO] {subject}", f"{BANNER}\n\n{typed_into(body, words)}")
    assert sent.the("agreement").header("Words") == (words or None)


def test_words_typed_above_the_marks_are_neither_sent_nor_dropped(office, decision):
    subject, body = decision.button("[agree")
    (draft,) = office.receive(STAFF, subject, f"{CONDITION}\n{body}")
    assert CONDITION in draft.pdf_text


@pytest.mark.parametrize(("typed", "words"), [("", None), (BANNER, None), (CONDITION, CONDITION)])
def test_a_button_with_only_the_closing_mark_keeps_working(office, decision, typed, words):
    subject, body = decision.button("[agree")
    sent = office.receive(STAFF, subject, f"{typed}\n{body.replace(START, '')}")
    assert sent.the("agreement").header("Words") == words


def typed_order(decision, order):
    return decision.button("[agree")[0].replace("[agree", f"[{order}")


def test_a_typed_order_that_no_button_offers_is_shown_as_a_draft_too(office, decision):
    sent = office.receive(STAFF, typed_order(decision, "record word=opposition"), CHAT)
    office.press(sent.the("staff-confirmation"), "[confirm", "bare=1")
    assert office.states() == ["opposed"]


def test_a_typed_note_needs_no_confirming(office, decision):
    assert office.receive(STAFF, typed_order(decision, "note"), CHAT).kinds == ["staff-alert"]
    assert CHAT in office.do("case", "show", CASE)


def test_a_desk_may_have_every_order_confirmed(office, decision):
    office.configure('[policy]\nconfirm = "always"')
    assert office.press(decision, "[agree").kinds == ["staff-confirmation"]
    office.do("case", "confirm", CASE)
    assert office.states() == ["agreed"]


def test_a_desk_may_have_none_confirmed(office, decision):
    office.configure('[policy]\nconfirm = "never"')
    assert "agreement" in staff_reply(office, decision, f"DE ACUERDO\n{CONDITION}").kinds
