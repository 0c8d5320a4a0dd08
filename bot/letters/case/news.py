"""Put all that staff are told of a case at one time into one mail. What needs them comes first."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.letters.case.confirmation import draft_part
from bot.letters.case.context import LetterContext
from bot.letters.case.staff import Part, Shown, news_part
from bot.letters.contents import CaseLetter, Rendered
from bot.letters.parts.stations import site_of
from bot.procedure import summarise
from bot.procedure.actions import ASK_TO_DECIDE, tasks_of
from bot.procedure.terms import Kind, Topic

_RANKS = {Kind.STAFF_CONFIRMATION: 3, Kind.STAFF_DECISION: 2, Kind.STAFF_REMINDER: 1}


def leading(sources: Sequence[CaseLetter]) -> int:
    """Return the place of the letter whose kind the mail has: the gravest that still asks."""
    now = summarise(sources[-1].case) if sources[1:] else None

    def rank(place: int) -> tuple[int, bool, int]:
        letter = sources[place].case.postings[sources[place].entry].letter
        is_asking = now is not None and bool(tasks_of(letter, now))
        if letter.kind is Kind.STAFF_CONFIRMATION and letter.about not in sources[-1].case.drafts:
            return -1, False, place
        return (
            _RANKS.get(letter.kind, 0) * is_asking,
            is_asking and letter.topic in ASK_TO_DECIDE,
            place,
        )

    return max(range(len(sources)), key=rank)


def render_news(contexts: Sequence[LetterContext]) -> Rendered:
    lead, now, shown = contexts[leading([each.source for each in contexts])], contexts[-1], Shown()
    renderer, rest = lead.renderer, [c for c in contexts if c is not lead and _still_holds(c, now)]
    parts = [_part(each, now, shown) for each in (lead, *rest)]
    files = list(
        {(file.name, file.content): file for part in parts for file in part.files}.values()
    )
    if rest:
        sections = [
            Markup(renderer.render(part.section, **part.names, is_first=part is parts[0]))
            for part in parts
        ]
        html = renderer.render(
            "staff-several.html",
            sections=sections,
            others=[part.names["subject"] for part in parts[1:]],
            files=files,
            token=lead.source.token,
        )
    else:
        html = renderer.render(parts[0].page, **parts[0].names, is_first=True)
    urgent = (
        p for p, c in zip(parts, (lead, *rest), strict=True) if c.letter.topic is Topic.COMPLAINT
    )
    names = {
        "subject": next(urgent, parts[0]).names["subject"],
        "site": site_of(renderer, lead.version),
    }
    return renderer.mail(renderer.say("staff.subject", **parts[0].names | names), html, files)


def _still_holds(context: LetterContext, now: LetterContext) -> bool:
    letter = context.letter
    return letter.kind is not Kind.STAFF_CONFIRMATION or letter.about in now.case.drafts


def _part(context: LetterContext, now: LetterContext, shown: Shown) -> Part:
    if context.letter.kind is Kind.STAFF_CONFIRMATION:
        return draft_part(context, shown)
    return news_part(context, now, shown)
