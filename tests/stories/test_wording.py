"""Letters say no more than the Manual gives, or than the study shows."""

import pytest

from tests.silence.people import pdf_letter


def test_an_opposition_promises_nothing_and_admits_nothing(side):
    side.has_a_station_in_the_way()
    side.is_asked()
    text = side.order("oppose").the("opposition").pdf_text
    assert "4.4.12.2" not in text
    assert side.for_them("Prestaríamos", "Daríamos") not in text
    assert (
        side.for_them("reconocimiento de responsabilidad", "reconhecimento de responsabilidade")
        in text
    )


def test_a_reservation_does_not_claim_to_be_a_decision(side):
    side.is_asked()
    text = side.on(28).run().the("reservation").text
    assert "4.4.12" not in text
    assert "5.4.1, Nota 2" in text


def test_no_acknowledgement_rests_on_its_own_clauses_and_leaves_an_opposition_open(side):
    request = side.asks().the("request")
    side.on(11).run()
    sent = side.on(19).run()
    assert "4.3.3" in sent.the("result-notice").text
    assert all("4.4.9" not in mail.text for mail in sent)
    (mail,) = side.on(25).answer(request, side.for_them("OPOSICIÓN", "OPOSIÇÃO"))
    assert side.pick("deja abierta la cuestión", "deixa a questão em aberto") in mail.text
    assert mail.button("[reopen")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"CC": (750,)}, ("frecuencia nueva", "nova frequência")),
        ({"POT": 33}, ("aumenta el nivel", "aumenta o nível")),
    ],
)
def test_a_restart_gives_its_reason(side, change, reason):
    side.answer(side.asks(CC=(740,)).the("request"), side.for_them("ACUSE", "RECEBIDO"))
    revised = side.form(ours=True, **{"CC": (740,)} | change)
    text = side.receive(side.staff, side.ref, files=[revised]).the("request").text
    assert side.for_them(*reason) in text


def test_staff_are_told_that_less_power_restarts_nothing(side):
    side.asks_and_is_acknowledged()
    sent = side.receive(side.staff, side.ref, files=[side.form(ours=True, POT=20)])
    assert side.pick("no se reinician", "não são reiniciados") in sent.the("staff-alert").text


def test_staff_are_not_told_that_we_opposed_while_review_holds_the_letter(side):
    side.configure('[policy]\nreview = true\non_conflict = "oppose"')
    side.has_a_station_in_the_way()
    mail = side.is_asked().the("staff-alert")
    assert side.pick("Nos opusimos", "Apresentamos oposição") not in mail.text
    assert side.pick("Espera su aprobación", "Aguarda sua aprovação") in mail.message["Subject"]
    assert side.date(30) in mail.text


def test_a_dispute_notice_encloses_their_letter_and_staff_see_what_came(side):
    request, letter = side.asks().the("request"), pdf_letter("Canal 740.")
    question = side.answer(request, "", files=[letter]).the("staff-decision")
    assert letter[0] in question.text
    assert [name for name in question.files if side.their_name.split()[0] in name]
    assert (
        side.press(question, "word=opposition").the("dispute-notice").files[letter[0]] == letter[1]
    )


def test_their_conditions_are_led_in_to(side):
    side.asks()
    text = side.order("record", "agreement", "--words", "Tilt 4°.").the("result-notice").text
    assert (
        side.pick("condiciones (en su idioma original):", "condições (no idioma original):") in text
    )
