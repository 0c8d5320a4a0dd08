"""A case's mail to staff: what happened, what to do and by when, and the buttons that do it."""

from dataclasses import replace
from datetime import date

from markupsafe import Markup

from bot.letters import enclosures
from bot.letters.choices import choices, tasks_of
from bot.letters.contents import Enclosure, Rendered
from bot.letters.formal import body_of
from bot.letters.matter import Matter
from bot.letters.outside import form_to_mend
from bot.letters.timeline import describe_deadline
from bot.procedure import summarise
from bot.procedure.agenda import Chore, Duty
from bot.procedure.safeguard import safeguard_letter
from bot.procedure.terms import Audience, Kind, Topic

CARRY_THE_STUDY = {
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
    Topic.NOT_NEEDED,
    Topic.NOBODY_TO_ASK,
}


def render_for_staff(matter: Matter) -> Rendered:
    pen, letter, summary = matter.pen, matter.letter, summarise(matter.case)
    tasks = tasks_of(letter, summary)
    is_deciding = any(task.chore is Chore.DECIDE for task in tasks)
    shows_study = letter.topic in CARRY_THE_STUDY
    files = form_to_mend(matter) if letter.kind is Kind.RETURN else []
    files += _study(matter) if shows_study else []
    if matter.source.original:
        files.append(Enclosure("message.eml", matter.source.original, "message/rfc822"))
    names = {
        **matter.names,
        "summary": summary,
        "files": files,
        "about": matter.case.postings.get(letter.about or 0),
        "waiting": matter.consultation and matter.consultation.waiting.get(letter.about or 0),
    }
    texts = {
        part: pen.say(f"staff.{letter.topic or letter.kind}.{part}", **names)
        for part in ("subject", "news", "todo")
    }
    deadlines = (each for each in summary.deadlines if each.duty is not Duty.SEND)
    html = pen.render(
        "staff-mail.html",
        **names,
        **texts,
        shows_study=shows_study,
        choices=choices(matter, summary, tasks),
        unless=_unless_decided(matter) if is_deciding else None,
        drafts=_drafts(matter) if is_deciding and matter.stations else {},
        deadlines=[describe_deadline(d, matter.issued_on, pen.language) for d in deadlines],
        token=matter.source.token,
    )
    return pen.mail(pen.say("staff.subject", **names, **texts), html, files)


def _study(matter: Matter) -> list[Enclosure]:
    pen = matter.pen
    with pen.doing_without("the study's annex"):
        if annexes := matter.studies.annexes():
            page = pen.render("study-page.html", ref=matter.case.ref, annexes=annexes)
            return [enclosures.document(pen, "study", matter.case.ref, page)]
    return []


def _drafts(matter: Matter) -> dict[Kind, Markup]:
    """The very text that each answer would have if it were given today."""
    is_maintained = matter.case.requester.dispute is not None
    topics = {Kind.AGREEMENT: None, Kind.OPPOSITION: Topic.MAINTAINED if is_maintained else None}
    drafts = {}
    for kind, topic in topics.items():
        changes = {"kind": kind, "topic": topic, "to": Audience.OPERATOR, "words": ""}
        draft = replace(matter, letter=matter.letter.model_copy(update=changes))
        drafts[kind] = body_of(matter.pen, kind, {**draft.names, "has_annex": True})
    return drafts


def _unless_decided(matter: Matter) -> str | None:
    """What the desk will do by itself, as the safeguard has it."""
    case, window = matter.case, matter.window
    if not (window and case.requester.is_undecided):
        return None
    day = max(window.strict.days_before_end(case.rules.reminders.safeguard), matter.issued_on)
    return matter.pen.say(f"staff.unless.{_safeguard(matter, window.lenient.last_day)}", day=day)


def _safeguard(matter: Matter, last_day: date) -> str:
    if matter.issued_on > last_day:
        return "lapsed"
    letter = safeguard_letter(matter.case) if matter.pen.office.settings.policy.safeguard else None
    return {Kind.OPPOSITION: "oppose", Kind.RESERVATION: "reserve", None: "consent"}[letter]
