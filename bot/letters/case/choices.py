"""Lay out the buttons of a mail to staff: those of what waits, and the natural next step."""

from dataclasses import dataclass
from itertools import chain

from bot.letters.case.context import LetterContext
from bot.letters.contents import MOST_TASKS
from bot.letters.parts.buttons import Button, mail_button, order_button, task_buttons
from bot.letters.parts.timeline import describe_task, shorten
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Summary, Verb
from bot.procedure.actions import MailOrder, orders_after_news
from bot.procedure.agenda import Task
from bot.procedure.case import Waiting
from bot.procedure.citations import cited_mail

_MOST_QUOTED = 600  # characters
_MOST_NAMED = 120


@dataclass(frozen=True)
class Choice:
    task: str | None  # in words, when the mail offers several
    buttons: list[Button]
    quote: str = ""  # how the mail that it is about begins


def choices(
    context: LetterContext, summary: Summary, tasks: list[Task], shown: list[Button]
) -> list[Choice]:
    """Return the buttons to offer, and add them to those that the mail has `shown` already."""
    renderer, token = context.renderer, context.source.token
    if not token:
        return []
    tasks = tasks[:MOST_TASKS]
    rows = [task_buttons(renderer, summary, task, token, context.source.likely) for task in tasks]
    orders = orders_after_news(context.case, context.letter, context.issued_on)
    is_day_given = any(task.until for task in tasks)
    orders = [order for order in orders if not (is_day_given and order.verb is Verb.EXTEND)]
    extra = [order_button(renderer, summary, order, token) for order in orders]
    shown += chain(*rows)
    extra = [button for button in extra if button not in shown]
    shown += extra
    waiting = context.consultation.waiting if context.consultation else {}
    if mail := _placed_reply(context):
        extra.append(mail_button(renderer, mail, MailOrder("assign"), token))
    if len(tasks) > 1 or any(task.mail for task in tasks):
        headed = zip(tasks, rows, strict=True)
        return [
            *(_choice(renderer, task, row, waiting.get(task.entry or 0)) for task, row in headed),
            Choice(None, extra),
        ]
    buttons = [*chain(*rows), *extra]
    return [Choice(None, buttons)] if buttons else []


def _choice(
    renderer: Renderer, task: Task, buttons: list[Button], waiting: Waiting | None
) -> Choice:
    quote = shorten(waiting.reply.words, _MOST_QUOTED) if waiting else ""
    if waiting and waiting.reply.mail:
        mail = waiting.reply.mail
        names = {
            "sender": shorten(mail.sender, _MOST_NAMED),
            "subject": shorten(mail.subject, _MOST_NAMED),
        }
        heading = renderer.say("staff.queried", mail=mail, day=waiting.on, **names)
        return Choice(heading, buttons, quote)
    return Choice(describe_task(task, renderer.language), buttons, quote)


def _placed_reply(context: LetterContext) -> int | None:
    """Return the mail of the reply that this letter is about. It may answer other cases too."""
    letter, consultation = context.letter, context.consultation
    waiting = consultation.waiting.get(letter.about or 0) if consultation else None
    return cited_mail(waiting.evidence) if waiting else None
