"""The one way in: (history, event, context) -> the entries to append. No I/O, and no clock."""

from collections.abc import Iterator, Sequence
from datetime import date

from bot.procedure import delivery_status, replies
from bot.procedure.case import Case
from bot.procedure.conclusion import conclude_if_ended, service_timers
from bot.procedure.disputes import dispute_timers
from bot.procedure.events import Context, Event, Order, Origin, Reply, Sweep
from bot.procedure.facts import (
    Entry,
    FormReceived,
    LetterBounced,
    LetterSent,
    Noted,
    Opened,
    Studied,
)
from bot.procedure.incoming import answering, receiving
from bot.procedure.incoming.safeguard import answer_timers
from bot.procedure.orders import obey
from bot.procedure.outgoing import requesting
from bot.procedure.outgoing.follow_up import chasing_timers
from bot.procedure.step import Step, Timer
from bot.procedure.terms import Topic


def open_case(opened: Opened, form: FormReceived, origin: Origin, context: Context) -> list[Entry]:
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
    """Raises `Refused` for an order that the case's state does not allow."""
    step = Step(history, origin, context)
    _handle(step, event)
    conclude_if_ended(step)
    delivery_status.cancel_what_is_no_longer_true(step)
    return step.added


def next_timer(case: Case) -> date | None:
    """The first day on which a sweep may find something to do."""
    return min((timer.day for timer in _timers(case)), default=None)


def _handle(step: Step, event: Event) -> None:
    is_incoming = step.case.is_incoming
    match event:
        case FormReceived():
            (receiving.receive_form if is_incoming else requesting.submit_form)(step, event)
        case Studied() if step.case.study_is_due and event.version == step.case.standing.number:
            (answering.weigh_study if is_incoming else requesting.act_on_screening)(step, event)
        case Reply():
            replies.hear(step, event)
        case Order():
            obey(step, event)
        case LetterSent():
            delivery_status.note_sending(step, event)
        case LetterBounced():
            delivery_status.note_bounce(step, event)
        case Noted():
            step.record(event, "4.4.5")
            if event.what == "mail":
                step.alert(Topic.FILED, "4.4.5", words=event.words)
        case Sweep():
            _sweep(step)


def _sweep(step: Step) -> None:
    while timer := next((t for t in _timers(step.case) if _is_due(t, step.context)), None):
        timer.action(step)
        conclude_if_ended(step)


def _is_due(timer: Timer, context: Context) -> bool:
    return timer.day <= context.today and timer.is_ready(context)


def _timers(case: Case) -> Iterator[Timer]:
    yield from answer_timers(case)
    for consultation in case.consultations.values():
        yield from chasing_timers(case, consultation)
        yield from dispute_timers(case, consultation)
    yield from service_timers(case)
    yield from delivery_status.unsent_timers(case)
