"""A letter that waits for review bears the day on which it leaves, and staff can reject it."""

import pytest


@pytest.fixture(autouse=True)
def _under_review(side):
    side.configure("[policy]\nreview = true")


def release(side):
    side.do("outbox", "release", "--all")
    return side.run()


def waiting(side):
    return {letter["kind"]: letter["id"] for letter in side.json("outbox", "list")}


def test_a_request_counts_their_days_from_the_day_that_it_leaves(side):
    side.asks()
    sent = release(side.on(12))
    request = sent.the("request").pdf_text
    assert side.their_date(12) in request
    assert side.their_date(22) in request
    assert side.date(12) in sent.the("start-notice").text
    assert side.date(0) not in sent.the("start-notice").text
    assert side.due() == 22


def test_our_period_counts_from_the_acknowledgement_that_left(side):
    side.is_asked()
    letter = release(side.on(4)).the("acknowledgement")
    assert side.their_date(34) in letter.text
    assert (letter.header("Acknowledged"), side.due()) == ("2026-03-06", 34)


def test_a_late_letter_says_so(side):
    side.is_asked()
    sent = release(side.on(12))
    late = side.pick("se emite después del", "é emitida depois de")
    assert f"{late} {side.date(10)}" in sent.the("start-notice").pdf_text
    assert side.due() == 30


def test_an_opposition_that_is_held_opens_its_days_when_it_leaves(side):
    side.is_asked()
    release(side)
    side.on(5).order("oppose")
    sent = release(side.on(9))
    assert side.their_date(24) in sent.the("opposition").text
    assert side.date(9) in sent.the("dispute-notice").text
    assert side.date(24) in sent.the("dispute-notice").text


def test_an_opposition_that_is_held_too_long_leaves_as_a_late_one(side):
    side.has_a_station_in_the_way()
    side.is_asked()
    release(side)
    side.on(28).run()
    sent = release(side.on(33))
    assert side.for_them("fuera de plazo", "fora do prazo") in sent.the("opposition").pdf_text
    assert "dispute-notice" not in sent.kinds
    assert side.states() == ["tacit"]


def test_a_notice_does_not_leave_before_the_letter_that_it_reports(side):
    side.asks()
    side.do("outbox", "release", waiting(side)["start-notice"])
    assert side.run() == []
    assert release(side.on(1)).kinds == ["request", "start-notice"]


def test_a_rejected_agreement_was_never_given(side):
    side.is_asked()
    release(side)
    review = side.order("agree").the("staff-decision")
    side.press(review, f"[reject letter={waiting(side)['agreement']} ")
    assert (side.states(), waiting(side), side.due()) == (["awaiting-decision"], {}, 30)
    assert set(side.register("--foreign").values()) == {"in-process"}


def test_the_safeguard_outlives_a_rejected_opposition_but_not_its_own(side):
    side.has_a_station_in_the_way()
    side.is_asked()
    release(side)
    for make in (lambda: side.order("oppose"), lambda: side.on(28).run()):
        make()
        side.do("outbox", "reject", waiting(side)["opposition"])
        side.run()
        assert (side.states(), waiting(side)) == (["awaiting-decision"], {})


def test_a_rejected_request_waits_for_staff_and_is_never_reported(side):
    side.asks()
    side.do("outbox", "reject", waiting(side)["request"])
    assert (side.on(30).run(), waiting(side)) == ([], {})
    assert "not waiting" in side.cli("outbox", "reject", "1").err
    side.order("resend")
    assert release(side).kinds == ["request", "start-notice"]
