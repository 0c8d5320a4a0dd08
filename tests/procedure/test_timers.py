"""One account of what is due, and of what staff may do."""

import pytest

from bot.procedure import TimerFault, allowed_verbs, timers_of
from bot.procedure.outgoing import follow_up
from tests.procedure.paper import incoming, outgoing


def schedule(paper):
    return {(timer.kind, (timer.day - paper.start).days) for timer in timers_of(paper.case)}


def test_a_conflicting_request_has_reminders_the_safeguard_and_its_lapse():
    reminders = {("remind_staff", day) for day in (20, 25, 27)}
    lapse = {("consent_tacitly", 31), ("explain_hold", 31)}
    assert schedule(incoming()) == {*reminders, ("safeguard", 28), *lapse}


def test_a_deadline_stays_on_the_agenda_while_its_timer_waits_for_staff():
    paper = outgoing()
    paper.hear("other", "Vamos analisar.")
    (timer,) = [timer for timer in timers_of(paper.case) if timer.deadline]
    assert (timer.kind, timer.action, paper.due) == ("agree_tacitly", None, 30)
    assert paper.summary.deadlines == (timer.deadline,)


def test_a_timer_that_stays_due_fails_its_sweep_and_adds_nothing(monkeypatch):
    paper = outgoing()
    before = list(paper.history)
    monkeypatch.setattr(follow_up, "_reiterate", lambda *_, **__: None)
    with pytest.raises(TimerFault, match="reiterate"):
        paper.sweep(11)
    assert paper.history == before


def test_the_allowed_verbs_follow_the_case():
    always = {"inform", "note", "record", "file-number", "rectify"}

    def allowed(paper):
        return set(allowed_verbs(paper.case, paper.today)) - always

    theirs = incoming()
    assert allowed(theirs) == {"agree", "oppose", "ask", "ask-time", "restudy", "redate"}
    theirs.order("oppose")
    assert allowed(theirs) == {"agree", "ask", "restudy", "resolve", "correct", "extend", "redate"}
    assert "escalate" in allowed(theirs.on(16))
    theirs.order("agree")
    assert allowed(theirs) == {"ratified", "in-service", "extend", "correct", "redate"}
    assert allowed(outgoing()) == {"ask", "restudy", "consult", "withdraw", "extend"}
