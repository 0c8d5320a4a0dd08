"""The mailto buttons with which staff command the desk, and other operators answer it."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

import templates
from bot.letters.contents import Correspondence, ForReview, HeldMail
from bot.letters.parts.commands import ButtonCommand, mailto
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Order, Summary, Verb
from bot.procedure.actions import (
    NEED_A_DAY,
    NEED_WORDS,
    MailOrder,
    orders_for_held_mail,
    orders_for_mail_of,
    orders_for_task,
)
from bot.procedure.agenda import Chore, Task
from bot.procedure.terms import Direction, Doubt, Word

_NAME_AN_ENTRY = (Verb.CONFIRM, Verb.DISCARD_DRAFT, Verb.TAKE_PROPOSAL)
_NAME_A_PARTY = (
    Verb.ASK,
    Verb.INFORM,
    Verb.REOPEN,
    Verb.ESCALATE,
    Verb.RESOLVE,
    Verb.RECORD,
    Verb.EXTEND,
)


@dataclass(frozen=True)
class Button:
    label: str
    href: str
    plain: str  # what a text body says in its place
    keyword: str | None = None  # of an answer from outside


def task_buttons(
    renderer: Renderer, case: Summary, task: Task, token: str, likely: Sequence[Summary] = ()
) -> list[Button]:
    """Make the buttons of a task: for this case, and for the mail that it is about."""
    buttons = [
        _classify(renderer, case, task, order, token)
        if order.verb is Verb.CLASSIFY
        else order_button(renderer, case, order, token)
        for order in orders_for_task(case, task)
    ]
    orders = orders_for_mail_of(case, task, likely)
    return buttons + [mail_button(renderer, task.mail or 0, order, token) for order in orders]


def order_button(renderer: Renderer, case: Summary, order: Order, token: str) -> Button:
    verb, party = order.verb, order.party
    is_named = party is not None and verb in _NAME_A_PARTY and len(case.parties) > 1
    entry = order.entry if verb in _NAME_AN_ENTRY else None
    command = ButtonCommand(
        verb,
        token,
        version=order.version,
        entry=entry,
        party=list(case.parties).index(party or "") + 1 if is_named else None,
        word=order.word,
        bare=int(order.no_conditions) or None,
        some=int(order.agree_rest) or None,
        until=_day(order),
    )
    line = f"coordbot case {verb} {case.ref} {order.word or ''}".strip()
    line += " --station … --agree-rest" * order.agree_rest
    if verb in NEED_A_DAY:
        line += f" {'--on' if verb is Verb.REDATE else '--until'} {order.until or '…'}"
    line += ' --words "…"' if verb in NEED_WORDS else ""
    line += f' --operator "{party}"' if is_named else ""
    line += (f" --entry {entry}" if entry else "") + " --no-words" * order.no_conditions
    variant = "bare" if order.no_conditions else "some" if order.agree_rest else "label"
    label = renderer.say(f"buttons.{verb}.{'dated' if order.until else variant}", day=order.until)
    return _button(renderer, command, case.ref, label, line)


def order_label(renderer: Renderer, verb: str | None) -> str | None:
    """Return the label of a verb's button. None for one that staff can only type."""
    button = templates.phrases(renderer.language, "buttons").get(verb or "")
    is_known = isinstance(button, dict) and "label" in button
    return renderer.say(f"buttons.{verb}.label") if is_known else None


def held_buttons(renderer: Renderer, held: HeldMail) -> list[Button]:
    orders = orders_for_held_mail(held.reason, held.likely)
    return [mail_button(renderer, held.id, order, held.token) for order in orders]


def mail_button(renderer: Renderer, mail: int, order: MailOrder, token: str) -> Button:
    command = ButtonCommand(order.verb, token, word=order.word, mail=mail, case=order.ref)
    line = f"coordbot mail {'discard' if order.verb == 'dismiss' else order.verb} {mail}"
    key = "dismiss.neither" if order.verb == "dismiss" else f"{order.verb}.label"
    if order.verb == "assign":
        line += f" {order.ref or '…'}" + (f" --as {order.word}" if order.word else "")
        key = f"assign.as.{order.word or 'mail'}" if order.ref else key
    label, about = renderer.say(f"buttons.{key}", ref=order.ref), "buttons.held-subject"
    return _button(renderer, command, renderer.say(about, id=mail), label, line)


def correspondence_buttons(renderer: Renderer, mail: Correspondence) -> list[Button]:
    about = renderer.say("buttons.held-subject", id=mail.id)
    return [
        _button(
            renderer,
            ButtonCommand(verb, mail.token, mail=mail.id),
            about,
            renderer.say(f"buttons.{verb}.label"),
            f"coordbot administration {verb} {mail.id}{options}",
        )
        for verb, options in (("answer", ' --words "…"'), ("deadline", " --until …"), ("close", ""))
    ]


def review_buttons(renderer: Renderer, letter: ForReview) -> list[Button]:
    about = renderer.say("buttons.review-subject", id=letter.id)
    return [
        _button(
            renderer,
            ButtonCommand(verb, letter.token, letter=letter.id),
            about,
            renderer.say(f"buttons.{verb}.label"),
            f"coordbot outbox {verb} {letter.id}",
        )
        for verb in ("release", "reject")
    ]


def keyword_button(renderer: Renderer, word: str, subject: str) -> Button:
    """An answer from outside: the keyword stands alone on the first line of the body."""
    keyword, label = (
        renderer.say(f"buttons.keywords.{word}.{part}") for part in ("keyword", "label")
    )
    address = quote(renderer.office.settings.desk.address, safe="@")
    body = quote(f"{keyword}\r\n\r\n", safe="")
    href = f"mailto:{address}?subject={quote(subject, safe='')}&body={body}"
    return Button(label, href, f"- {label}: {keyword}", keyword)


def _classify(renderer: Renderer, case: Summary, task: Task, order: Order, token: str) -> Button:
    word, is_bare = order.word, order.no_conditions
    command = ButtonCommand(
        order.verb, token, entry=task.entry, word=word, bare=int(is_bare) or None, until=_day(order)
    )
    name = "late" if task.chore is Chore.LATE_OPPOSITION else str(word)
    if word is Word.AGREEMENT and task.doubt is Doubt.CONDITIONS:
        name = "bare" if is_bare else "conditional"
    if task.doubt is Doubt.OPPOSITION_STANDS:
        name = f"standing-{word}"
    elif task.doubt is Doubt.RECTIFICATION and task.takes_back and word is Word.OTHER:
        name = "not-taken-back"
    elif task.doubt is Doubt.BEFORE_THE_DESK:
        name = "nothing-happened"
    elif task.doubt is Doubt.UNPLACED_MAIL and word is Word.OTHER:
        name = "something-else"
    elif word is Word.OPPOSITION and case.direction is Direction.INCOMING:
        name = "our-opposition"
    line = f"coordbot case classify {case.ref} {word} --entry {task.entry}"
    line += " --no-conditions" * is_bare + (f" --until {order.until}" if order.until else "")
    label = renderer.say(f"buttons.classify.as.{name}", day=order.until)
    return _button(renderer, command, case.ref, label, line)


def _button(
    renderer: Renderer, command: ButtonCommand, about: str, label: str, line: str
) -> Button:
    key = "name-stations" if command.some else "send" if command.until else f"{command.verb}.hint"
    hint = renderer.say(f"buttons.{key}")
    href = mailto(renderer.office.settings.desk.address, command, f"{about}: {label}", hint)
    return Button(label, href, f"- {label}: {line}")


def _day(order: Order) -> str | None:
    return order.until.isoformat() if order.until else None
