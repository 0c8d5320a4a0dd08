"""A case's mail to staff: what happened, what to do and by when, and the buttons that do it."""

from dataclasses import replace
from datetime import date

from markupsafe import Markup

from bot.letters.case.choices import choices
from bot.letters.case.context import LetterContext
from bot.letters.case.external import form_to_mend, template_of
from bot.letters.contents import Enclosure, Rendered
from bot.letters.parts.timeline import describe_deadline
from bot.letters.rendering import enclosures
from bot.letters.rendering.numbered_letter import body_of
from bot.procedure import summarise
from bot.procedure.actions import tasks_of
from bot.procedure.agenda import Chore, Duty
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


def render_for_staff(context: LetterContext) -> Rendered:
    renderer, letter, summary = context.renderer, context.letter, summarise(context.case)
    tasks = tasks_of(letter, summary)
    is_deciding = any(task.chore is Chore.DECIDE for task in tasks)
    shows_study = letter.topic in CARRY_THE_STUDY
    files = form_to_mend(context) if letter.kind is Kind.RETURN else []
    files += _study(context) if shows_study else []
    files += _mails(context)
    names = {
        **context.names,
        "summary": summary,
        "files": files,
        "about": context.case.postings.get(letter.about or 0),
        "waiting": context.consultation and context.consultation.waiting.get(letter.about or 0),
    }
    texts = {
        part: renderer.say(f"staff.{letter.topic or letter.kind}.{part}", **names)
        for part in ("subject", "news", "todo")
    }
    deadlines = (each for each in summary.deadlines if each.duty is not Duty.SEND)
    html = renderer.render(
        "staff-mail.html",
        **names,
        **texts,
        shows_study=shows_study,
        choices=choices(context, summary, tasks),
        unless=unless_decided(context) if is_deciding else None,
        drafts=_drafts(context) if is_deciding and context.stations else {},
        deadlines=[describe_deadline(d, context.issued_on, renderer.language) for d in deadlines],
        token=context.source.token,
    )
    return renderer.mail(renderer.say("staff.subject", **names, **texts), html, files)


def _mails(context: LetterContext) -> list[Enclosure]:
    """Enclose the mails that the letter asks about, or else the one that brought it about."""
    source, say = context.source, context.renderer.say
    named = {say("staff.mail-file", id=number): raw for number, raw in source.queried.items()}
    if source.original and not named:
        named["message.eml"] = source.original
    return [Enclosure(name, raw, "message/rfc822") for name, raw in named.items()]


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
