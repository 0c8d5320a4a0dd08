"""What becomes of our letters: a letter that did not leave, or did not arrive, protects nothing."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial

from bot.procedure.case import Case, Posting
from bot.procedure.events import Context
from bot.procedure.facts import LetterBounced, LetterSent
from bot.procedure.step import Step, Timer
from bot.procedure.terms import Audience, Topic


def note_sending(step: Step, sent: LetterSent) -> None:
    posting = step.case.postings.get(sent.entry)
    was_unsent = posting is not None and not posting.reached_on
    step.record(sent, posting.clause if posting else None)
    send_by = posting.letter.send_by if posting and was_unsent else None
    # A letter that was only written after its last day has its own alert.
    if posting and send_by and posting.issued_on <= send_by < step.origin.on:
        _alert(step, Topic.SENT_LATE, posting)


def note_bounce(step: Step, bounce: LetterBounced) -> None:
    posting = step.case.postings.get(bounce.entry)
    step.record(bounce, posting.clause if posting else None)
    # Telling staff that mail to staff bounces would never end. The digest and the status say it.
    if posting and posting.letter.to is not Audience.STAFF:
        _alert(step, Topic.BOUNCED, posting, words=bounce.reason)


def unsent(case: Case) -> list[Posting]:
    """Letters with a last day of ours that have not reached anybody."""
    bounced = {posting.entry for posting in case.bounced()}
    return [
        posting
        for posting in case.postings.values()
        if posting.letter.send_by
        and (posting.entry in bounced or not (posting.sent_on or posting.bounced_at))
    ]


def unsent_timers(case: Case) -> Iterator[Timer]:
    for posting in unsent(case):
        key = f"unsent:{posting.entry}"
        if posting.letter.send_by and not case.has_issued(key):
            day = posting.letter.send_by - timedelta(case.rules.reminders.unsent)
            warn = partial(_alert, topic=Topic.UNSENT, posting=posting, key=key)
            yield Timer(day, warn, partial(_has_had_its_chance, posting))


def _has_had_its_chance(posting: Posting, context: Context) -> bool:
    return context.policy.review or posting.issued_on < context.today


def _alert(
    step: Step, topic: Topic, posting: Posting, words: str = "", key: str | None = None
) -> None:
    letter = posting.letter
    consultation = step.case.consultations.get(letter.party or "")
    details = {"about": posting.entry, "last_day": letter.send_by, "words": words, "key": key}
    step.alert(topic, posting.clause, consultation, **details)
