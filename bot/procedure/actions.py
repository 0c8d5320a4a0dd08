"""Say what staff may do next. Buttons, views and the command line all ask here."""

from collections.abc import Iterator, Sequence
from datetime import date

from bot.procedure.agenda import Chore, Summary, Task
from bot.procedure.case import Case
from bot.procedure.events import Context, Order, Origin, Refused, Verb
from bot.procedure.facts import Letter
from bot.procedure.orders import obey
from bot.procedure.orders.recording import readings
from bot.procedure.step import Step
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
    Chore.ESCALATE: (Verb.ESCALATE,),
    Chore.RESOLVE: (Verb.RESOLVE,),
    Chore.CONFIRM_SERVICE: (Verb.IN_SERVICE, Verb.EXPIRE),
}
_FOR_A_PICTURE = (Verb.OPPOSE, Verb.ASK, Verb.DISMISS)
_QUESTIONS = (Doubt.INFORMATION_REQUEST, Doubt.RESERVATION)
_TO_SETTLE = (Verb.AGREE, Verb.WITHDRAW)
_AFTER_NEWS: dict[Topic | None, tuple[Verb, ...]] = {
    Topic.STUDY_FAILED: (Verb.RESTUDY,),
    Topic.NOBODY_TO_ASK: (Verb.RESTUDY,),
    Topic.CONSENTED_TACITLY: (Verb.OPPOSE,),
    Topic.POLICY_OPPOSED: _TO_SETTLE,
    Topic.SAFEGUARD_OPPOSED: _TO_SETTLE,
    Topic.OPPOSED: (Verb.ASK, Verb.WITHDRAW),
    Topic.INTERVENTION: _TO_SETTLE,
    Topic.ESCALATED: _TO_SETTLE,
    Topic.FILED: (Verb.REOPEN,),
    Topic.CONCLUDED: (Verb.IN_SERVICE,),
    Topic.NOT_NEEDED: (Verb.IN_SERVICE,),
    Topic.ENTER_SERVICE: (Verb.IN_SERVICE,),
}
# Only these show the verdict and the drafts, without which nobody should agree or oppose.
_ASK_TO_DECIDE = (
    Topic.VERDICT,
    Topic.REVISED,
    Topic.PICTURE,
    Topic.DECIDE,
    Topic.RIGHTS_RESERVED,
    Topic.LAPSE_HELD,
)
# What a trial order has in place of what staff would give.
_SOME_WORDS = "…"
_SOMEONE_NEW = Operator(name=_SOME_WORDS, country=Country.BRAZIL, email=("a@operator.example",))


def allowed_verbs(case: Case, today: date) -> list[Verb]:
    """Return the verbs with which some order would be obeyed today.

    Each is tried on a copy of the case, so this cannot disagree with `decide`.
    """
    return [
        verb
        for verb in Verb
        if any(_is_obeyed(case, order, today) for order in _trial_orders(case, verb))
    ]


def orders_for_task(case: Summary, task: Task) -> list[Order]:
    """Return the orders that would deal with a task, without staff's words."""
    verbs: Sequence[Verb] = _FOR_A_TASK[task.chore]
    if task.chore is Chore.DECIDE and not case.stations:
        verbs = _FOR_A_PICTURE
    elif task.doubt in _QUESTIONS:
        verbs = (Verb.INFORM, *verbs)
    orders: list[Order] = []
    for verb in verbs:
        if verb is Verb.CLASSIFY:
            orders += _classifications(case, task)
        else:
            orders.append(_order(verb, task.party, case.version))
    return orders


def orders_after_news(case: Case, news: Letter, today: date) -> list[Order]:
    """Return the natural next steps after a mail to staff, as far as they are allowed."""
    return [
        _order(verb, news.party, case.standing.number)
        for verb in _AFTER_NEWS.get(news.topic, ())
        if _is_obeyed(case, Order(verb, _SOME_WORDS, news.party), today)
    ]


def tasks_of(news: Letter, case: Summary) -> list[Task]:
    """Return the task that a mail to staff is about, or else all that concern its operator."""
    if its_own := [task for task in case.tasks if news.about and task.entry == news.about]:
        return its_own
    return [
        task
        for task in case.tasks
        if (None in (news.party, task.party) or task.party == news.party)
        and (task.chore is not Chore.DECIDE or news.topic in _ASK_TO_DECIDE)
    ]


def _order(verb: Verb, party: str | None, version: int) -> Order:
    return Order(verb, party=party, version=version if verb is Verb.AGREE else None)


def _classifications(case: Summary, task: Task) -> Iterator[Order]:
    is_over = task.chore is Chore.LATE_OPPOSITION or case.state is Outcome.WITHDRAWN
    words = (Word.OTHER,) if is_over else readings(case.direction is Direction.INCOMING)
    if task.doubt is Doubt.CONDITIONS and Word.AGREEMENT in words:
        yield Order(Verb.CLASSIFY, entry=task.entry, word=Word.AGREEMENT, no_conditions=True)
    yield from (Order(Verb.CLASSIFY, entry=task.entry, word=word) for word in words)


def _trial_orders(case: Case, verb: Verb) -> Iterator[Order]:
    names_an_entry = verb in (Verb.CLASSIFY, Verb.DELIVERED, Verb.CORRECT)
    entries = [entry.number for entry in reversed(case.entries)] if names_an_entry else [0]
    word = Word.OTHER if verb is Verb.CLASSIFY else Word.ACKNOWLEDGEMENT
    for party in list(case.consultations) or [""]:
        for entry in entries:
            yield Order(
                verb, _SOME_WORDS, party, entry, word, until=date.max, operator=_SOMEONE_NEW
            )


def _is_obeyed(case: Case, order: Order, today: date) -> bool:
    try:
        obey(Step(case.entries, Origin(today), Context(today)), order)
    except Refused:
        return False
    return True
