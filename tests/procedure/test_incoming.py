from bot.procedure.facts import LetterRepeated
from bot.procedure.terms import Direction
from config.rulebook import load_rulebook
from tests.procedure.paper import Paper, form, incoming, incomplete, picture, stations
from tests.samples import sector

REMINDER = ["staff-reminder:decide"]
SAFEGUARD = ["opposition:safeguard", "dispute-notice", "staff-alert:safeguard-opposed"]
RESERVATION = ["reservation", "staff-alert:rights-reserved"]
TACIT = ["staff-alert:consented-tacitly", "result-notice", "closing"]


def test_a_form_is_acknowledged_and_reported_before_any_study():
    case = Paper(Direction.INCOMING)
    assert case.receive() == ["acknowledgement", "start-notice"]
    assert (case.state, case.due) == ("studying", 30)
    assert case.study("conflict") == ["staff-decision:verdict"]


def test_sectors_within_50_m_are_one_station():
    sectors = [sector(LAT=-29.75 - n // 2 / 100 - n % 2 * 0.0004) for n in range(12)]  # 44 m
    assert incoming(form(*sectors)).due == 30


def test_an_incomplete_form_is_returned_and_periods_count_from_the_new_sending():
    case = Paper(Direction.INCOMING)
    assert case.receive(incomplete()) == ["acknowledgement:incomplete", "return", "start-notice"]
    assert (case.state, case.due, case.run_until(50)) == ("returned", None, {})
    assert case.on(53).receive(on=51) == ["acknowledgement"]
    assert case.due == 51 + 30
    assert case.letter("acknowledgement").letter.round == 2


def test_a_known_conflict_is_opposed_when_staff_stay_silent():
    assert incoming().run_until(31) == {20: REMINDER, 25: REMINDER, 27: REMINDER, 28: SAFEGUARD}


def test_the_safeguard_still_acts_when_the_desk_comes_back_on_the_last_day():
    assert incoming().sweep(30) == SAFEGUARD


def test_after_downtime_only_the_most_urgent_reminder_is_sent():
    case = incoming(verdict="clear")
    assert case.sweep(26) == REMINDER
    assert case.run_until(30) == {27: REMINDER}


def test_without_the_safeguard_silence_is_consent():
    case = incoming(safeguard=False)
    assert case.run_until(31) == {20: REMINDER, 25: REMINDER, 27: REMINDER, 31: TACIT}
    assert case.on(33).order("oppose") == ["opposition:late"]
    assert case.state == "tacit"


def test_a_failed_study_alerts_staff_and_our_rights_are_reserved():
    case = incoming(verdict=None)
    assert case.study("failed") == ["staff-alert:study-failed", "staff-decision:verdict"]
    days = {20: REMINDER, 25: REMINDER, 27: REMINDER, 28: RESERVATION}
    assert case.run_until(29) == days
    case.order("restudy")
    case.study("conflict")
    assert case.sweep(29) == SAFEGUARD


def test_a_study_that_never_ends_loses_no_right_either():
    assert incoming(verdict=None).run_until(30)[30] == RESERVATION


def test_no_policy_agrees_on_an_empty_register():
    case = incoming(verdict="unknown", on_clear="agree")
    assert case.state == "awaiting-decision"
    assert case.sweep(28)[:2] == RESERVATION


def test_policy_can_answer_for_staff():
    assert incoming(verdict="clear", on_clear="agree").state == "agreed"
    assert incoming(verdict="conflict", on_conflict="oppose").state == "opposed"


def test_an_agreement_with_conditions_concludes_and_is_reported():
    case = incoming()
    letters = case.on(4).order("agree", "con 4° más de inclinación")
    assert letters == ["agreement", "result-notice", "closing"]
    assert case.letter("agreement").letter.words == "con 4° más de inclinación"


def test_asking_for_information_stops_no_clock():
    case = incoming()
    assert case.on(5).order("ask", "¿Qué canales?") == ["information-request"]
    assert case.due == 30


def test_a_reiteration_gets_the_first_date_and_no_new_clock():
    case = incoming()
    assert case.on(11).receive(form(sector(FE="2026-03-13"))) == ["acknowledgement:repeated"]
    assert (len(case.case.versions), case.due) == (1, 30)
    assert case.case.latest.acknowledged_on == case.start


def test_a_desk_that_reiterates_is_sent_the_answer_that_it_missed():
    case = incoming()
    case.order("oppose")
    case.on(11).receive(round=1)
    repeated = [entry.fact for entry in case.history if isinstance(entry.fact, LetterRepeated)]
    assert repeated == [LetterRepeated(entry=case.letter("opposition").entry)]


def test_an_echo_is_answered_three_times_and_a_later_reiteration_again():
    case = incoming()
    assert [len(case.receive()) for _ in range(5)] == [1, 1, 1, 0, 0]
    assert case.on(11).receive() == ["acknowledgement:repeated"]


def test_a_revision_restarts_the_clock_only_if_the_level_rises():
    case = incoming()
    assert case.on(10).receive(form(sector(POT=20))) == ["acknowledgement:revised"]
    assert case.study("conflict", raised=False) == ["staff-decision:revised"]
    assert case.due == 30
    case.on(12).receive(form(sector(POT=30)))
    case.study("conflict", raised=True)
    assert case.due == 12 + 30


def test_when_their_desk_counts_on_we_keep_the_earlier_date_too():
    case = incoming(verdict="clear")
    case.on(10).receive(form(sector(POT=30)), round=2, clock_round=1)
    case.study("clear", raised=True)
    assert case.due == 30
    assert [day for day, letters in case.run_until(45).items() if letters == TACIT] == [41]


def test_a_conflict_known_from_an_earlier_form_is_opposed_if_the_next_study_fails():
    case = incoming()
    case.on(10).receive(form(sector(POT=20)))
    case.study("failed")
    assert case.sweep(28) == SAFEGUARD


def test_an_incomplete_revision_leaves_the_clock_running():
    case = incoming()
    assert case.on(10).receive(incomplete()) == ["acknowledgement:incomplete", "return"]
    assert case.sweep(28) == SAFEGUARD


def test_a_letter_about_an_earlier_round_starts_nothing():
    case = Paper(Direction.INCOMING)
    case.receive(round=2, clock_round=2)
    assert case.on(3).receive(incomplete(), round=1, clock_round=1) == []
    assert case.due == 30


def test_a_mod_may_mean_15_days_so_it_has_two_dates():
    case = incoming(form(sector(A="MOD")), "clear")
    assert case.due == 15
    assert case.letter("acknowledgement").letter.last_day == case.date(30)
    assert list(case.run_until(16)) == [5, 10, 12]
    assert (case.state, case.due) == ("awaiting-decision", 30)
    assert case.run_until(31)[31] == TACIT
    assert incoming(form(sector(A="MOD"))).run_until(15)[13] == SAFEGUARD


def test_a_mod_of_coordinated_stations_in_service_has_15_days_for_certain():
    case = incoming(stations(7, A="MOD"), "clear", established=True)
    assert case.sweep(16) == TACIT


def test_a_suppression_is_acknowledged_and_needs_no_answer():
    case = Paper(Direction.INCOMING)
    assert case.receive(form(sector(A="SUP"))) == ["acknowledgement:notice"]
    assert (case.state, case.due) == ("notified", None)


def test_a_notice_that_does_raise_the_level_alerts_staff():
    case = Paper(Direction.INCOMING)
    assert case.receive(form(sector(A="MOD")), is_notice=True) == ["acknowledgement:notice"]
    assert case.study("conflict", raised=True) == ["staff-alert:change-raises-level"]


def test_a_complaint_alerts_staff_and_is_never_opposed_by_the_desk():
    case = incoming(form(sector(A="EXI")), None, on_conflict="oppose")
    assert case.study("conflict") == ["staff-alert:complaint", "staff-decision:verdict"]
    assert case.run_until(15)[13] == RESERVATION
    assert case.state == "awaiting-decision"


def test_fixed_access_in_1910_1930_is_acknowledged_and_referred():
    case = Paper(Direction.INCOMING)
    dect = form(sector(SUB=(1910, 1920), PC="DECT"))
    assert case.receive(dect) == ["acknowledgement:referred", "referral"]
    assert case.study("conflict") == ["staff-alert:referred"]
    assert (case.state, case.run_until(60)) == ("referred", {})
    case.order("resolve")
    assert case.state == "agreed"


def test_a_picture_is_guarded_but_the_administration_hears_nothing():
    case = Paper(Direction.INCOMING)
    assert case.receive(picture()) == ["acknowledgement:picture", "staff-decision:picture"]
    assert case.run_until(40)[28] == RESERVATION
    assert {p.letter.to for p in case.case.postings.values()} == {"operator", "staff"}
    assert (case.case.outcome, case.chores[0]) == (None, "confirm-request")


def test_a_picture_that_staff_call_a_request_is_reported_and_keeps_its_dates():
    case = Paper(Direction.INCOMING)
    case.receive(picture())
    assert case.on(3).order("accept") == ["start-notice"]
    assert case.run_until(28)[28] == RESERVATION


def test_typing_in_a_picture_moves_no_date():
    case = Paper(Direction.INCOMING)
    case.receive(picture())
    assert case.on(3).receive(is_transcript=True) == ["start-notice"]
    case.study("conflict")
    assert case.due == 30


def test_a_picture_that_was_no_form_is_dismissed_quietly():
    case = Paper(Direction.INCOMING)
    case.receive(picture())
    assert case.order("dismiss") == []
    assert (case.state, case.run_until(60)) == ("dismissed", {})


def test_a_withdrawal_ends_the_dispute_and_its_clocks():
    case = incoming()
    case.order("oppose")
    assert case.on(5).hear("withdrawal") == ["staff-alert:withdrawn", "result-notice", "closing"]
    assert (case.state, case.run_until(90)) == ("withdrawn", {})


def test_a_revised_form_holds_back_the_intervention_until_staff_answer_it():
    case = incoming()
    case.order("oppose")
    case.on(10).receive(form(sector(TE=6)))
    case.study("conflict", raised=False)
    assert case.run_until(20) == {12: ["staff-reminder:settle"], 16: ["staff-alert:lapse-held"]}
    assert case.order("oppose") == ["opposition:maintained"]
    assert "intervention-request" in case.sweep(20)


def test_the_opposer_may_agree_after_all():
    case = incoming(on_conflict="oppose", on_clear="agree")
    case.on(10).receive(form(sector(TE=8)))
    assert "agreement" in case.study("clear", raised=False)
    assert (case.state, case.run_until(90)) == ("agreed", {})


def test_the_days_to_settle_run_from_the_sending_of_our_opposition():
    case = incoming()
    case.is_posting = False
    case.order("oppose")
    case.on(3).post()
    assert case.due == 3 + 15


def test_staff_are_warned_of_an_opposition_that_has_not_left():
    case = incoming()
    case.is_posting = False
    case.order("oppose")
    assert case.due == 30
    assert case.run_until(30) == {28: ["staff-alert:unsent"]}
    case.on(31).post()
    assert case.letter("staff-alert").letter.topic == "sent-late"


def test_staff_are_asked_before_a_foreign_station_expires():
    case = incoming()
    case.order("agree")
    assert case.sweep(366) == ["staff-alert:expiry-question"]
    assert (case.state, case.chores) == ("agreed", ["confirm-service"])
    case.order("expire")
    assert case.state == "expired"


def test_staff_may_answer_that_it_did_enter_service():
    case = incoming()
    case.order("agree")
    case.sweep(366)
    case.on(370).order("in-service")
    assert (case.state, case.chores) == ("in-service", [])


def test_a_desks_own_rulebook_changes_only_what_it_names(tmp_path):
    (tmp_path / "rulebook.toml").write_text("[periods.oppose]\ndays = 20\n")
    rules = load_rulebook(tmp_path / "rulebook.toml")
    assert incoming(rules=rules).due == 20
    assert incoming(stations(7), rules=rules).due == 45
