"""A letter that has left and stops being true is rectified, once staff confirm it."""

from tests.stories.sides import day


def confirm(side, sent):
    return side.press(next(mail for mail in sent if "%5Bconfirm" in mail.html), "[confirm")


def test_a_late_record_takes_back_the_result_from_everyone_who_got_it(side):
    side.asks_and_is_acknowledged()
    told = side.on(31).run()
    sent = side.on(35).order("record", "opposition", "--on", day(28))
    assert "rectification" not in sent.kinds
    sent = confirm(side, sent)
    for reader, kind in ((side.administration, "result-notice"), (side.them, "closing")):
        letter = sent.to(reader).the("rectification")
        assert told.the(kind).header("Number") in letter.pdf_text
    text = sent.to(side.administration).the("rectification").text
    assert side.date(28) in text
    assert side.pick("queda sin efecto", "fica sem efeito") in text
    assert side.on(36).run() == []


def test_a_reported_silence_is_taken_back_with_its_reiteration(side):
    side.asks()
    reiteration = side.on(11).run().the("reiteration")
    notice = side.on(19).run().the("silence-notice")
    sent = confirm(side, side.on(20).order("record", "acknowledgement", "--on", day(4)))
    assert notice.header("Number") in sent.to(side.administration).the("rectification").text
    theirs = sent.to(side.them).the("rectification").text
    assert reiteration.header("Number") in theirs
    assert side.their_date(34) in theirs


def test_a_corrected_date_amends_the_letters_that_state_it_each_time(side):
    acknowledgement = side.on(20).is_asked().the("acknowledgement")
    for received in (5, 7):
        sent = confirm(side, side.order("redate", "--on", day(received)))
        letter = sent.to(side.them).the("rectification")
        assert acknowledgement.header("Number") in letter.text
        assert side.their_date(received + 30) in letter.text
        assert letter.header("Takes-Back") is None


def test_what_merely_happens_afterwards_rectifies_nothing(side):
    side.asks()
    side.on(11).run()
    side.on(12).order("record", "opposition")
    side.on(28).run()
    side.on(30).order("record", "agreement", "--on", day(29))
    assert "staff-confirmation" not in side.sent.kinds


def test_a_draft_goes_when_the_letter_is_true_again(side):
    side.asks_and_is_acknowledged()
    side.on(31).run()
    side.do("case", "record", side.ref, "agreement", "--on", day(28))
    side.order("correct", side.entry("heard"))
    assert side.states() == ["tacit"]
    assert "No such draft" in side.refusal("confirm")


def test_another_desk_asks_its_staff_before_it_lets_an_agreement_go(side, other_side):
    side.drop(other_side.asks().the("request").raw).run()
    other_side.drop(side.order("agree").the("agreement").raw).run()
    sent = confirm(side, side.on(1).order("correct", side.entry("ended")))
    asked = other_side.on(1).drop(sent.to(side.them).the("rectification").raw).run()
    assert other_side.states() == ["agreed"]
    sent = confirm(other_side, other_side.press(asked.the("staff-decision"), "word=rectification"))
    assert sent.to(other_side.administration).the("rectification")
    assert (side.states(), other_side.states()) == (["awaiting-decision"], ["acknowledged"])


def test_staff_correct_any_letter_in_their_own_words(side):
    side.is_asked()
    number = side.order("inform", "--words", "40 m").the("information").header("Number")
    entry = side.entry("letter")
    assert "text" in side.refusal("rectify", "--entry", entry)
    text = side.order("rectify", "--entry", entry, "--words", "45 m").the("rectification").text
    assert number in text
    assert "45 m" in text
