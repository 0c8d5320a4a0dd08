"""Every entry, deadline and task has its sentence, in all three languages."""

import re
import subprocess
import sys
from datetime import date
from itertools import product
from typing import get_args

import pytest

import templates
from bot.letters.parts.timeline import describe_deadline, describe_entry, describe_task
from bot.procedure import facts
from bot.procedure.agenda import Chore, Deadline, Duty, Task
from bot.procedure.terms import Audience, Doubt, Kind, Outcome, Topic, Verdict, Word
from config.rulebook import Days
from tests.procedure.paper import PAMPA, START, form, incoming, incomplete, outgoing, picture
from tests.procedure.paper import stations as many_stations

LANGUAGES = ("en", "es", "pt")
PARTY = {"party": PAMPA.name}
QUERIED = facts.QueriedMail(id=3, sender="", subject="", touch="sender", is_theirs=True)


def every_fact(paper):
    letter = paper.letter("start-notice").entry
    submissions = (form(), incomplete(), picture())
    return [
        paper.history[0].fact,
        *(facts.FormReceived(submission=submission) for submission in submissions),
        facts.FormReceived(submission=form(), is_notice=True),
        facts.FormReceived(submission=form(), is_transcript=True),
        *(facts.Studied(version=1, verdict=verdict) for verdict in Verdict),
        facts.Studied(version=1, verdict="clear", required=True, affected=(PAMPA,)),
        facts.StudyRequested(),
        facts.Acknowledged(version=1),
        facts.ClockStarted(version=1),
        facts.Consulted(operator=PAMPA, version=1, period=Days(days=30, clause="4.4.6")),
        facts.Consulted(operator=PAMPA, version=1, period=None),
        *(facts.Heard(word=word, **PARTY) for word in Word),
        facts.FormReceived(submission=form(), is_held=True),
        facts.RequestConfirmed(),
        *(facts.ReplyHeld(doubt=doubt, mail=QUERIED, **PARTY) for doubt in Doubt),
        facts.SilenceProved(mails=(), **PARTY),
        facts.Drafted(verb="oppose", reason="words", version=1),
        *(facts.DraftSettled(entry=9, is_confirmed=each) for each in (True, False)),
        *(facts.ReplySettled(entry=9, word=word) for word in Word),
        *(fact(**PARTY) for fact in (facts.Returned, facts.Opposed, facts.Reopened)),
        *(facts.Ended(outcome=outcome, last_day=START, **PARTY) for outcome in Outcome),
        *(facts.Concluded(outcome=outcome) for outcome in Outcome),
        facts.PartlyAgreed(version=1, stations=("UGA01",), **PARTY),
        facts.Proposed(version=1, changes=(), **PARTY),
        facts.ProposalStudied(entry=1, verdict="conflict"),
        facts.StationsConcluded(version=1, stations=("UGA01",)),
        facts.Adopted(),
        facts.Redated(entries=(1, 2), day=START),
        *(facts.TimeGiven(until=START, is_to_settle=each, **PARTY) for each in (True, False)),
        facts.LetterReissued(entry=letter, topic=None, last_day=None, send_by=None),
        facts.FileNumbered(number="EX-2026-1"),
        facts.Ratified(),
        facts.EnteredService(stations=("UGA01",)),
        facts.Extended(until=START),
        facts.Expired(),
        *(facts.Letter(kind=k, to=to, version=1, **PARTY) for k, to in product(Kind, Audience)),
        *(
            facts.Letter(kind=kind, to="staff", topic=topic, version=1)
            for kind, topic in product(Kind, Topic)
        ),
        *(
            fact(entry=entry)
            for fact in (
                facts.LetterSent,
                facts.LetterBounced,
                facts.LetterRepeated,
                facts.LetterCancelled,
                facts.LetterRejected,
            )
            for entry in (letter, 999)
        ),
        *(facts.Noted(what=what) for what in get_args(facts.Noted.model_fields["what"].annotation)),
        facts.Corrected(voids=(7, 8)),
    ]


def is_a_sentence(text):
    is_whole = text[0].isupper() and text.endswith(".") and not text.endswith("..")
    return is_whole and "None" not in text


def keys(table, prefix=""):
    tables = {name: value for name, value in table.items() if isinstance(value, dict)}
    nested = (keys(value, f"{prefix}{name}.") for name, value in tables.items())
    return {prefix + name for name in table}.union(*nested)


@pytest.mark.parametrize(("language", "role"), list(product(LANGUAGES, (incoming, outgoing))))
def test_every_type_of_fact_has_its_sentence(language, role):
    paper = role()
    case, all_facts = paper.case, every_fact(paper)
    assert {type(fact) for fact in all_facts} == set(get_args(get_args(facts.Fact)[0]))
    for fact in all_facts:
        entry = paper.history[-1].model_copy(update={"fact": fact})
        assert is_a_sentence(describe_entry(entry, case, language)), fact


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_kind_topic_duty_and_chore_has_words_of_its_own(language):
    letters = templates.phrases(language, "timeline")["letter"]
    assert set(letters) == set(Kind)
    assert {topic for topics in letters.values() for topic in topics} == {"plain", *Topic}
    for duty in Duty:
        deadline = Deadline(duty=duty, last_day=START, clause="4.3.1", entry=5, **PARTY)
        assert is_a_sentence(describe_deadline(deadline, START, language))
    for chore, doubt in product(Chore, Doubt):
        task = Task(chore=chore, entry=5, doubt=doubt, mail=3, **PARTY)
        assert is_a_sentence(describe_task(task, language))


@pytest.mark.parametrize(
    ("catalogue", "other"),
    [("timeline", "en"), *product(("timeline", "digest", "dossier"), ["pt"])],
)
def test_no_translation_is_missing(catalogue, other):
    assert keys(templates.phrases(other, catalogue)) == keys(templates.phrases("es", catalogue))


def test_a_silence_reads_as_a_story():
    paper = outgoing(many_stations(8))
    paper.run_until(19)
    story = [describe_entry(entry, paper.case, "en") for entry in paper.history]
    assert {
        "Version 1 of our form came in, complete: UGA0, UGA1, UGA2, UGA3, UGA4, UGA5 and 2 more.",
        "Pampa Celular Ltda. answered neither the request nor its reiteration by 20 March 2026.",
    } <= set(story)
    sent = r"Sent to Pampa Celular Ltda.: reiteration of the request, letter \S+; last day 20 March"
    assert any(re.match(sent, line) for line in story)


def test_an_opposition_is_ours_in_their_case_and_theirs_in_ours():
    def told(paper):
        return describe_entry(paper.history[paper.last_entry("opposed") - 1], paper.case, "en")

    theirs, ours = incoming(), outgoing()
    theirs.order("oppose")
    ours.hear("opposition", "Interfere\nem {{ UGA01 }}\x1b[2J")
    assert told(theirs) == "We opposed the request of Pampa Celular Ltda."
    assert told(ours) == "Pampa Celular Ltda. opposed our request. “Interfere em {{ UGA01 }} [2J”"


def test_a_deadline_with_two_readings_gives_both_until_the_first_has_passed():
    first, second = date(2026, 3, 17), date(2026, 4, 1)
    deadline = Deadline(duty="decide", last_day=first, clause="4.4.7", fallback=second)
    assert describe_deadline(deadline, date(2026, 3, 16), "en") == (
        "We must agree or oppose by 17 March 2026 (tomorrow; clause 4.4.7); "
        "on the longer reading, by 1 April 2026."
    )
    assert describe_deadline(deadline, date(2026, 3, 18), "en") == (
        "We must agree or oppose by 1 April 2026 (in 14 days)."
    )


def test_the_command_line_can_use_it_without_a_pdf_library():
    probe = "import sys, bot.letters.parts.timeline; sys.exit('weasyprint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", probe]).returncode == 0
