"""What staff read about a case. Day 0 is 2 March 2026."""

import pytest

from bot.letters.parts.commands import ButtonCommand
from bot.procedure.terms import Direction
from tests.letters.shelf import CAST, TOKEN, commands, office_with, printed, verbs, written
from tests.procedure.paper import CHACO, PAMPA, Paper, form, incoming, outgoing, picture
from tests.samples import sector


def test_the_verdict_comes_with_both_drafts_the_study_and_its_buttons():
    paper = incoming(CAST.form(is_ours=False), verdict=None)
    paper.study("conflict", report="study")
    mail = written(paper, "staff-decision")
    assert commands(mail) == [
        ButtonCommand("agree", TOKEN, version=1),
        ButtonCommand("oppose", TOKEN),
        ButtonCommand("ask", TOKEN),
        ButtonCommand("oppose", TOKEN, version=1, some=1),
    ]
    assert "a más tardar el 1 de abril de 2026" in mail.text
    assert "presta su acuerdo" in mail.text
    assert "los conflictos se resolverían" in mail.text
    assert "coordbot case oppose RIB-2026-0001" in mail.text
    assert "Estudio de interferencia" in printed(mail)


@pytest.mark.parametrize(
    ("verdict", "safeguard", "promise", "letters"),
    [
        ("conflict", True, "se enviará automáticamente el 30 de marzo", ["opposition:safeguard"]),
        ("unknown", True, "el 30 de marzo de 2026 se enviará una reserva", ["reservation"]),
        ("clear", True, "el silencio equivaldrá a un acuerdo", []),
        ("conflict", False, "el silencio equivaldrá a un acuerdo", []),
    ],
)
def test_staff_are_told_what_the_desk_will_really_do(verdict, safeguard, promise, letters):
    paper = incoming(verdict=verdict, safeguard=safeguard)
    office = office_with(policy={"safeguard": safeguard})
    assert promise in written(paper, "staff-decision", office).text
    assert paper.run_until(30).get(28, [])[:1] == letters


def test_staff_get_the_earlier_of_two_dates_first_and_then_the_later():
    text = written(incoming(form(sector(A="MOD"))), "staff-decision").text
    assert text.index("17 de marzo de 2026 (numeral 4.4.7)") < text.index("1 de abril de 2026")


def test_a_reminder_counts_the_days_in_its_subject():
    paper = incoming()
    paper.run_until(27)
    mail = written(paper, "staff-reminder")
    assert "En 3 días vence" in mail.subject
    assert verbs(mail) == ["agree", "oppose", "ask", "ask-time"]


def test_a_picture_comes_with_its_mail_and_cannot_be_agreed_to_unseen():
    mail = written(incoming(picture(), verdict=None), "staff-decision", original=b"From: x\r\n")
    assert [(file.name, file.content) for file in mail.enclosures] == [
        ("correo-de-Pampa-Celular-Ltda.eml", b"From: x\r\n")
    ]
    assert verbs(mail) == ["accept", "dismiss", "oppose", "ask"]


def test_a_question_from_the_second_operator_is_answered_to_that_operator():
    paper = outgoing(asking=(PAMPA, CHACO))
    paper.hear("information-request", "¿Qué canales?", party=CHACO)
    inform, *readings, extend = commands(written(paper, "staff-decision"))
    assert inform == ButtonCommand("inform", TOKEN, party=2)
    assert extend == ButtonCommand("extend", TOKEN, party=2)
    assert [each.word for each in readings] == [
        "acknowledgement",
        "return",
        "agreement",
        "opposition",
        "other",
    ]
    assert {each.entry for each in readings} == {paper.last_entry("reply-held")}


def test_a_concluded_case_is_no_licence_and_names_the_country_left_out():
    paper = Paper(Direction.OUTGOING)
    paper.receive()
    paper.study("unknown", unrepresented=("PRG",))
    assert verbs(written(paper, "staff-alert:nobody-to-ask")) == ["restudy", "withdraw"]
    paper.hear("agreement")
    paper.order("resolve")
    text = written(paper, "staff-alert:concluded").text
    assert "no es una licencia" in text
    assert "ningún prestador de Paraguay" in text


def test_our_own_request_comes_with_its_screening_and_advice():
    paper = Paper(Direction.OUTGOING)
    paper.receive(CAST.form(is_ours=True))
    paper.study("unknown", screening="screening")
    mail = written(paper, "staff-alert:requested")
    assert "no superaría -102 dBm" in mail.text
    assert "Niveles en la línea de frontera" in printed(mail)
