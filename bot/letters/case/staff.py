"""A case's mail to staff: what happened, what to do and by when, and the buttons that do it."""

from dataclasses import dataclass, field, replace
from datetime import date

from markupsafe import Markup

from bot.letters.case.choices import choices
from bot.letters.case.context import LetterContext
from bot.letters.case.external import form_to_mend, template_of
from bot.letters.contents import Enclosure
from bot.letters.parts.buttons import Button
from bot.letters.parts.timeline import describe_deadline
from bot.letters.rendering import enclosures
from bot.letters.rendering.numbered_letter import body_of
from bot.procedure import summarise
from bot.procedure.actions import tasks_of
from bot.procedure.agenda import Chore, Duty, Task
from bot.procedure.case import Posting
from bot.procedure.deadlines.schedule import timers_of
from bot.procedure.deadlines.timers import TimerKind
from bot.procedure.incoming.safeguard import safeguard_letter
from bot.procedure.terms import Audience, Kind, Topic

CARRY_THE_STUDY = {
    Topic.HELD_REQUEST,
    Topic.VERDICT,
    Topic.REVISED,
    Topic.DECIDE,
    Topic.COMPLAINT,
    Topic.CHANGE_NOTIFIED,
    Topic.CHANGE_RAISES_LEVEL,
    Topic.POLICY_AGREED,
    Topic.POLICY_OPPOSED,
    Topic.SAFEGUARD_OPPOSED,
    Topic.REQUESTED,
    Topic.ADOPTED,
    Topic.NOT_NEEDED,
    Topic.NOBODY_TO_ASK,
}
# These say that a letter has gone, which under review it has not.
_REPORT_A_LETTER = {
    Topic.POLICY_AGREED,
    Topic.POLICY_OPPOSED,
    Topic.SAFEGUARD_OPPOSED,
    Topic.DRAFT_OPPOSED,
    Topic.RENEWED,
    Topic.RIGHTS_RESERVED,
    Topic.REQUESTED,
    Topic.REFERRED,
    Topic.SILENCE_REPORTED,
    Topic.ESCALATED,
    Topic.MEDIATION_LAPSED,
}


@dataclass(frozen=True)
class Part:
    """One letter to staff: a mail by itself, or a section of a mail that has several."""

    page: str
    section: str
    names: dict[str, object]
    files: list[Enclosure]


@dataclass
class Shown:
    """What a mail has so far, so that no later section repeats it."""

    tasks: list[Task] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    studies: set[int] = field(default_factory=set)  # by version
    has_state: bool = False


def news_part(context: LetterContext, now: LetterContext, shown: Shown) -> Part:
    """Tell what happened as it was then, and offer what can be done as the case is `now`."""
    renderer, letter, summary = context.renderer, context.letter, summarise(now.case)
    today = replace(context, case=now.case, issued_on=now.issued_on)
    tasks = [task for task in tasks_of(letter, summary) if task not in shown.tasks]
    is_deciding = any(task.chore is Chore.DECIDE for task in tasks)
    shows_study = letter.topic in CARRY_THE_STUDY and letter.version not in shown.studies
    files = form_to_mend(context) if letter.kind is Kind.RETURN else []
    files += _study(context) if shows_study else []
    files += _mails(context)
    names = {
        **context.names,
        "summary": summary,
        "files": files,
        "about": context.case.postings.get(letter.about or 0),
        "waiting": context.consultation and context.consultation.waiting.get(letter.about or 0),
        "in_review": _in_review(context),
    }
    texts = _texts(context, names)
    is_question = letter.kind in (Kind.STAFF_DECISION, Kind.STAFF_REMINDER) and context is not now
    if is_question and not tasks and tasks_of(letter, summarise(context.case)):
        texts["todo"] = ""  # it has been dealt with, or another section asks it
    deadlines = (d for d in summary.deadlines if d.duty is not Duty.SEND and not shown.has_state)
    names |= texts | {
        "shows_study": shows_study,
        "shows_state": not shown.has_state,
        "choices": choices(today, summary, tasks, shown.buttons),
        "unless": unless_decided(today) if is_deciding else None,
        "drafts": _drafts(context) if is_deciding and context.stations else {},
        "deadlines": [describe_deadline(d, now.issued_on, renderer.language) for d in deadlines],
        "token": context.source.token,
    }
    shown.tasks += tasks
    shown.studies.update([letter.version] * shows_study)
    shown.has_state = True
    return Part("staff-mail.html", "staff-news.html", names, files)


def _texts(context: LetterContext, names: dict[str, object]) -> dict[str, str]:
    letter = context.letter
    is_held_back = names["in_review"] and letter.topic in _REPORT_A_LETTER
    table = "in-review" if is_held_back else letter.topic or letter.kind
    parts = ("subject", "news", "todo")
    return {part: context.renderer.say(f"staff.{table}.{part}", **names) for part in parts}


def _in_review(context: LetterContext) -> list[Posting]:
    """List the letters to others that were written with this one, if review holds them."""
    case = context.case
    if not context.renderer.office.settings.policy.review:
        return []
    decision = context.source.case.postings[context.source.entry].decision
    outside = (each for each in case.postings.values() if each.letter.to is not Audience.STAFF)
    return [each for each in outside if each.decision == decision and each.is_waiting]


def _mails(context: LetterContext) -> list[Enclosure]:
    """Enclose the mails that the letter asks about, or else the one that brought it about."""
    source, renderer = context.source, context.renderer
    queried = [
        Enclosure(renderer.say("staff.mail-file", id=number), raw, enclosures.MAIL)
        for number, raw in source.queried.items()
    ]
    if queried or not source.original:
        return queried
    cause = source.case.decided_with(source.case.postings[source.entry])[0]
    return [enclosures.original(renderer, context.letter.party or cause.actor, source.original)]


def _study(context: LetterContext) -> list[Enclosure]:
    renderer = context.renderer
    with renderer.doing_without("the study's annex"):
        if annexes := context.studies.annexes():
            page = renderer.render("study-page.html", ref=context.case.ref, annexes=annexes)
            return [enclosures.document(renderer, "study", context.case.ref, page)]
    return []


def _drafts(context: LetterContext) -> dict[Kind, Markup]:
    """The very text that each answer would have if it were given today."""
    is_maintained = context.case.requester.dispute is not None
    topics = {Kind.AGREEMENT: None, Kind.OPPOSITION: Topic.MAINTAINED if is_maintained else None}
    if context.case.is_held:
        del topics[Kind.AGREEMENT]
    drafts = {}
    for kind, topic in topics.items():
        changes = {"kind": kind, "topic": topic, "to": Audience.OPERATOR, "words": ""}
        draft = replace(context, letter=context.letter.model_copy(update=changes))
        drafts[kind] = body_of(
            context.renderer, template_of(draft), {**draft.names, "has_annex": True}
        )
    return drafts


def unless_decided(context: LetterContext) -> str | None:
    """What the desk will do by itself, as the safeguard has it."""
    case, window = context.case, context.window
    if not (window and case.requester.is_undecided):
        return None
    days = (timer.day for timer in timers_of(case) if timer.kind is TimerKind.SAFEGUARD)
    day = max(next(days, date.min), context.issued_on)
    what = _safeguard(context, window.lenient.last_day)
    return context.renderer.say(f"staff.unless.{what}", day=day, case=case)


def _safeguard(context: LetterContext, last_day: date) -> str:
    if context.issued_on > last_day and not context.case.requester.opposition_stands:
        return "lapsed"
    letter = (
        safeguard_letter(context.case)
        if context.renderer.office.settings.policy.safeguard
        else None
    )
    return {Kind.OPPOSITION: "oppose", Kind.RESERVATION: "reserve", None: "consent"}[letter]
