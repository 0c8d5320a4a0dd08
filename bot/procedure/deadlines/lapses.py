"""Let a period lapse, but only once the silence is proved. Until then, ask staff."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from bot.procedure.case import Case, Consultation
from bot.procedure.citations import cite_mail
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.timers import Deadline, Timer, TimerKind
from bot.procedure.events import Context
from bot.procedure.facts import (
    QueriedMail,
    ReplyHeld,
    ReplySettled,
    SetAsideMail,
    SilenceProved,
)
from bot.procedure.silence.guard import Examined, examine
from bot.procedure.step import Step
from bot.procedure.terms import Account, Audience, Doubt, Kind, Topic, Touch, Word
from config.operators import domain_of

# The steps that end a consultation on a silence.
_CONCLUSIVE = (TimerKind.REPORT_SILENCE, TimerKind.AGREE_TACITLY, TimerKind.CONSENT_TACITLY)
# The timers that examine the mail, and so need `Context.mail`.
NEED_THE_MAIL = (
    *_CONCLUSIVE,
    TimerKind.ESCALATE,
    TimerKind.END_MEDIATION,
    TimerKind.EXPLAIN_HOLD,
)
_CLAUSES = {Doubt.OPPOSITION_STANDS: "4.4.8", Doubt.BEFORE_THE_DESK: "4.7.1.3"}
_REMIND_EVERY = timedelta(weeks=1)


@dataclass(frozen=True)
class Lapse:
    """The end of a period, and the `action` that follows from it."""

    case: Case
    consultation: Consultation
    period: Period
    kind: TimerKind
    action: Callable[[Step], object]

    def timers(self, deadline: Deadline) -> Iterator[Timer]:
        """Yield the lapse, and the timers that tell staff what holds it."""
        day, is_held, told_on = self.period.lapses_on, self._is_held(), self._told_on()
        yield Timer(self.kind, day, None if is_held else self._act, self._is_proved, deadline)
        if not (is_held and told_on) or self._question():
            yield Timer(TimerKind.EXPLAIN_HOLD, day, self._ask_staff, self._has_news)
        if is_held and told_on:
            yield Timer(TimerKind.EXPLAIN_HOLD, told_on + _REMIND_EVERY, self._ask_staff)

    def _is_held(self) -> bool:
        """Say whether the history itself forbids the lapse."""
        case, consultation = self.case, self.consultation
        if self.kind is TimerKind.REITERATE:
            unplaced = {Doubt.UNPLACED_MAIL, Doubt.OPPOSITION_STANDS}
            is_asked = bool(_doubts(consultation) - unplaced or self._question())
            return is_asked or self._is_unreachable()
        if self._question():
            return True
        if self.kind is TimerKind.CONSENT_TACITLY:
            return is_in_doubt(case, consultation)
        if self.kind in _CONCLUSIVE:
            return is_in_doubt(case, consultation) or self._is_unreachable()
        awaits_staff = _doubts(consultation) or has_unanswered_revision(case, consultation)
        awaits_staff = awaits_staff or case.is_all_agreed(consultation)
        return bool(awaits_staff) or case.is_unconfirmed or self._is_unreachable()

    def _is_proved(self, context: Context) -> bool:
        if self.kind is TimerKind.REITERATE:
            return self._is_read(context)
        is_examined = self._is_read(context) and context.mail is not None
        return is_examined and not (self._has_held_mail(context) or self._to_ask_about(context))

    def _act(self, step: Step) -> None:
        examined = self._examine(step.context)
        self.action(step)
        if self.kind in _CONCLUSIVE:
            step.establish(_proof(self.consultation.party, examined), self.period.clause)

    def _has_news(self, context: Context) -> bool:
        if self._question():
            return self._is_read(context)
        is_held = self._is_held() or self._has_held_mail(context)
        return (is_held and not self._told_on()) or (
            self._is_read(context) and bool(self._to_ask_about(context))
        )

    def _ask_staff(self, step: Step) -> None:
        """Put each open question on record, and send one mail about them all."""
        party, clause = self.consultation.party, self.period.clause
        is_reminder = self._told_on() is not None
        kind, topic = Kind.STAFF_REMINDER if is_reminder else Kind.STAFF_ALERT, Topic.LAPSE_HELD
        while doubt := self._question():
            step.establish(ReplyHeld(party=party, doubt=doubt), _CLAUSES[doubt])
            kind, topic = Kind.STAFF_DECISION, Topic(doubt)
        for each in self._to_ask_about(step.context):
            step.establish(
                _query(party, each), clause, each.mail.received_on, cite_mail(each.mail.id)
            )
            kind, topic = Kind.STAFF_DECISION, Topic.UNPLACED_MAIL
        details = {"last_day": self.period.last_day, "key": self._key}
        step.tell_staff(kind, topic, clause, self.consultation, **details)

    def _examine(self, context: Context) -> list[Examined]:
        mails = () if self.kind is TimerKind.REITERATE else context.mail or ()
        return examine(self.case, self.consultation, mails)

    def _to_ask_about(self, context: Context) -> list[Examined]:
        asked = self.consultation.queries.keys()
        return [e for e in self._examine(context) if not e.account and e.mail.id not in asked]

    def _question(self) -> Doubt | None:
        """Return what no mail can show, and staff have yet to be asked."""
        case, consultation = self.case, self.consultation
        is_theirs = self.kind in _CONCLUSIVE and not case.is_incoming
        is_unseen = self.period.last_day < case.known_since and not consultation.is_past_checked
        questions = {
            Doubt.OPPOSITION_STANDS: is_theirs and consultation.opposition_stands,
            Doubt.BEFORE_THE_DESK: is_unseen,
        }
        asked = _doubts(consultation)
        return next((q for q, applies in questions.items() if applies and q not in asked), None)

    def _is_read(self, context: Context) -> bool:
        if context.mail_read_through is None:
            return self.kind is TimerKind.CONSENT_TACITLY
        return context.mail_read_through >= self.period.last_day

    def _has_held_mail(self, context: Context) -> bool:
        addresses = self.case.addresses_of(self.consultation)
        days = (context.held_mail.get(domain_of(address), date.min) for address in addresses)
        return self.kind is not TimerKind.REITERATE and max(days) >= self.case.opened_on

    def _is_unreachable(self) -> bool:
        party = self.consultation.party
        letters = (posting.letter for posting in self.case.bounced())
        return any(letter.to is Audience.OPERATOR and letter.party == party for letter in letters)

    def _told_on(self) -> date | None:
        told = (p.issued_on for p in self.case.postings.values() if p.letter.key == self._key)
        return max(told, default=None)

    @property
    def _key(self) -> str:
        return f"held:{self.consultation.party}:{self.period.last_day}"


def query_timers(case: Case, consultation: Consultation) -> Iterator[Timer]:
    """Withdraw the question about a mail once it is accounted for in some other way."""

    def answered(context: Context) -> list[int]:
        queries = consultation.queries
        mails = [mail for mail in context.mail or () if mail.id in queries]
        return [
            queries[each.mail.id].entry
            for each in examine(case, consultation, mails)
            if each.account and not _is_anothers_opposition(each)
        ]

    def withdraw(step: Step) -> None:
        for entry in answered(step.context):
            step.establish(ReplySettled(entry=entry, word=Word.OTHER), "4.4.5")

    if days := [waiting.on for waiting in consultation.queries.values()]:
        yield Timer(TimerKind.RECHECK_MAIL, min(days), withdraw, lambda c: bool(answered(c)))


def is_in_doubt(case: Case, consultation: Consultation) -> bool:
    """Say whether the history shows a reason not to end a consultation on a silence."""
    is_opposed = consultation.opposition_stands or case.has_draft_opposition
    untrue = (case.postings[each.entry] for d in case.drafts.values() for each in d.rectifies)
    # They still hold our letter that gave them longer.
    is_promised = any(posting.letter.kind is Kind.EXTENSION for posting in untrue)
    return is_opposed or is_promised or case.is_unconfirmed or bool(_doubts(consultation))


def has_unanswered_revision(case: Case, consultation: Consultation) -> bool:
    dispute = consultation.dispute
    return case.is_incoming and dispute is not None and dispute.version < case.standing.number


def _doubts(consultation: Consultation) -> set[Doubt]:
    doubts = (waiting.reply.doubt for waiting in consultation.waiting.values())
    return {doubt for doubt in doubts if doubt.holds_the_clock}


def _is_anothers_opposition(examined: Examined) -> bool:
    """Say whether staff have just made it an opposition elsewhere, and may yet do so here."""
    words = (reading.word for reading in examined.mail.readings)
    return examined.account is Account.OTHER_CASE and Word.OPPOSITION in words


def _query(party: str, examined: Examined) -> ReplyHeld:
    mail = examined.mail
    queried = QueriedMail(
        id=mail.id,
        sender=mail.sender,
        subject=mail.subject,
        touch=examined.touch,
        is_theirs=party in mail.operators and not mail.clues.is_confidential,
        filed_in=next((each.ref for each in mail.readings if not each.is_query), None),
    )
    return ReplyHeld(party=party, doubt=Doubt.UNPLACED_MAIL, words=mail.clues.excerpt, mail=queried)


def _proof(party: str, examined: list[Examined]) -> SilenceProved:
    alike: dict[tuple[Touch, Account], list[int]] = defaultdict(list)
    for each in examined:
        assert each.account
        alike[each.touch, each.account].append(each.mail.id)
    groups = (SetAsideMail(touch=t, account=a, ids=tuple(ids)) for (t, a), ids in alike.items())
    return SilenceProved(party=party, mails=tuple(groups))
