"""Lay out the buttons of a mail to staff: those of what waits, and the natural next step."""

from dataclasses import dataclass
from itertools import chain

from bot.letters.case.context import LetterContext
from bot.letters.parts.buttons import Button, order_button, task_buttons
from bot.letters.parts.timeline import describe_task
from bot.procedure import Summary
from bot.procedure.actions import orders_after_news
from bot.procedure.agenda import Task


@dataclass(frozen=True)
class Choice:
    task: str | None  # in words, when the mail offers several
    buttons: list[Button]


def choices(context: LetterContext, summary: Summary, tasks: list[Task]) -> list[Choice]:
    renderer, token = context.renderer, context.source.token
    if not token:
        return []
    rows = [task_buttons(renderer, summary, task, token) for task in tasks]
    orders = orders_after_news(context.case, context.letter, context.issued_on)
    extra = [order_button(renderer, summary, order, token) for order in orders]
    extra = [button for button in extra if not any(button in row for row in rows)]
    if len(tasks) > 1:
        headed = zip((describe_task(task, renderer.language) for task in tasks), rows, strict=True)
        return [Choice(None, extra), *(Choice(words, row) for words, row in headed)]
    buttons = [*chain(*rows), *extra]
    return [Choice(None, buttons)] if buttons else []
