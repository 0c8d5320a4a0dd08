"""Cases that began before the desk, or in a colleague's mailbox, keep their dates (4.7.1.3)."""

import pytest

from tests.stories.sides import day


def adopt(side, *options, ours=False):
    form = side.saved(side.form(ours=ours))
    return side.cli("case", "adopt", form, "--on", day(0), "--operator", side.their_name, *options)


def forward(side, heading):
    text = (
        f"Llegó esto.\n\nDe: <{side.them}>\n{heading}\nPara: {side.staff}\nAsunto: Pedido\n\nHola"
    )
    return side.receive(side.staff, "RV: Pedido", text, files=[side.form()])


def test_their_request_is_studied_and_guarded_and_nothing_past_is_sent(side):
    side.has_a_station_in_the_way()
    adopt(side.on(12), "--acknowledged", day(2))
    assert {mail.to for mail in side.run()} == {side.staff}
    assert (side.states(), side.due()) == (["awaiting-decision"], 32)
    sent = side.on(30).run()
    assert sent.to(side.administration).kinds == ["dispute-notice"]
    assert side.their_date(0) in sent.the("opposition").text
    assert side.order("agree").to(side.administration).kinds == ["result-notice"]


def test_our_request_runs_on_to_its_result(side):
    adopt(side.on(12), "--acknowledged", day(2), ours=True)
    assert {mail.to for mail in side.run()} == {side.staff}
    assert (side.states(), side.due()) == (["acknowledged"], 32)
    text = side.on(33).run().the("result-notice").text
    assert side.date(0) in text
    assert side.date(12) not in text


def test_our_unacknowledged_request_is_reiterated_with_its_real_date(side):
    adopt(side.on(6), ours=True)
    side.run()
    assert side.their_date(0) in side.on(11).run().the("reiteration").text


@pytest.mark.parametrize("ours", [True, False])
def test_a_period_that_ended_before_the_desk_lapses_only_on_staffs_word(side, ours):
    adopt(side.on(40), "--acknowledged", day(2), ours=ours)
    sent = side.run()
    assert {mail.to for mail in sent} == {side.staff}
    question = next(mail for mail in sent if "word%3Dother" in mail.html)
    assert side.press(question, "word=other").the("result-notice")
    assert side.states() == ["tacit"]


def test_an_opposition_from_before_the_desk_is_not_notified_again(side):
    adopt(side.on(12), "--acknowledged", day(2), ours=True)
    sent = side.order("record", "opposition", "--on", day(9))
    assert (sent.to(side.administration), side.due()) == ([], 24)


def test_a_faulty_adoption_leaves_no_case(side):
    assert "future" in adopt(side.on(-1)).err
    assert adopt(side.on(12), "--acknowledged", day(-3)).code == 2
    assert side.states() == []
    adopt(side)
    assert side.ref in adopt(side).err
    side.order("dismiss")
    assert side.sent.to(side.them) == side.sent.to(side.administration) == []


def test_a_request_forwarded_25_days_late_is_opposed_in_time(side):
    side.has_a_station_in_the_way()
    heading = side.pick(
        "Enviado el: lunes, 2 de marzo de 2026 10:00", "Data: seg., 2 de mar. de 2026"
    )
    text = forward(side.on(25), heading).the("acknowledgement").text
    assert side.their_date(0) in text
    assert side.their_date(30) in text
    assert side.their_date(55) not in text
    assert side.on(28).run().the("opposition")


def test_a_request_forwarded_as_a_file_counts_from_its_own_date(side):
    theirs = side.mail(side.them, "Pedido", files=[side.form()], Date="Mon, 2 Mar 2026 10:00 -0300")
    side.on(5).receive(side.staff, "Pedido", files=[("pedido.eml", bytes(theirs))])
    assert side.due() == 30


def test_staff_correct_the_date_of_a_forward(side):
    sent = forward(side.on(25), "Enviado el: ayer")
    assert side.due() == 55
    told = next(mail for mail in sent if "%5Bredate" in mail.html)
    side.press(told, "[redate", words="4/3/2026")
    assert side.due() == 32
    assert "after 27 March" in side.on(26).refusal("redate", "--on", day(26))


def test_a_forward_that_seems_too_late_concedes_nothing_by_itself(side):
    sent = forward(side.on(40), "Fecha: 02/03/2026")
    assert f" {side.their_date(30)}" not in sent.the("acknowledgement").text
    assert "result-notice" not in side.on(41).run().kinds
    side.order("redate", "--on", day(35))
    assert (side.states(), side.due()) == (["awaiting-decision"], 65)


def test_a_request_that_is_adopted_after_their_ten_days_is_reiterated_only_on_staffs_word(side):
    form = side.saved(side.form(ours=True))
    side.on(25).do("case", "adopt", form, "--on", "2026-03-02", "--operator", side.their_name)
    sent = side.run()
    assert sent.to(side.them) == []
    assert side.press(sent.the("staff-decision"), "classify").to(side.them).kinds == ["reiteration"]
