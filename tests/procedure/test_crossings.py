"""Things that cross each other: revisions, late forms, overtaking letters, a failing study."""

import pytest

from bot.procedure import Refused
from bot.procedure.facts import LetterBounced
from bot.procedure.terms import Direction, Kind, Outcome, Word
from tests.procedure.paper import Paper, form, incoming, outgoing, picture
from tests.samples import sector


def opposes_on(case):
    oppositions = {"opposition:safeguard", "opposition:renewed"}
    return [day for day, sent in case.run_until(80).items() if oppositions.intersection(sent)]


def restart(case, day):
    case.on(day).receive(form(sector(POT=35)))
    assert "request:restarted" in case.study("unknown", raised=True)


def test_a_picture_moves_no_clock_that_is_running_and_ends_no_dispute():
    case = incoming()
    assert case.on(20).receive(picture()) == ["staff-alert:filed"]
    assert case.due == 30
    case.order("oppose")
    case.receive(picture())
    assert case.state == "opposed"


def test_a_desk_may_reiterate_without_the_form():
    case = incoming()
    assert case.on(11).receive(picture(), round=1) == ["acknowledgement:repeated"]


def test_an_older_form_that_is_admitted_late_does_not_displace_the_newer():
    case = Paper(Direction.INCOMING).on(2)
    case.receive()
    case.study("conflict")
    assert case.on(5).receive(form(sector(POT=1)), on=0) == ["staff-alert:filed"]
    assert opposes_on(case) == [30]


def test_a_failed_restudy_does_not_forget_a_known_conflict():
    case = incoming()
    case.order("restudy")
    case.study("failed")
    assert opposes_on(case) == [28]


@pytest.mark.parametrize(("is_transcript", "due"), [(False, 16), (True, 15)])
def test_a_mod_that_came_first_as_a_picture_may_mean_15_days(is_transcript, due):
    case = Paper(Direction.INCOMING)
    case.receive(picture())
    case.on(1).receive(form(sector(A="MOD")), is_transcript=is_transcript)
    assert case.due == due


def test_lowering_the_level_and_raising_it_again_keeps_the_earlier_date():
    case = incoming()
    for day, power, raised in ((5, 20, False), (20, 25, True)):
        case.on(day).receive(form(sector(POT=power)))
        case.study("conflict", raised=raised, below_first=raised)
    assert opposes_on(case) == [28]


@pytest.mark.parametrize("end", ["withdrawn", "rejected"])
def test_a_new_round_of_a_case_that_came_to_nothing_starts_a_clock(end):
    case = incoming()
    case.order("oppose")
    if end == "withdrawn":
        case.hear("withdrawal", round=1, is_certain=True)
    else:
        case.order("resolve", outcome=Outcome.REJECTED)
    case.on(40).receive(form(sector(POT=28)), round=2)
    case.study("conflict", raised=False)
    assert opposes_on(case) == [68]


def test_a_round_that_its_own_withdrawal_overtook_starts_none():
    case = incoming()
    case.hear("withdrawal", round=2, is_certain=True)
    assert case.receive(form(sector(POT=30)), round=2) == []


def test_a_study_does_not_reopen_a_withdrawn_case():
    case = incoming()
    case.receive(form(sector(POT=35)))
    case.hear("withdrawal")
    assert (case.study("conflict", raised=True), case.state) == ([], "withdrawn")


def test_a_withdrawal_with_more_words_is_confirmed_by_staff():
    assert incoming().hear("withdrawal", "solo del sector 2") == ["staff-decision:reply"]


def test_policy_does_not_overrule_grounds_that_staff_gave():
    case = incoming(on_clear="agree")
    case.order("oppose", "Mediciones de campo.")
    case.receive(form(sector(POT=20)))
    assert case.study("clear", raised=False) == ["staff-decision:revised"]


def test_an_old_reply_does_not_agree_to_a_later_round():
    case = outgoing()
    case.on(3).hear("other", "Não temos objeção.")
    restart(case, 4)
    case.order("classify", word=Word.AGREEMENT)
    assert case.state == "requested"


def test_nothing_is_recorded_from_before_the_form_that_it_would_answer():
    case = outgoing()
    restart(case, 9)
    with pytest.raises(Refused, match="before-the-letter"):
        case.order("record", word=Word.ACKNOWLEDGEMENT, on=1)


def test_nobody_agrees_to_a_round_that_has_not_left():
    case = outgoing()
    case.is_posting = False
    restart(case, 3)
    assert case.on(4).hear("agreement") == ["staff-decision:reply"]


def test_an_agreement_that_their_opposition_overtook_ends_nothing():
    case = outgoing()
    case.hear("opposition", is_certain=True, number="PAM/2027/00001")
    case.hear("agreement", is_certain=True, number="PAM/2026/00412")
    assert case.state == "opposed"


def test_numbers_of_another_make_say_nothing_of_the_order():
    case = outgoing()
    case.hear("agreement", is_certain=True, number="412/2026")
    assert case.hear("opposition", is_certain=True, number="3/2027") == ["staff-alert:opposed-late"]


def test_a_bounce_of_an_earlier_round_no_longer_matters():
    case = outgoing()
    case.sweep(11)
    case.happen(LetterBounced(entry=case.letter("reiteration").entry))
    restart(case, 12)
    assert (case.chores, list(case.run_until(31))) == ([], [23, 31])


def test_a_word_about_an_earlier_round_does_not_clear_a_bounce():
    case = outgoing()
    restart(case, 2)
    case.happen(LetterBounced(entry=case.letter("request").entry))
    case.hear("acknowledgement", round=1, is_certain=True)
    assert case.chores == ["resend"]


def test_letters_that_have_not_left_go_with_the_lapse_that_is_undone():
    case = outgoing()
    case.sweep(11)
    case.is_posting = False
    case.sweep(19)
    case.order("record", word=Word.ACKNOWLEDGEMENT, on=14)
    untrue = (Kind.SILENCE_NOTICE, Kind.RESULT_NOTICE, Kind.CLOSING)
    assert [case.case.letters(kind) for kind in untrue] == [[], [], []]


def test_with_nobody_asked_in_one_country_only_staff_can_conclude():
    case = Paper(Direction.OUTGOING)
    case.receive()
    case.study("unknown", unrepresented=("URG",))
    assert case.hear("agreement") == []
    assert (case.state, case.chores) == ("nobody-to-ask", ["find-operator"])
    assert "result-notice" in case.order("resolve")
    assert case.state == "agreed"
