"""Mail to staff about the desk itself: held mail, letters in review, commands and faults."""

from collections.abc import Sequence
from datetime import date
from typing import Literal

from bot.letters.contents import ForReview, HeldMail, Office, Rendered
from bot.letters.parts.buttons import held_buttons, order_label, review_buttons
from bot.letters.parts.timeline import state_entry, words_of
from bot.letters.rendering.renderer import Renderer, write
from bot.procedure import Case, Entry, Refused
from bot.procedure.facts import Letter
from bot.procedure.terms import Audience
from config.countries import Language

DeskTopic = Literal[
    "clock-jump",
    "deadline-fault",
    "letter-fault",
    "undeliverable",
    "account-fault",
    "sent-after-all",
    "member-bounced",
]

_MOST_HELD = 15  # a mail of over 100 kB is cut short by Gmail


def write_held_mail(office: Office, held: Sequence[HeldMail], *, is_reminder: bool) -> Rendered:
    ordered = sorted(held, key=lambda mail: (not mail.may_be_form, mail.received_on, mail.id))

    def compose(renderer: Renderer) -> Rendered:
        forms = sum(mail.may_be_form for mail in held)
        subject = renderer.say("mails.held", count=len(held), forms=forms, is_reminder=is_reminder)
        html = renderer.render(
            "mails/held.html",
            subject=subject,
            held=[(mail, held_buttons(renderer, mail)) for mail in ordered[:_MOST_HELD]],
            omitted=len(ordered[_MOST_HELD:]),
            forms=forms,
        )
        return renderer.mail(subject, html)

    return write(office, office.settings.desk.language, compose)


def write_review(office: Office, waiting: Sequence[ForReview]) -> Rendered:
    ordered = sorted(waiting, key=lambda letter: (letter.send_by or date.max, letter.id))

    def compose(renderer: Renderer) -> Rendered:
        subject = renderer.say("mails.review", count=len(waiting))
        offered = [(letter, review_buttons(renderer, letter)) for letter in ordered]
        html = renderer.render("mails/review.html", subject=subject, waiting=offered)
        return renderer.mail(subject, html, [letter.pdf for letter in ordered if letter.pdf])

    return write(office, office.settings.desk.language, compose)


def write_command_result(
    office: Office,
    ref: str | None,
    verb: str | None,
    refusal: Refused | None,
    done: tuple[Case, Sequence[Entry]] | None = None,
) -> Rendered:
    """Write the mail that tells staff what their command did, or why it was refused.

    `verb` is None for a mail with no command. `done` is what the command added to its case.
    """
    case, entries = done or (None, ())
    sent = [entry.fact for entry in entries if isinstance(entry.fact, Letter)]

    def compose(renderer: Renderer) -> Rendered:
        names = {
            "ref": ref,
            "order": order_label(renderer, verb),
            "reason": refusal and renderer.say(f"refusals.{refusal.reason}", **refusal.values),
            "steps": [state_entry(entry, case, renderer.language) for entry in entries if case],
            "words": next(filter(None, map(words_of, entries)), ""),
            "waits": office.settings.policy.review
            and any(each.to is not Audience.STAFF for each in sent),
            "files": [file.name for letter in sent for file in letter.files],
        }
        html = renderer.render("mails/command.html", **names)
        return renderer.mail(renderer.say("mails.command", **names), html)

    return write(office, office.settings.desk.language, compose)


def write_sign_in_code(office: Office, language: Language, code: str) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        subject = renderer.say("console.code.subject")
        return renderer.mail(
            subject, renderer.render("sign-in-mail.html", subject=subject, code=code)
        )

    return write(office, language, compose)


def write_desk_alert(office: Office, topic: DeskTopic, detail: str) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        parts = ("subject", "news", "todo")
        texts = {part: renderer.say(f"mails.alerts.{topic}.{part}") for part in parts}
        return renderer.mail(
            texts["subject"], renderer.render("alert-mail.html", detail=detail, **texts)
        )

    return write(office, office.settings.desk.language, compose)
