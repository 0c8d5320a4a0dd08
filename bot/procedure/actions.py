"""Say what staff may do next. Buttons, views and the command line all ask here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import product
from typing import Literal

from bot.procedure.agenda import Chore, Summary, Task
from bot.procedure.case import Case
from bot.procedure.events import Order, Refused, Verb
from bot.procedure.facts import Drafted, Letter
from bot.procedure.held_mail import Hold
from bot.procedure.incoming.longer_period import LONGEST_EXTENSION
from bot.procedure.orders import try_order
from bot.procedure.orders.recording import OF_A_STANDING_OPPOSITION, readings
from bot.procedure.terms import Direction, Doubt, Outcome, Topic, Word
from config.countries import Country
from config.operators import Operator

_FOR_A_TASK = {
    Chore.DECIDE: (Verb.AGREE, Verb.OPPOSE, Verb.ASK),
    Chore.CLASSIFY: (Verb.CLASSIFY,),
    Chore.LATE_OPPOSITION: (Verb.REOPEN, Verb.CLASSIFY),
    Chore.MEND_FORM: (Verb.WITHDRAW,),
    Chore.RESEND: (Verb.RESEND,),
    Chore.RESTUDY: (Verb.RESTUDY,),
    Chore.FIND_OPERATOR: (Verb.RESTUDY, Verb.WITHDRAW),
    Chore.CONFIRM_POSITION: (Verb.CONFIRM_POSITION, Verb.WITHDRAW),
    Chore.WEIGH_PROPOSAL: (Verb.TAKE_PROPOSAL,),
    Chore.ESCALATE: (Verb.ESCALATE,),
    Chore.RESOLVE: (Verb.RESOLVE,),
    Chore.CONFIRM_SERVICE: (Verb.IN_SERVICE, Verb.EXPIRE),
    Chore.CONFIRM_REQUEST: (Verb.ACCEPT,),
    Chore.ADMIT_REQUEST: (),
    Chore.CONFIRM_DRAFT: (Verb.DISCARD_DRAFT,),  # only the mail that shows it can confirm it
}
_WITHOUT_AGREEING = (Verb.OPPOSE, Verb.ASK)
_OF_AN_UNPLACED_MAIL = (Word.OPPOSITION, Word.AGREEMENT, Word.OTHER)
# Any other would only be held again: it needs a case, and not a voucher.
_CAN_BE_ADMITTED = set(Hold) - {Hold.UNPLACED, Hold.NOT_A_PARTY, Hold.WITHHELD}
NEED_WORDS = (Verb.ASK, Verb.INFORM)
NEED_A_DAY = (Verb.EXTEND, Verb.ASK_TIME, Verb.REDATE)
_QUESTIONS = (Doubt.INFORMATION_REQUEST, Doubt.RESERVATION)
_TO_SETTLE = (Verb.AGREE, Verb.WITHDRAW)
_AFTER_NEWS: dict[Topic | None, tuple[Verb, ...]] = {
    Topic.STUDY_FAILED: (Verb.RESTUDY,),
    Topic.NOBODY_TO_ASK: (Verb.RESTUDY,),
    Topic.CONSENTED_TACITLY: (Verb.OPPOSE,),
    Topic.POLICY_OPPOSED: _TO_SETTLE,
    Topic.SAFEGUARD_OPPOSED: _TO_SETTLE,
    Topic.RENEWED: _TO_SETTLE,
    Topic.DRAFT_OPPOSED: _TO_SETTLE,
    Topic.OPPOSED: (Verb.ASK, Verb.WITHDRAW),
    Topic.INTERVENTION: _TO_SETTLE,
    Topic.ESCALATED: _TO_SETTLE,
    Topic.SETTLE: (*_TO_SETTLE, Verb.EXTEND),
    Topic.REPLY: (Verb.EXTEND,),
    Topic.TIME_GIVEN: (Verb.EXTEND,),
    Topic.DECIDE: (Verb.ASK_TIME,),
    Topic.FORWARDED: (Verb.REDATE,),
    Topic.FILED: (Verb.REOPEN,),
    Topic.CONCLUDED: (Verb.IN_SERVICE,),
    Topic.PARTIAL: (Verb.IN_SERVICE,),
    Topic.NOT_NEEDED: (Verb.IN_SERVICE,),
    Topic.ENTER_SERVICE: (Verb.IN_SERVICE,),
}
# Only these show the verdict and the drafts, without which nobody should agree or oppose.
ASK_TO_DECIDE = (
    Topic.HELD_REQUEST,
    Topic.VERDICT,
    Topic.REVISED,
    Topic.PICTURE,
    Topic.DECIDE,
    Topic.RIGHTS_RESERVED,
    Topic.LAPSE_HELD,
    Topic.UNPLACED_MAIL,
)
# What a trial order has in place of what staff would give.
_SOME_WORDS = "…"
_SOMEONE_NEW = Operator(name=_SOME_WORDS, country=Country.BRAZIL, email=("a@operator.example",))


@dataclass(frozen=True)
class MailOrder:
    """Something to say of a mail, as against a case. An "assign" with no `ref` asks for some."""

    verb: Literal["admit", "assign", "discard", "dismiss"]
    ref: str | None = None
    word: Word | None = None


def allowed_verbs(case: Case, today: date) -> list[Verb]:
    """Return the verbs with which some order would be obeyed today.

    Each is tried on a copy of the case, so this cannot disagree with `decide`.
    """
    return [
        verb
        for verb in Verb
        if any(_is_obeyed(case, order, today) for order in _trial_orders(case, verb, today))
    ]


def orders_for_task(case: Summary, task: Task) -> list[Order]:
    """Return the orders that would deal with a task, without staff's words."""
    verbs: Sequence[Verb] = _FOR_A_TASK[task.chore]
    is_held = any(each.chore is Chore.ADMIT_REQUEST for each in case.tasks)
    if task.chore is Chore.DECIDE and (is_held or not case.stations):
        verbs = _WITHOUT_AGREEING
    elif task.chore in (Chore.CONFIRM_REQUEST, Chore.ADMIT_REQUEST) and not task.mail:
        verbs = (Verb.ACCEPT, Verb.DISMISS)
    elif task.doubt in _QUESTIONS:
        verbs = (Verb.INFORM, *verbs)
    orders: list[Order] = []
    for verb in verbs:
        if verb is Verb.CLASSIFY:
            orders += _classifications(case, task)
        else:
            orders.append(replace(_order(verb, task.party, case.version), entry=task.entry))
    if task.doubt is Doubt.EXTENSION_REQUEST and case.direction is Direction.OUTGOING:
        orders.insert(0, Order(Verb.EXTEND, party=task.party, until=task.until))
    if Verb.AGREE in verbs and len(case.stations) > 1:
        orders.append(Order(Verb.OPPOSE, version=case.version, agree_rest=True))
    return orders


def orders_for_draft(entry: int, draft: Drafted) -> list[Order]:
    confirm = Order(Verb.CONFIRM, entry=entry)
    may_be_bare = bool(draft.words) and draft.verb not in NEED_WORDS
    bare = [replace(confirm, no_conditions=True)] * may_be_bare
    return [confirm, *bare, Order(Verb.DISCARD_DRAFT, entry=entry)]


def orders_for_held_mail(hold: Hold, likely: Sequence[Summary]) -> list[MailOrder]:
    """Return what staff can say of a held mail. `likely` are the cases that it may be about."""
    admit = [MailOrder("admit")] * (hold in _CAN_BE_ADMITTED)
    return [*admit, *_assignments(likely), MailOrder("discard")]


def orders_for_mail_of(case: Summary, task: Task, likely: Sequence[Summary]) -> list[MailOrder]:
    """Return what staff can say of the mail that a task is about, beyond this case."""
    if not task.mail:
        return []
    if task.chore is Chore.CLASSIFY:
        # In a case of theirs it may be a revised form, which only reading it again can take.
        here = [case] * (case.direction is Direction.INCOMING)
        return [*_assignments(here), MailOrder("discard")]
    admit = [MailOrder("admit")] * (task.chore is Chore.ADMIT_REQUEST)
    return [*admit, *_assignments(likely), MailOrder("dismiss")]


def orders_after_news(case: Case, news: Letter, today: date) -> list[Order]:
    """Return the natural next steps after a mail to staff, as far as they are allowed."""
    orders = [
        _order(verb, news.party, case.standing.number)
        for verb in _AFTER_NEWS.get(news.topic, ())
        if any(
            _is_obeyed(case, Order(verb, _SOME_WORDS, news.party, until=day), today)
            for day in _trial_days(case, verb, today)
        )
        and not (verb is Verb.EXTEND and case.outcome)
    ]
    theirs = case.consultations.get(news.party or "")
    is_whole = theirs and not (theirs.agreed or theirs.ending) and len(case.standing.stations) > 1
    if news.topic is Topic.OPPOSED and is_whole:
        orders.append(Order(Verb.RECORD, party=news.party, word=Word.OPPOSITION, agree_rest=True))
    return orders


def tasks_of(news: Letter, case: Summary) -> list[Task]:
    """Return the task that a mail to staff is about, or else all that concern its operator."""
    if its_own := [task for task in case.tasks if news.about and task.entry == news.about]:
        return its_own
    return [
        task
        for task in case.tasks
        if (None in (news.party, task.party) or task.party == news.party)
        and (task.chore is not Chore.DECIDE or news.topic in ASK_TO_DECIDE)
        and task.chore is not Chore.WEIGH_PROPOSAL  # only its own mail shows what it changes
    ]


def _order(verb: Verb, party: str | None, version: int) -> Order:
    return Order(verb, party=party, version=version if verb is Verb.AGREE else None)


def _assignments(likely: Sequence[Summary]) -> Iterator[MailOrder]:
    for case in likely:
        words = (None,) if case.direction is Direction.INCOMING else _OF_AN_UNPLACED_MAIL
        yield from (MailOrder("assign", case.ref, word) for word in words)
    yield MailOrder("assign")


def _classifications(case: Summary, task: Task) -> Iterator[Order]:
    is_over = task.chore is Chore.LATE_OPPOSITION or case.state is Outcome.WITHDRAWN
    words: Sequence[Word] = (
        (Word.OTHER,) if is_over else readings(case.direction is Direction.INCOMING)
    )
    if task.doubt is Doubt.OPPOSITION_STANDS:
        words = OF_A_STANDING_OPPOSITION
    elif task.doubt in (Doubt.BEFORE_THE_DESK, Doubt.RECTIFICATION):
        words = (*[Word.RECTIFICATION] * bool(task.takes_back), Word.OTHER)
    elif task.doubt is Doubt.UNPLACED_MAIL:
        fitting = (word for word in (Word.AGREEMENT, Word.WITHDRAWAL, Word.OTHER) if word in words)
        words = (*[Word.OPPOSITION] * (not is_over), *fitting, Word.UNRELATED)
    if task.doubt is Doubt.CONDITIONS and Word.AGREEMENT in words:
        yield Order(Verb.CLASSIFY, entry=task.entry, word=Word.AGREEMENT, no_conditions=True)
    if task.until and case.direction is Direction.INCOMING:
        yield Order(Verb.CLASSIFY, entry=task.entry, word=Word.EXTENSION, until=task.until)
    yield from (Order(Verb.CLASSIFY, entry=task.entry, word=word) for word in words)


def _trial_orders(case: Case, verb: Verb, today: date) -> Iterator[Order]:
    names_an_entry = verb in (
        Verb.CLASSIFY,
        Verb.DELIVERED,
        Verb.CORRECT,
        Verb.CONFIRM,
        Verb.DISCARD_DRAFT,
        Verb.RECTIFY,
        Verb.TAKE_PROPOSAL,
    )
    entries = [entry.number for entry in reversed(case.entries)] if names_an_entry else [0]
    word = Word.OTHER if verb is Verb.CLASSIFY else Word.ACKNOWLEDGEMENT
    parties = list(case.consultations) or [""]
    for party, entry, day in product(parties, entries, _trial_days(case, verb, today)):
        yield Order(verb, _SOME_WORDS, party, entry, word, until=day, operator=_SOMEONE_NEW)


def _trial_days(case: Case, verb: Verb, today: date) -> list[date]:
    if verb is Verb.REDATE:
        return [version.received_on - timedelta(1) for version in case.versions]
    return [date.max if case.outcome else today + LONGEST_EXTENSION]


def _is_obeyed(case: Case, order: Order, today: date) -> bool:
    try:
        try_order(case, order, today)
    except Refused:
        return False
    return True
