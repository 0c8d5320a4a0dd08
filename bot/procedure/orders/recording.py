"""Orders that put on record what was said, in a mail or by other means (4.4.5)."""

from dataclasses import replace

from bot.procedure import replies
from bot.procedure.case import Consultation, Waiting
from bot.procedure.deadlines import periods
from bot.procedure.disputes import open_dispute
from bot.procedure.events import Order, Refused, Reply
from bot.procedure.facts import (
    Acknowledged,
    FileNumbered,
    LetterSent,
    Noted,
    Opposed,
    Reopened,
    ReplySettled,
)
from bot.procedure.orders import deciding
from bot.procedure.orders.checks import consultation_named, given, require, stations_agreed
from bot.procedure.orders.more_time import record_extension
from bot.procedure.orders.rectifying import accept_theirs
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Doubt, Outcome, Word

OF_A_STANDING_OPPOSITION = (Word.OPPOSITION, Word.AGREEMENT, Word.OTHER)
_OF_A_REQUESTER = (Word.WITHDRAWAL, Word.ACKNOWLEDGEMENT, Word.OTHER)
_OF_THE_CONSULTED = (Word.ACKNOWLEDGEMENT, Word.RETURN, Word.AGREEMENT, Word.OPPOSITION, Word.OTHER)


def readings(is_incoming: bool) -> tuple[Word, ...]:
    """What the other operator's reply can amount to."""
    return _OF_A_REQUESTER if is_incoming else _OF_THE_CONSULTED


def recordable(is_incoming: bool) -> tuple[Word, ...]:
    """What can have been said by other means."""
    answers = (Word.ACKNOWLEDGEMENT, Word.AGREEMENT, Word.OPPOSITION, Word.EXTENSION)
    return (*answers, Word.WITHDRAWAL if is_incoming else Word.RETURN)


def classify(step: Step, order: Order) -> None:
    """Say what a waiting reply means. It counts from the day that it came."""
    consultation, waiting = _waiting_reply(step, order)
    doubt = waiting.reply.doubt
    if doubt is Doubt.OPPOSITION_STANDS:
        _settle_standing_opposition(step, consultation, waiting, order)
    elif doubt is Doubt.BEFORE_THE_DESK:  # an answer is recorded instead, with its date
        step.record(ReplySettled(entry=waiting.entry, word=_word(order, (Word.OTHER,))), "4.7.1.3")
    elif order.word is Word.RECTIFICATION and waiting.reply.takes_back:
        step.record(ReplySettled(entry=waiting.entry, word=order.word), "4.4.5")
        accept_theirs(step, consultation, waiting)
    elif order.word is Word.EXTENSION and step.case.is_incoming:
        step.record(ReplySettled(entry=waiting.entry, word=order.word), "4.4.5")
        step.origin = replace(step.origin, on=waiting.on)
        record_extension(step, consultation, order)
    else:
        _classify_answer(step, consultation, waiting, order)


def _classify_answer(
    step: Step, consultation: Consultation, waiting: Waiting, order: Order
) -> None:
    may_be_ours = (Word.OPPOSITION,) * (step.case.is_incoming and waiting.reply.mail is not None)
    word = _word(order, (*readings(step.case.is_incoming), *may_be_ours, Word.UNRELATED))
    step.record(ReplySettled(entry=waiting.entry, word=word), "4.4.5")
    if word in may_be_ours:  # a colleague wrote to the requester, with a copy to the desk
        step.origin = replace(step.origin, on=waiting.on)
        deciding.oppose(step, order, by_letter=False)
        return
    if not _adds_anything(waiting, word):
        return
    words = order.words or _their_words(waiting, order)
    if word is Word.RETURN:
        _accept_return(step, consultation, words)
    else:
        step.origin = replace(step.origin, on=waiting.on)
        # A reply that was already waiting when we sent a new form is about the old one.
        is_current = waiting.entry > consultation.clock_entry or step.case.is_incoming
        if waiting.reply.mail and consultation.clock_round > 1:
            is_current = step.case.is_incoming or waiting.on > periods.asked_on(
                step.case, consultation
            )
        _hear(step, consultation, replace(order, words=words), is_current=is_current)


def record(step: Step, order: Order) -> None:
    """Record a word that was given by other means.

    In an incoming case the acknowledgement, agreement or opposition is ours.
    """
    case, consultation = step.case, consultation_named(step.case, order.party)
    word = _word(order, recordable(case.is_incoming))
    if word is Word.EXTENSION:
        record_extension(step, consultation, order)
    elif not case.is_incoming or word is Word.WITHDRAWAL:
        asked_on = periods.asked_on(case, consultation)
        require(case.is_incoming or step.origin.on >= asked_on, "before-the-letter", day=asked_on)
        _hear(step, consultation, order)
    elif word is Word.ACKNOWLEDGEMENT:
        step.record(Acknowledged(version=case.latest.number), "4.3.1")
    elif word is Word.AGREEMENT:
        deciding.agree(step, order, by_letter=False)
    else:
        deciding.oppose(step, order, by_letter=False)


def note(step: Step, order: Order) -> None:
    step.record(Noted(what="note", words=given(order.words, "no-words")), "4.4.5")


def file_number(step: Step, order: Order) -> None:
    step.record(FileNumbered(number=given(" ".join(order.words.split()), "no-words")), "1.4")


def delivered(step: Step, order: Order) -> None:
    """Record that a letter reached its addressee by other means. Its period runs from that day."""
    posting = step.case.postings.get(order.entry or 0)
    if not posting or posting.letter.to is Audience.STAFF:
        raise Refused("not-a-letter", entry=order.entry)
    require(not posting.reached_on, "already-delivered", day=posting.reached_on)
    require(step.origin.on >= posting.issued_on, "before-the-letter", day=posting.issued_on)
    step.record(LetterSent(entry=posting.entry), "4.4.5")


def _adds_anything(waiting: Waiting, word: Word) -> bool:
    """Say whether the case has yet to hear this word. A placed reply has acknowledged already."""
    queried = waiting.reply.mail
    if word is Word.OTHER:
        return queried is not None and queried.is_theirs
    if word is Word.ACKNOWLEDGEMENT:
        return queried is not None or waiting.reply.doubt is Doubt.EARLIER_ROUND
    return word is not Word.UNRELATED


def _their_words(waiting: Waiting, order: Order) -> str:
    """Return the reply's own words, where they are its grounds or conditions."""
    reply = waiting.reply
    if order.word is Word.AGREEMENT:
        return reply.words if reply.doubt is Doubt.CONDITIONS and not order.no_conditions else ""
    return reply.words if not reply.mail or reply.mail.is_theirs else ""


def _settle_standing_opposition(
    step: Step, consultation: Consultation, waiting: Waiting, order: Order
) -> None:
    """Keep their earlier opposition, record that they withdrew it, or let the period lapse."""
    word, opposition = _word(order, OF_A_STANDING_OPPOSITION), consultation.opposition
    step.record(ReplySettled(entry=waiting.entry, word=word), "4.4.8")
    if word is Word.OPPOSITION:
        words = order.words or (opposition.words if opposition else "")
        step.record(Opposed(party=consultation.party, words=words), "4.4.8")
        open_dispute(step, consultation)
    elif word is Word.AGREEMENT:
        _hear(step, consultation, order)


def _waiting_reply(step: Step, order: Order) -> tuple[Consultation, Waiting]:
    found = [
        (consultation, waiting)
        for consultation in step.case.consultations.values()
        for waiting in consultation.waiting.values()
        if order.entry in (None, waiting.entry)
    ]
    require(found, "nothing-waits")
    entries = ", ".join(str(waiting.entry) for _, waiting in found)
    require(len(found) == 1, "which-reply", entries=entries)
    return found[0]


def _word(order: Order, allowed: tuple[Word, ...]) -> Word:
    if order.word is None or order.word not in allowed:
        raise Refused("not-in-this-role", allowed=", ".join(allowed))
    require(
        order.word is Word.OPPOSITION or not (order.stations or order.agree_rest), "name-and-agree"
    )
    return order.word


def _hear(step: Step, consultation: Consultation, order: Order, *, is_current: bool = True) -> None:
    """Put to the case the word that staff vouch for."""
    assert order.word
    version = step.case.version(consultation.version)
    agreed = tuple(stations_agreed(order, version))
    opposed = [
        name for name in step.case.unchanged(consultation.agreed, version) if name not in agreed
    ]
    require(not (agreed and opposed), "agreed-before", stations=", ".join(opposed))
    round_ = consultation.round if is_current else 0
    reply = Reply(
        consultation.party, order.word, order.words, round_, is_certain=True, agreed=agreed
    )
    replies.hear(step, reply)


def _accept_return(step: Step, consultation: Consultation, words: str) -> None:
    """Accept the return of our form. Staff may accept one that came after its 10 days."""
    require(consultation.outcome is not Outcome.WITHDRAWN, "withdrawn")
    if consultation.ending:
        step.record(Reopened(party=consultation.party), "4.3.1")
    replies.accept_return(step, consultation, words)
