"""Which buttons a mail to staff offers: those of what waits, and the natural next step."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

from bot.letters.case.context import LetterContext
from bot.letters.parts.buttons import Button, task_buttons, verb_button
from bot.letters.parts.timeline import describe_task
from bot.procedure import Summary, Verb
from bot.procedure.agenda import Chore, Task
from bot.procedure.deadlines import periods
from bot.procedure.facts import Letter
from bot.procedure.terms import Outcome, Topic

# Only these show the verdict and the drafts, without which nobody should agree or oppose.
_ASK_TO_DECIDE = (
    Topic.VERDICT,
    Topic.REVISED,
    Topic.PICTURE,
    Topic.DECIDE,
    Topic.RIGHTS_RESERVED,
    Topic.LAPSE_HELD,
)


@dataclass(frozen=True)
class Choice:
    task: str | None  # in words, when the mail offers several
    buttons: list[Button]


def tasks_of(letter: Letter, summary: Summary) -> list[Task]:
    """The one that the letter is about, or else all that concern its operator."""
    if its_own := [task for task in summary.tasks if letter.about and task.entry == letter.about]:
        return its_own
    return [
        task
        for task in summary.tasks
        if (None in (letter.party, task.party) or task.party == letter.party)
        and (task.chore is not Chore.DECIDE or letter.topic in _ASK_TO_DECIDE)
    ]


def choices(context: LetterContext, summary: Summary, tasks: list[Task]) -> list[Choice]:
    renderer, letter, token = context.renderer, context.letter, context.source.token
    if not token:
        return []
    steps = _NEXT_STEPS.get(letter.topic, ())
    extra = [
        verb_button(renderer, summary, v, token, letter.party) for v in steps if _FITS[v](context)
    ]
    rows = [task_buttons(renderer, summary, task, token) for task in tasks]
    extra = [button for button in extra if not any(button in row for row in rows)]
    if len(tasks) > 1:
        headed = zip((describe_task(task, renderer.language) for task in tasks), rows, strict=True)
        return [Choice(None, extra), *(Choice(words, row) for words, row in headed)]
    buttons = [*chain(*rows), *extra]
    return [Choice(None, buttons)] if buttons else []


def _is_open_and_ours(context: LetterContext) -> bool:
    return not (context.case.is_incoming or context.case.outcome)


def _is_open_and_theirs(context: LetterContext) -> bool:
    return context.case.is_incoming and not context.case.outcome


def _acknowledged_too_late(context: LetterContext) -> bool:
    theirs = context.consultation
    return bool(theirs and theirs.outcome is Outcome.UNANSWERED and theirs.acknowledged_on)


def _awaits_service(context: LetterContext) -> bool:
    case = context.case
    is_cleared = case.outcome is Outcome.NOT_NEEDED or context.to_enter_service is not None
    return is_cleared and not case.expired and bool(periods.stations_to_build(case))


_TO_SETTLE = (Verb.AGREE, Verb.WITHDRAW)
_NEXT_STEPS: dict[Topic | None, tuple[Verb, ...]] = {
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
_FITS: dict[Verb, Callable[[LetterContext], bool]] = {
    Verb.RESTUDY: lambda context: not context.case.outcome,
    Verb.OPPOSE: lambda context: context.case.outcome is Outcome.TACIT,
    Verb.AGREE: _is_open_and_theirs,
    Verb.ASK: _is_open_and_ours,
    Verb.WITHDRAW: _is_open_and_ours,
    Verb.REOPEN: _acknowledged_too_late,
    Verb.IN_SERVICE: _awaits_service,
}
