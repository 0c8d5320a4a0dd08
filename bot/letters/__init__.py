"""Everything that the desk sends, put into words. WeasyPrint loads with the first PDF.

To write a new document, call `write(office, language, compose)`: `compose` gets a `Pen`, renders
a template that extends `page.html` or `mail.html`, and returns `pen.pdf(...)` or `pen.mail(...)`.
"""

from bot.letters.buttons import Button, held_buttons, task_buttons
from bot.letters.pen import Pen, write

__all__ = ["Button", "Pen", "held_buttons", "task_buttons", "write"]
