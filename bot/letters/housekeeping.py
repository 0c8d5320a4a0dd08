"""Mail to staff about the desk itself: held mail, letters in review, commands and faults."""

from collections.abc import Sequence
from datetime import date
from typing import Literal

import templates
from bot.letters.buttons import held_buttons, release_button
from bot.letters.contents import ForReview, HeldMail, Office, Rendered
from bot.letters.pen import Pen, write
from bot.letters.timeline import state_entry, words_of
from bot.procedure import Case, Entry, Refused
from bot.procedure.facts import Letter

DeskTopic = Literal["clock-jump", "deadline-fault", "letter-fault", "undeliverable"]

_MOST_HELD = 15  # a mail of over 100 kB is cut short by Gmail


def write_held_mail(office: Office, held: Sequence[HeldMail], *, is_reminder: bool) -> Rendered:
    ordered = sorted(held, key=lambda mail: (not mail.may_be_form, mail.received_on, mail.id))

    def compose(pen: Pen) -> Rendered:
        forms = sum(mail.may_be_form for mail in held)
        subject = pen.say("mails.held", count=len(held), forms=forms, is_reminder=is_reminder)
        html = pen.render(
            "mails/held.html",
            subject=subject,
            held=[(mail, held_buttons(pen, mail)) for mail in ordered[:_MOST_HELD]],
            omitted=len(ordered[_MOST_HELD:]),
            forms=forms,
        )
        return pen.mail(subject, html)

    return write(office, office.settings.desk.language, compose)


def write_review(office: Office, waiting: Sequence[ForReview]) -> Rendered:
    ordered = sorted(waiting, key=lambda letter: (letter.send_by or date.max, letter.id))

    def compose(pen: Pen) -> Rendered:
        subject = pen.say("mails.review", count=len(waiting))
        offered = [(letter, [release_button(pen, letter)]) for letter in ordered]
        html = pen.render("mails/review.html", subject=subject, waiting=offered)
        return pen.mail(subject, html, [letter.pdf for letter in ordered if letter.pdf])

    return write(office, office.settings.desk.language, compose)


def write_command_result(
    office: Office,
    ref: str | None,
    verb: str | None,
    refusal: Refused | None,
    done: tuple[Case, Sequence[Entry]] | None = None,
) -> Rendered:
    """`verb` is None for a mail with no command. `done` is what the command added to its case."""
    case, entries = done or (None, ())
    sent = [entry.fact for entry in entries if isinstance(entry.fact, Letter)]

    def compose(pen: Pen) -> Rendered:
        button = templates.phrases(pen.language, "buttons").get(verb or "")
        is_known = isinstance(button, dict) and "label" in button
        names = {
            "ref": ref,
            "order": pen.say(f"buttons.{verb}.label") if is_known else None,
            "reason": refusal and pen.say(f"refusals.{refusal.reason}", **refusal.values),
            "steps": [state_entry(entry, case, pen.language) for entry in entries if case],
            "words": next(filter(None, map(words_of, entries)), ""),
            "files": [file.name for letter in sent for file in letter.files],
        }
        html = pen.render("mails/command.html", **names)
        return pen.mail(pen.say("mails.command", **names), html)

    return write(office, office.settings.desk.language, compose)


def write_desk_alert(office: Office, topic: DeskTopic, detail: str) -> Rendered:
    def compose(pen: Pen) -> Rendered:
        parts = ("subject", "news", "todo")
        texts = {part: pen.say(f"mails.alerts.{topic}.{part}") for part in parts}
        return pen.mail(texts["subject"], pen.render("alert-mail.html", detail=detail, **texts))

    return write(office, office.settings.desk.language, compose)
