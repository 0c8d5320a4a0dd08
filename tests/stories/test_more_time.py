"""The requester may give longer. Our own period moves only with their agreement (4.4.4)."""

from tests.stories.sides import day


def test_they_are_given_longer_by_letter_and_nothing_lapses_before(side):
    side.asks_and_is_acknowledged()
    letter = side.on(20).order("extend", "--until", day(50)).the("extension")
    assert side.their_date(50) in letter.pdf_text
    assert side.on(44).run() == []
    assert side.their_date(50) in side.on(45).run().the("reminder").text
    assert side.on(50).run() == []
    assert "prorrogado" in side.on(51).run().the("result-notice").text


def test_a_request_that_is_not_acknowledged_is_reiterated_only_after_the_new_day(side):
    side.asks()
    side.on(5).order("extend", "--until", day(25))
    assert side.on(25).run() == []
    assert side.on(26).run().kinds == ["reiteration"]


def test_a_yes_to_more_time_is_no_agreement_to_the_request(side):
    side.asks_and_is_acknowledged()
    letter = side.order("extend", "--until", day(50)).the("extension")
    assert side.answer(letter, side.for_them("De acuerdo", "De acordo")).kinds == ["staff-decision"]
    assert side.states() == ["acknowledged"]


def test_our_own_period_moves_only_with_their_agreement_on_record(side):
    side.is_asked()
    assert "our own" in side.refusal("extend", "--until", day(50))
    letter = side.on(10).order("ask-time", "--until", day(50)).the("extension-request")
    question = side.answer(letter, side.for_them("De acuerdo", "De acordo")).the("staff-decision")
    assert side.due() == 30
    side.press(question, "word=extension")
    assert side.due() == 50


def test_two_desks_agree_on_the_new_day(side, other_side):
    other_side.drop(
        side.drop(other_side.asks().the("request").raw).run().the("acknowledgement").raw
    )
    asking = side.order("ask-time", "--until", day(50)).the("extension-request")
    question = other_side.drop(asking.raw).run().the("staff-decision")
    side.drop(other_side.press(question, "[extend").the("extension").raw).run()
    assert side.due() == other_side.due() == 50


def test_time_that_was_given_by_phone_undoes_our_tacit_consent(side):
    side.is_asked()
    side.on(31).run()
    side.on(32).order("record", "extension", "--until", day(50), "--on", day(29))
    assert (side.states(), side.due()) == (["awaiting-decision"], 50)


def test_staff_are_reminded_of_the_days_to_settle_and_can_put_off_the_intervention(side):
    side.is_asked()
    side.order("oppose")
    assert side.on(11).run() == []
    reminder = side.on(12).run().the("staff-reminder")
    assert side.date(15) in reminder.text
    assert side.press(reminder, "[extend", words=f"{day(40):%d/%m/%Y}").the("extension")
    assert side.on(16).run() == []
    assert "prorrogado" in side.on(41).run().the("intervention-request").text


def test_a_day_that_gives_nothing_or_is_a_slip_is_refused(side):
    side.asks_and_is_acknowledged()
    assert "1 April 2026" in side.refusal("extend", "--until", day(30))
    assert "beyond" in side.refusal("extend", "--until", "2062-04-20")
    side.order("record", "return")
    assert "No period" in side.refusal("extend", "--until", day(50))


def test_no_silence_is_reported_while_they_hold_an_extension_that_was_corrected_away(side):
    side.asks_and_is_acknowledged()
    side.on(5).order("extend", "--until", "2026-04-21")
    sent = side.on(35).order("correct", side.entry("time-given"))
    assert [mail.kind for mail in sent if side.staff not in mail.to] == []
