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


@pytest.mark.parametrize("undone_by", ["rejection", "correction"])
def test_an_opposition_that_came_while_we_had_withdrawn_counts_once_that_is_undone(side, undone_by):
    side.asks()
    request = release(side).the("request")
    side.answer(request, "ACUSE")
    side.on(20).order("withdraw")
    side.on(22).answer(request, "OPOSICION")
    if undone_by == "rejection":
        side.on(23).do("outbox", "reject", waiting(side)["withdrawal"])
    else:
        side.on(23).do("case", "correct", side.ref, side.entry("ended"))
    assert "staff-decision" in side.run().kinds
    side.on(31).run()
    assert side.states() == ["acknowledged"]
    side.order("classify", "opposition")
    assert (side.states(), side.due()) == (["opposed"], 37)


def test_more_time_can_be_recorded_while_our_opposition_is_held(side):
    side.is_asked()
    release(side)
    side.on(28).order("oppose")
    side.on(29).order("record", "extension", "--until", "2026-04-16")
    assert side.their_date(50) in release(side.on(35)).the("opposition").text
    assert side.states() == ["opposed"]


def test_a_held_opposition_is_dropped_when_they_withdraw(side):
    side.is_asked()
    acknowledgement = release(side).the("acknowledgement")
    side.on(5).order("oppose")
    side.on(6).answer(acknowledgement, "RETIRO")
    assert not {"opposition", "dispute-notice"} & set(release(side.on(8)).kinds)


def test_and_comes_back_if_their_withdrawal_was_recorded_by_mistake(side):
    side.is_asked()
    release(side)
    side.on(5).order("oppose")
    side.order("record", "withdrawal")
    side.order("correct", side.entry("ended"))
    assert release(side.on(8)).kinds.count("opposition") == 1


def test_a_held_opposition_is_dropped_once_our_agreement_has_left_and_not_before(side):
    side.is_asked()
    release(side)
    side.on(5).order("oppose")
    side.order("agree")
    assert "opposition" in waiting(side)
    side.do("outbox", "release", waiting(side)["agreement"])
    assert "retira su" not in side.run().the("agreement").text
    assert not {"opposition", "dispute-notice"} & set(waiting(side))


def test_an_agreement_that_is_held_past_our_last_day_says_so(side):
    side.is_asked()
    release(side)
    side.on(20).order("agree", "--words", "Tilt 6.")
    assert side.date(30) in side.on(28).run().to(side.staff)[0].text
    late = side.for_them("se emite después del", "é emitida depois de")
    assert f"{late} {side.their_date(30)}" in release(side.on(35)).the("agreement").pdf_text


def test_the_start_notice_names_those_who_were_asked_each_with_its_day(side):
    country = side.pick("B", "ARG")
    for name in ("Gaucha", "Sur"):
        side.do("directory", "add", name, "--country", country, "--email", f"a@{name}.example")
    side.asks()
    requests = {each["to"]: each["id"] for each in side.json("outbox", "list")}
    side.do("outbox", "reject", requests["a@sur.example"])
    side.on(2).do("outbox", "release", requests[side.them])
    side.run()
    notice = release(side.on(6)).the("start-notice").text
    assert "Sur" not in notice
    assert side.date(2) in notice
    assert "Gaucha" in notice.rpartition(side.date(6))[2]


def test_an_extension_is_dropped_once_the_day_that_it_grants_has_passed(side):
    side.asks()
    side.answer(release(side).the("request"), "ACUSE")
    side.on(5).order("extend", "--until", "2026-04-11")
    assert "extension" not in release(side.on(43)).kinds


def test_a_partial_opposition_that_leaves_late_still_opposes_only_its_stations(side):
    side.is_asked(1, 2)
    release(side)
    side.on(25).order("oppose", "--station", f"{side.their_sites}01", "--agree-rest")
    letter = release(side.on(33)).the("opposition").text
    assert side.for_them("respecto de PDL01 y le", "quanto a UGA01 e pede") in letter
