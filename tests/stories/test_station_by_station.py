"""Some stations are agreed and others opposed (4.4.6, 4.5.1)."""

from tests.stories.sides import day


def oppose_the_first(side):
    return side.order("oppose", "--station", f"{side.their_sites}01", "--agree-rest")


def test_the_agreed_stations_conclude_and_the_rest_keep_their_dates(side):
    side.is_asked(1, 2)
    sent, (first, second) = (
        oppose_the_first(side.on(5)),
        [f"{side.their_sites}0{n}" for n in (1, 2)],
    )
    assert sent.kinds == ["dispute-notice", "opposition", "result-notice"]
    text = sent.the("opposition").pdf_text
    assert side.for_them(f"oposición respecto de {first}", f"oposição quanto a {first}") in text
    assert side.for_them(f"acuerdo respecto de {second}", f"acordo quanto a {second}") in text
    assert first not in sent.the("result-notice").text
    assert side.register("--foreign") == {first: "in-process", second: "agreed"}
    assert (side.states(), side.due()) == (["opposed"], 5 + 15)

    side.answer(sent.the("opposition"), side.for_them("RETIRO", "DESISTÊNCIA"))
    assert side.register("--foreign") == {second: "agreed"}
    assert side.due() == 5 + 365


def test_another_desk_concludes_the_same_stations(side, other_side):
    side.drop(other_side.asks(1, 2).the("request").raw).run()
    sent = other_side.drop(oppose_the_first(side).the("opposition").raw).run()
    first, second = (f"{side.their_sites}0{n}" for n in (1, 2))
    assert other_side.register() == {first: "in-process", second: "agreed"}
    assert second in sent.the("result-notice").text

    cured = other_side.form(1, ours=True, POT=20)
    side.drop(
        other_side.receive(other_side.staff, other_side.ref, files=[cured]).the("request").raw
    )
    side.run()
    other_side.drop(side.order("agree").the("agreement").raw).run()
    assert (
        side.register("--foreign") == other_side.register() == {first: "agreed", second: "agreed"}
    )


def test_a_desk_that_knows_no_partial_answers_reads_an_opposition(side, other_side):
    side.drop(other_side.asks(1, 2).the("request").raw).run()
    raw = oppose_the_first(side).the("opposition").raw
    other_side.drop(raw.replace(b"X-Coordination-Agreed", b"X-Unknown")).run()
    assert other_side.states() == ["opposed"]
    assert set(other_side.register().values()) == {"in-process"}


def test_staff_name_the_stations_in_a_button_and_see_the_letter_first(side):
    question = side.is_asked(1, 2, 3).the("staff-decision")
    names = f"{side.their_sites.lower()} 1, {side.their_sites}03"
    draft = side.press(question, "some=1", words=f"{names}\nCanal 740.").the("staff-confirmation")
    assert side.states() == ["awaiting-decision"]
    letter = side.press(draft, "[confirm").the("opposition")
    assert (letter.header("Agreed"), letter.header("Words")) == (
        f"{side.their_sites}02",
        "Canal 740.",
    )


def test_a_persons_partial_answer_is_an_opposition_until_staff_record_the_rest(side):
    request, (first, second) = (
        side.asks(1, 2).the("request"),
        [f"{side.our_sites}0{n}" for n in (1, 2)],
    )
    alert = side.answer(
        request, f"{side.for_them('OPOSICIÓN', 'OPOSIÇÃO')}\n{first}: no. {second}: OK."
    )
    assert set(side.register().values()) == {"in-process"}
    draft = side.on(2).press(alert.the("staff-alert"), "some=1", words=first)
    side.press(draft.the("staff-confirmation"), "[confirm")
    assert (side.register(), side.due()) == ({first: "in-process", second: "agreed"}, 15)


def test_a_changed_station_is_open_again_and_its_agreed_values_stay(side):
    side.is_asked(1, 2)
    oppose_the_first(side)
    side.on(3).receive(side.them, side.ref, files=[side.form(1, 2, POT=33)])
    listed = side.json("stations", "list", "--foreign")
    second = [each for each in listed if each["sector"]["SIG"].endswith("02")]
    assert {each["sector"]["POT"]: each["status"] for each in second} == {
        28.5: "agreed",
        33: "in-process",
    }
    assert side.on(3 + 28).run().the("opposition").header("Agreed") is None


def test_each_group_of_stations_has_its_own_year(side):
    side.asks(1, 2)
    first, second = (f"{side.our_sites}0{n}" for n in (1, 2))
    side.order("record", "opposition", "--station", first, "--agree-rest")
    side.on(10).order("record", "agreement")
    side.on(366).run()
    assert (side.register(), side.due()) == ({first: "agreed"}, 375)
    assert "2 March 2027" in side.refusal("in-service", "--station", second, "--on", day(366))
    side.order("in-service", "--station", first)


def test_nothing_is_agreed_by_a_slip(side):
    side.is_asked(1, 2)
    assert f"{side.their_sites}02" in side.refusal("oppose", "--station", "XYZ", "--agree-rest")
    assert "--agree-rest" in side.refusal("oppose", "--station", f"{side.their_sites}01")
    assert "--station" in side.refusal("oppose", "--agree-rest")


def test_a_revision_that_drops_the_opposed_station_draws_no_opposition(side):
    side.is_asked(1, 2)
    side.on(3).order("oppose", "--station", f"{side.their_sites}01", "--agree-rest")
    side.on(6).receive(side.them, side.ref, files=[side.form(2)])
    later = side.on(20).run() + side.on(36).run()
    assert [mail.kind for mail in later if side.staff not in mail.to] == []
    side.order("agree")
    assert side.states() == ["agreed"]


def test_nor_does_our_own_draw_a_request_for_intervention(side):
    side.asks_and_is_acknowledged(1, 2)
    side.on(3).order("record", "opposition", "--station", f"{side.our_sites}01", "--agree-rest")
    side.on(6).receive(side.staff, side.ref, files=[side.form(2, ours=True)])
    assert "intervention-request" not in side.on(21).run().kinds


def test_a_station_that_they_agreed_to_cannot_be_recorded_as_opposed(side):
    side.asks_and_is_acknowledged(1, 2)
    side.order("record", "opposition", "--station", f"{side.our_sites}01", "--agree-rest")
    other = ("--station", f"{side.our_sites}02", "--agree-rest")
    assert "correct that entry first" in side.refusal("record", "opposition", *other)
