"""Show staff the very letters that a draft order would send, to confirm or discard."""

from collections.abc import Iterator
from dataclasses import replace

from bot.letters.case.context import LetterContext
from bot.letters.case.external import reader_language, render_external, template_of
from bot.letters.case.staff import Part, Shown, unless_decided
from bot.letters.contents import Enclosure
from bot.letters.parts.buttons import order_button, order_label
from bot.letters.rendering.enclosures import PDF
from bot.letters.rendering.numbered_letter import body_of
from bot.letters.rendering.renderer import Renderer
from bot.procedure import facts, summarise
from bot.procedure.actions import orders_for_draft, tasks_of
from bot.procedure.orders import try_order
from bot.procedure.orders.drafts import as_order
from bot.procedure.terms import Audience


def draft_part(context: LetterContext, shown: Shown) -> Part:
    renderer, case, entry = context.renderer, context.case, context.letter.about or 0
    draft, summary, token = case.drafts[entry], summarise(case), context.source.token or ""
    letters = list(_would_leave(context, draft))
    names = {**context.names, "order": order_label(renderer, draft.verb) or draft.verb}
    texts = "staff.rectification" if draft.rectifies else "staff.draft"
    subject = renderer.say(f"{texts}.subject", **names)
    pdfs = [_pdf(renderer, number, letter) for number, letter in enumerate(letters, 1)]
    names |= {
        "subject": subject,
        "draft": draft,
        "texts": texts,
        "letters": [letter.letter for letter in letters],
        "text": _text(letters[0]) if letters else None,
        "choices": [
            order_button(renderer, summary, o, token) for o in orders_for_draft(entry, draft)
        ],
        "unless": None if draft.rectifies else unless_decided(context),
        "files": pdfs,
        "token": token,
    }
    renderer.faults += [fault for letter in letters for fault in letter.renderer.faults]
    shown.tasks += tasks_of(context.letter, summary)
    return Part("staff-confirmation.html", "staff-draft.html", names, pdfs)


def _would_leave(context: LetterContext, draft: facts.Drafted) -> Iterator[LetterContext]:
    """Obey the order on a copy of the case, and yield each letter to the outside, unnumbered."""
    ours, trial = context.renderer, try_order(context.case, as_order(draft), context.issued_on)
    for entry in trial.added:
        if isinstance(letter := entry.fact, facts.Letter) and letter.to is not Audience.STAFF:
            language = reader_language(ours.office, trial.case, letter)
            renderer = Renderer(ours.office, language, ours.overrides)
            number = renderer.say("letters.draft")
            source = replace(context.source, case=trial.case, entry=entry.number, number=number)
            yield LetterContext.of(renderer, replace(source, token=None))


def _text(letter: LetterContext) -> str:
    return body_of(letter.renderer, template_of(letter), {**letter.names, "has_annex": True})


def _pdf(renderer: Renderer, number: int, letter: LetterContext) -> Enclosure:
    name = renderer.say("staff.draft.file", number=number)
    return Enclosure(name, render_external(letter).enclosures[0].content, PDF)
