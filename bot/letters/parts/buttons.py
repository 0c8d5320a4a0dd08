"""The mailto buttons with which staff command the desk, and other operators answer it."""

from dataclasses import dataclass
from urllib.parse import quote

from bot.letters.contents import ForReview, HeldMail
from bot.letters.parts.commands import ButtonCommand, mailto
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Order, Summary, Verb
from bot.procedure.actions import orders_for_task
from bot.procedure.agenda import Chore, Task
from bot.procedure.held_mail import Hold
from bot.procedure.terms import Doubt, Word

_NAME_A_PARTY = (Verb.ASK, Verb.INFORM, Verb.REOPEN, Verb.ESCALATE, Verb.RESOLVE)
_NEED_WORDS = (Verb.ASK, Verb.INFORM)
# Any other would only be held again: it needs a case or an operator, and not a voucher.
_CAN_BE_ADMITTED = (Hold.STRANGER, Hold.UNVERIFIED, Hold.AUTOMATIC, Hold.TOO_MANY, Hold.UNREADABLE)


@dataclass(frozen=True)
class Button:
    label: str
    href: str
    plain: str  # what a text body says in its place
    keyword: str | None = None  # of an answer from outside


def task_buttons(renderer: Renderer, case: Summary, task: Task, token: str) -> list[Button]:
    return [
        _classify(renderer, case, task, order, token)
        if order.verb is Verb.CLASSIFY
        else order_button(renderer, case, order, token)
        for order in orders_for_task(case, task)
    ]


def order_button(renderer: Renderer, case: Summary, order: Order, token: str) -> Button:
    verb, party = order.verb, order.party
    is_named = party is not None and verb in _NAME_A_PARTY and len(case.parties) > 1
    place = list(case.parties).index(party or "") + 1 if is_named else None
    command = ButtonCommand(verb, token, version=order.version, party=place)
    line = f"coordbot case {verb} {case.ref}"
    line += ' --words "…"' if verb in _NEED_WORDS else ""
    line += f' --operator "{party}"' if is_named else ""
    return _button(renderer, command, case.ref, renderer.say(f"buttons.{verb}.label"), line)


def held_buttons(renderer: Renderer, held: HeldMail) -> list[Button]:
    is_nameless = held.reason is Hold.STRANGER and not held.operator
    can_be_admitted = held.reason in _CAN_BE_ADMITTED and not is_nameless
    verbs = ("admit", "discard") if can_be_admitted else ("discard",)
    return [
        _button(
            renderer,
            ButtonCommand(verb, held.token, mail=held.id),
            renderer.say("buttons.held-subject", id=held.id),
            renderer.say(f"buttons.{verb}.label"),
            f"coordbot mail {verb} {held.id}",
        )
        for verb in verbs
    ]


def release_button(renderer: Renderer, letter: ForReview) -> Button:
    command = ButtonCommand("release", letter.token, letter=letter.id)
    about = renderer.say("buttons.review-subject", id=letter.id)
    line = f"coordbot outbox release {letter.id}"
    return _button(renderer, command, about, renderer.say("buttons.release.label"), line)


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
        order.verb, token, entry=task.entry, word=word, bare=int(is_bare) or None
    )
    name = "late" if task.chore is Chore.LATE_OPPOSITION else str(word)
    if word is Word.AGREEMENT and task.doubt is Doubt.CONDITIONS:
        name = "bare" if is_bare else "conditional"
    line = f"coordbot case classify {case.ref} {word} --entry {task.entry}"
    line += " --no-conditions" * is_bare
    return _button(renderer, command, case.ref, renderer.say(f"buttons.classify.as.{name}"), line)


def _button(
    renderer: Renderer, command: ButtonCommand, about: str, label: str, line: str
) -> Button:
    hint = renderer.say(f"buttons.{command.verb}.hint")
    href = mailto(renderer.office.settings.desk.address, command, f"{about}: {label}", hint)
    return Button(label, href, f"- {label}: {line}")
