"""Put into words everything that the desk sends. WeasyPrint loads with the first PDF.

To write a new document, call `write(office, language, compose)`. `compose` gets a `Renderer`,
renders a template that extends `page.html` or `mail.html`, and returns the renderer's `pdf(...)`
or `mail(...)`.
"""

from bot.letters.annex.document import write_annex
from bot.letters.case.writing import may_draw_maps, write_letter, write_news
from bot.letters.contents import Office, Rendered, Week
from bot.letters.direct.administration import write_administration_mail, write_answer
from bot.letters.direct.answers import write_help, write_verification
from bot.letters.direct.ratification import write_ratification_request
from bot.letters.direct.staff_notices import (
    write_command_result,
    write_desk_alert,
    write_held_mail,
    write_review,
)
from bot.letters.direct.status import write_administration_status, write_status
from bot.letters.parts.buttons import Button, held_buttons, task_buttons
from bot.letters.rendering.renderer import Renderer, write

__all__ = [
    "Button",
    "Renderer",
    "held_buttons",
    "may_draw_maps",
    "task_buttons",
    "write",
    "write_administration_mail",
    "write_administration_status",
    "write_annex",
    "write_answer",
    "write_command_result",
    "write_desk_alert",
    "write_digest",
    "write_held_mail",
    "write_help",
    "write_letter",
    "write_news",
    "write_ratification_request",
    "write_review",
    "write_status",
    "write_verification",
]


def write_digest(office: Office, week: Week) -> Rendered:
    """Write the weekly digest. Its libraries load only in the process that does so."""
    from bot.letters import digest

    return digest.write_digest(office, week)
