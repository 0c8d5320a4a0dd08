"""Turn an event into the entries to append to a history. No I/O, and no clock."""

from collections.abc import Sequence

from bot.procedure import delivery_status, rectification, replies, review
from bot.procedure.adoption import adopt
from bot.procedure.conclusion import conclude_if_ended
from bot.procedure.deadlines.schedule import run_due_timers
from bot.procedure.events import Adoption, Context, Event, Order, Origin, Release, Reply, Sweep
from bot.procedure.facts import (
    Entry,
    FormReceived,
    LetterBounced,
    LetterRejected,
    LetterSent,
    Noted,
    Opened,
    ProposalStudied,
    Studied,
)
from bot.procedure.incoming import answering, receiving
from bot.procedure.orders import obey
from bot.procedure.outgoing import requesting, their_proposal
from bot.procedure.passed_over import ask_about_answers_passed_over
from bot.procedure.step import Step
from bot.procedure.terms import Topic


def open_case(
    opened: Opened, form: FormReceived | Adoption, origin: Origin, context: Context
) -> list[Entry]:
    """Return the first entries of a new case, which its first form brings about."""
    first = Entry(
        number=1,
        decision=1,
        on=origin.on,
        actor=origin.actor,
        clause="3.7" if opened.follows else "4.1.1",
        evidence=origin.evidence,
        fact=opened,
    )
    return [first, *decide([first], form, origin, context)]


def decide(history: Sequence[Entry], event: Event, origin: Origin, context: Context) -> list[Entry]:
    """Return the entries that an event adds. Raises `Refused` for an order that is not allowed."""
    step = Step(history, origin, context)
    _handle(step, event)
    ask_about_answers_passed_over(step)
    conclude_if_ended(step)
    delivery_status.cancel_what_is_no_longer_true(step)
    if not isinstance(event, Release):
        rectification.draft_what_is_due(step)
    return step.added


def _handle(step: Step, event: Event) -> None:
    is_incoming = step.case.is_incoming
    match event:
        case FormReceived():
            (receiving.receive_form if is_incoming else requesting.submit_form)(step, event)
        case Adoption():
            adopt(step, event)
        case Studied() if step.case.study_is_due and event.version == step.case.standing.number:
            (answering.weigh_study if is_incoming else requesting.act_on_screening)(step, event)
        case ProposalStudied():
            their_proposal.weigh(step, event)
        case Reply():
            replies.hear(step, event)
        case Order():
            obey(step, event)
        case LetterSent() | LetterBounced() | Release() | LetterRejected():
            _follow_letter(step, event)
        case Noted():
            _note(step, event)
        case Sweep():
            run_due_timers(step)


def _note(step: Step, noted: Noted) -> None:
    step.record(noted, "4.4.5")
    if noted.what == "mail":
        step.alert(Topic.FILED, "4.4.5", words=noted.words)


def _follow_letter(
    step: Step, event: LetterSent | LetterBounced | Release | LetterRejected
) -> None:
    match event:
        case LetterSent():
            delivery_status.note_sending(step, event)
        case LetterBounced():
            delivery_status.note_bounce(step, event)
        case Release():
            review.date_today(step, event.entry)
        case LetterRejected():
            review.reject(step, event)
