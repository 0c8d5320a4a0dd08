import pytest

from bot.procedure import Refused
from bot.procedure.terms import Kind, Word
from templates import phrases
from tests.procedure.paper import CHACO, PAMPA, form, incoming, incomplete, outgoing
from tests.samples import sector


def agreed():
    case = incoming()
    case.order("agree")
    return case


def opposed():
    case = incoming()
    case.order("oppose")
    return case


def revised():
    case = incoming()
    case.receive(form(sector(POT=30)))
    return case


@pytest.mark.parametrize(
    ("make", "verb", "details", "reason"),
    [
        (agreed, "agree", {}, "concluded"),
        (agreed, "oppose", {}, "concluded"),
        (agreed, "expire", {}, "year-running"),
        (agreed, "extend", {}, "not-later"),
        (agreed, "in-service", {"stations": ("X",)}, "which-station"),
        (opposed, "oppose", {}, "already-opposed"),
        (opposed, "escalate", {}, "still-settling"),
        (revised, "agree", {"version": 1}, "form-changed"),
        (outgoing, "agree", {}, "not-incoming"),
        (outgoing, "in-service", {}, "not-coordinated"),
        (outgoing, "classify", {"word": Word.AGREEMENT}, "nothing-waits"),
        (outgoing, "consult", {"operator": PAMPA}, "already-asked"),
        (outgoing, "record", {"word": Word.WITHDRAWAL}, "not-in-this-role"),
        (outgoing, "resend", {}, "nothing-bounced"),
        (outgoing, "reopen", {}, "nothing-to-reopen"),
        (outgoing, "resolve", {}, "no-dispute"),
        (incoming, "withdraw", {}, "not-outgoing"),
        (incoming, "dismiss", {}, "is-a-request"),
        (incoming, "ask", {}, "no-words"),
        (incoming, "agree", {"on": 1}, "future-date"),
        (incoming, "agree", {"on": -1}, "before-the-case"),
        (incoming, "correct", {"entry": 2}, "cannot-correct"),
        (incoming, "correct", {"entry": 99}, "no-such-entry"),
        (lambda: incoming(incomplete(), None), "agree", {}, "no-request"),
        (lambda: outgoing(asking=(PAMPA, CHACO)), "ask", {"words": "?"}, "which-operator"),
    ],
)
def test_an_order_that_the_state_does_not_allow_is_refused(make, verb, details, reason):
    case = make()
    before = list(case.history)
    with pytest.raises(Refused) as refusal:
        case.order(verb, **details)
    assert refusal.value.reason == reason
    assert reason in phrases("en", "refusals")
    assert case.history == before


def test_every_refusal_is_translated():
    assert phrases("en", "refusals").keys() == phrases("es", "refusals").keys()
    assert phrases("en", "refusals").keys() == phrases("pt", "refusals").keys()


def test_the_clocks_follow_what_was_said_by_phone():
    case = outgoing()
    case.on(8).order("record", word=Word.ACKNOWLEDGEMENT, on=3)
    assert case.due == 33


def test_an_answer_on_paper_undoes_a_silence_that_was_reported():
    case = outgoing()
    case.run_until(20)
    assert case.order("record", word=Word.ACKNOWLEDGEMENT, on=15) == [
        "staff-alert:lapse-undone",
        "staff-confirmation:draft",
    ]
    assert (case.state, case.due) == ("acknowledged", 45)


def test_our_opposition_by_fax_undoes_a_tacit_consent():
    case = incoming(verdict="clear")
    case.sweep(31)
    assert case.order("record", word=Word.OPPOSITION, on=29) == [
        "dispute-notice",
        "staff-confirmation:draft",
    ]
    assert (case.state, case.due) == ("opposed", 44)


def test_a_letter_delivered_by_hand_starts_their_period():
    case = outgoing()
    case.is_posting = False
    case.sweep(11)
    case.on(14).order("delivered", entry=case.letter("reiteration").entry, on=12)
    assert case.due == 19


def test_a_mistaken_agreement_is_corrected_before_its_letters_leave():
    case = incoming()
    case.is_posting = False
    case.order("agree")
    written = list(case.history)
    case.order("correct", "wrong case", entry=case.last_entry("ended"))
    assert case.history[: len(written)] == written
    assert (case.state, case.due, case.case.letters(Kind.AGREEMENT)) == (
        "awaiting-decision",
        30,
        [],
    )
    assert "opposition:safeguard" in case.sweep(28)


def test_a_correction_takes_with_it_the_lapse_that_rested_on_it():
    case = outgoing()
    case.on(1).order("record", word=Word.ACKNOWLEDGEMENT)
    mistake = case.last_entry("heard")
    case.on(9).hear("acknowledgement")
    case.sweep(32)
    assert case.state == "tacit"
    case.order("correct", entry=mistake)
    assert (case.state, case.due) == ("acknowledged", 39)
    assert case.letter("result-notice").sent_on == case.date(32)


def test_a_correction_leaves_what_did_not_rest_on_it():
    case = outgoing()
    case.order("note", "wrong case")
    note = case.last_entry("noted")
    case.run_until(20)
    assert case.order("correct", entry=note) == []
    assert case.state == "unanswered"
