"""Everything that the desk sends, put into words. WeasyPrint loads with the first PDF.

To write a new document, call `write(office, language, compose)`: `compose` gets a `Pen`, renders
a template that extends `page.html` or `mail.html`, and returns `pen.pdf(...)` or `pen.mail(...)`.
"""

from bot.letters.answers import write_help, write_status, write_verification
from bot.letters.buttons import Button, held_buttons, task_buttons
from bot.letters.cases import may_draw_maps, write_letter
from bot.letters.housekeeping import (
    write_command_result,
    write_desk_alert,
    write_held_mail,
    write_review,
)
from bot.letters.pen import Pen, write
from bot.letters.ratification import write_ratification_request
from bot.letters.studies import write_annex

__all__ = [
    "Button",
    "Pen",
    "held_buttons",
    "may_draw_maps",
    "task_buttons",
    "write",
    "write_annex",
    "write_command_result",
    "write_desk_alert",
    "write_held_mail",
    "write_help",
    "write_letter",
    "write_ratification_request",
    "write_review",
    "write_status",
    "write_verification",
]
