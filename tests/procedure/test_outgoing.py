import pytest

from bot.procedure.facts import LetterBounced
from bot.procedure.outgoing.affected import affected_operators
from bot.procedure.terms import Direction, Word
from config.countries import Country
from config.operators import Operator
from config.rulebook import default_rulebook
from tests.procedure.paper import CHACO, ORIENTAL, PAMPA, Paper, form, incomplete, outgoing
from tests.samples import sector

CONCLUSION = ["result-notice", "closing", "staff-alert:concluded"]


def submitted(submission=None):
    case = Paper(Direction.OUTGOING)
    case.receive(submission)
    return case


def test_our_incomplete_form_goes_back_to_staff_alone():
    case = Paper(Direction.OUTGOING)
    assert case.receive(incomplete()) == ["return"]
    assert case.letter("return").letter.to == "staff"
    case.receive()
    assert case.study("unknown") == ["request", "start-notice", "staff-alert:requested"]
    assert case.letter("request").letter.round == 1


def test_a_station_far_from_the_border_needs_no_coordination():
    case = submitted()
    assert case.study("unknown", required=False, affected=()) == ["staff-alert:not-needed"]
    assert (case.state, case.due) == ("not-needed", None)


@pytest.mark.parametrize("action", ["MOD", "SUP"])
def test_a_change_that_raises_nothing_is_only_notified(action):
    case = submitted(form(sector(A=action)))
    assert case.study("unknown", raised=False) == ["change-notice", "staff-alert:concluded"]
    assert (case.state, case.run_until(60)) == ("notified", {})


@pytest.mark.parametrize("raised", [True, None])
def test_any_other_mod_is_coordinated(raised):
    assert "request" in submitted(form(sector(A="MOD"))).study("unknown", raised=raised)


def test_fixed_access_in_1910_1930_goes_to_the_administration_alone():
    case = submitted(form(sector(SUB=(1910, 1930), PC="DECT")))
    assert case.study("unknown") == ["referral", "staff-alert:referred"]


def test_a_mixed_form_is_both_referred_and_requested():
    case = submitted(form(sector(), sector(SUB=(1910, 1930), PC="DECT")))
    assert case.study("unknown")[:2] == ["referral", "request"]
    assert case.case.direct_sectors(case.case.standing) == [sector()]


def test_a_complaint_is_sent_wherever_our_station_stands():
    case = submitted(form(sector(A="EXI")))
    assert "request" in case.study("conflict", required=False)
    assert case.letter("request").clause == "4.5.2"


def test_nobody_to_ask_is_never_a_success():
    case = submitted()
    assert case.study("unknown", affected=()) == ["staff-alert:nobody-to-ask"]
    assert (case.state, case.run_until(60)) == ("nobody-to-ask", {})
    assert case.order("consult", operator=PAMPA) == ["request", "start-notice"]


@pytest.mark.parametrize(
    ("bands", "is_affected"),
    [
        ([], True),
        (["1950-1960"], True),
        (["1805-1850"], False),
        (["2140-2150"], True),  # in Brazil its bases then receive on 1950-1960
        (["2110-2120"], False),  # and these on 1920-1930
    ],
)
def test_an_operator_is_affected_where_it_transmits_or_receives(bands, is_affected):
    operator = Operator(name="Pampa", country="B", email="a@pampa.example", bands=bands)
    ours = [sector(ADM="ARG", SUB=(1950, 1960))]
    found = affected_operators([operator, CHACO], Country.BRAZIL, ours, default_rulebook())
    assert found == [operator] * is_affected


def test_each_consultation_has_its_own_clock():
    case = outgoing(asking=(PAMPA, CHACO, ORIENTAL))
    case.on(1).hear("agreement", party=PAMPA)
    case.on(5).hear("acknowledgement", party=CHACO)
    assert case.run_until(36) == {
        11: ["reiteration"],
        19: ["silence-notice", "staff-alert:silence-reported"],
        30: ["reminder"],
        36: ["result-notice", "closing", "closing", "closing", "staff-alert:concluded"],
    }
    assert list(case.summary.parties.values()) == ["agreed", "tacit", "unanswered"]


def test_their_period_starts_when_the_mail_server_takes_our_letter():
    case = submitted()
    case.is_posting = False
    case.study("unknown")
    assert "reiteration" not in case.sweep(20)
    case.post()
    assert case.due == 30


def test_a_late_reiteration_still_gives_7_days():
    case = outgoing()
    assert case.sweep(40) == ["reiteration"]
    assert list(case.run_until(48)) == [48]


def test_nothing_lapses_until_the_mailbox_has_been_read_past_the_last_day():
    case = outgoing()
    case.mail_read_through = case.date(9)
    assert case.run_until(15) == {}
    case.mail_read_through = case.date(10)
    assert case.sweep(15) == ["reiteration"]


def test_held_mail_from_their_domain_is_no_silence():
    case = outgoing()
    case.held_mail = {"pampa.example": case.date(4)}
    assert case.run_until(20) == {11: ["reiteration"], 19: ["staff-alert:lapse-held"]}
    case.held_mail = {}
    assert "silence-notice" in case.sweep(20)


def test_a_bounced_request_is_never_their_silence():
    case = outgoing()
    bounce = LetterBounced(entry=case.letter("request").entry, addresses=PAMPA.email)
    assert case.happen(bounce) == ["staff-alert:bounced"]
    assert (case.run_until(40), case.chores) == ({}, ["resend"])
    assert case.order("resend") == ["request"]
    assert (case.due, case.chores) == (50, [])


def test_a_bounce_from_one_of_two_addresses_only_alerts():
    case = outgoing()
    bounce = LetterBounced(entry=case.letter("request").entry, addresses=("old@pampa.example",))
    assert case.happen(bounce) == ["staff-alert:bounced"]
    assert case.sweep(11) == ["reiteration"]


def test_a_bounced_reminder_holds_the_tacit_agreement():
    case = outgoing()
    case.hear("acknowledgement")
    case.sweep(25)
    case.happen(LetterBounced(entry=case.letter("reminder").entry))
    assert case.run_until(40) == {31: ["staff-alert:lapse-held"], 38: ["staff-reminder:lapse-held"]}


def test_prose_acknowledges_and_waits_for_staff():
    case = outgoing()
    assert case.on(2).hear("other", "No tenemos oposición.") == ["staff-decision:reply"]
    assert case.due == 32
    assert case.run_until(40) == {33: ["staff-alert:lapse-held"], 40: ["staff-reminder:lapse-held"]}
    assert case.order("classify", word=Word.AGREEMENT) == CONCLUSION
    assert (case.case.concluded_on, case.case.requester.ending.words) == (case.date(2), "")


def test_a_reply_classified_late_counts_from_the_day_it_came():
    case = outgoing()
    case.on(2).hear("other", "Nos oponemos.")
    letters = case.on(50).order("classify", word=Word.OPPOSITION)
    assert letters == ["staff-alert:opposed", "dispute-notice"]


def test_an_agreement_with_more_words_is_confirmed_by_staff():
    case = outgoing()
    assert case.hear("agreement", "siempre que bajen 3 dB") == ["staff-decision:reply"]
    case.order("classify", word=Word.AGREEMENT)
    assert case.case.requester.ending.words == "siempre que bajen 3 dB"


@pytest.mark.parametrize("word", ["information-request", "reservation"])
def test_their_question_holds_the_lapse_until_we_answer(word):
    case = outgoing()
    case.hear(word, is_certain=True)
    assert case.run_until(35) == {31: ["staff-alert:lapse-held"]}
    assert case.order("inform", "Canales 512 a 520.") == ["information"]
    assert case.sweep(35) == CONCLUSION


def test_a_desks_acknowledgement_counts_from_its_own_date():
    case = outgoing()
    case.on(12).hear("acknowledgement", acknowledged_on=case.date(1), round=1, is_certain=True)
    assert case.due == 31


def test_an_acknowledgement_cannot_be_dated_before_our_request():
    case = outgoing()
    case.on(2).hear("acknowledgement", acknowledged_on=case.date(-90), is_certain=True)
    assert case.due == 30


def test_a_new_sending_restarts_only_the_consultation_that_returned_it():
    case = outgoing(asking=(PAMPA, CHACO))
    case.hear("acknowledgement", party=CHACO)
    assert case.on(2).hear("return") == ["staff-alert:returned"]
    case.hear("acknowledgement", round=1, is_certain=True)
    assert case.run_until(15) == {}
    case.receive()
    assert case.study("unknown", raised=False) == ["request:restarted", "staff-alert:requested"]
    case.on(16).hear("acknowledgement", round=1, is_certain=True)
    assert [(d.party, d.last_day) for d in case.summary.deadlines] == [
        (PAMPA.name, case.date(25)),
        (CHACO.name, case.date(30)),
    ]


def test_a_return_that_answers_the_reiteration_is_in_time():
    case = outgoing()
    case.sweep(11)
    case.on(12).hear("return")
    assert case.state == "returned"


def test_a_late_return_stops_nothing_until_staff_accept_it():
    case = outgoing()
    case.hear("acknowledgement")
    assert case.on(15).hear("return") == ["staff-decision:reply"]
    assert case.sweep(31) == CONCLUSION
    case.order("classify", word=Word.RETURN)
    assert case.state == "returned"


def test_staff_may_reopen_on_a_late_opposition():
    case = outgoing()
    case.hear("acknowledgement")
    case.sweep(31)
    assert case.on(33).hear("opposition") == ["staff-alert:opposed-late"]
    assert case.state == "tacit"
    assert case.on(35).order("reopen") == ["dispute-notice", "staff-confirmation:draft"]
    assert (case.state, case.due, case.chores) == ("opposed", 50, ["confirm-draft"])


def test_an_opposition_that_their_agreement_overtook_is_filed():
    case = outgoing()
    case.hear("agreement", is_certain=True, number="PAM/2026/00010")
    assert case.hear("opposition", is_certain=True, number="PAM/2026/00009") == []
    assert case.state == "agreed"


def test_a_revision_restarts_every_consultation_only_if_the_level_rises():
    case = outgoing(asking=(PAMPA, CHACO))
    case.hear("acknowledgement")
    case.hear("agreement", party=CHACO)
    case.on(5).receive(form(sector(POT=20)))
    assert case.study("unknown", raised=False)[:2] == ["request:revised", "change-notice"]
    assert case.due == 30
    case.on(6).receive(form(sector(POT=30)))
    assert case.study("unknown", raised=True)[:2] == ["request:restarted"] * 2
    assert case.due == 16


def test_a_case_does_not_conclude_on_a_revision_that_was_never_sent():
    case = outgoing()
    case.receive(form(sector(POT=30)))
    case.study("failed")
    assert case.hear("agreement") == []
    assert (case.state, case.chores) == ("study-failed", ["restudy"])


def test_a_persons_answer_to_an_earlier_round_goes_to_staff():
    case = outgoing()
    case.on(3).receive(form(sector(POT=30)))
    case.study("unknown", raised=True)
    assert case.hear("agreement", round=1) == ["staff-decision:reply"]
    assert case.state == "requested"


def test_withdrawing_tells_everyone_and_ends_the_case():
    case = outgoing(asking=(PAMPA, CHACO))
    case.hear("opposition")
    assert case.order("withdraw") == ["withdrawal", "withdrawal", "result-notice"]
    assert case.run_until(90) == {}


def test_a_desk_may_leave_the_intervention_to_staff():
    case = outgoing(intervene=False)
    case.hear("opposition")
    assert case.run_until(30) == {
        12: ["staff-reminder:settle"],
        16: ["staff-decision:intervention"],
    }
    assert case.order("escalate") == ["intervention-request"]
    assert case.due == 60


def test_an_agreed_extension_moves_the_expiry():
    case = outgoing()
    case.hear("agreement")
    case.order("extend", until=case.date(500))
    assert list(case.run_until(510)) == [440, 470, 501]


def test_a_station_in_service_does_not_expire():
    case = outgoing(form(sector(), sector(SIG="UGA02", LAT=-29.8)))
    case.hear("agreement")
    case.on(100).order("in-service", stations=("UGA01",))
    assert case.due == 365
    case.order("in-service")
    assert (case.state, case.run_until(400)) == ("in-service", {})
