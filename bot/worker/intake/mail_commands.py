"""Parse staff's commands on a mail: one that is held, or one from our administration."""

from bot.app.commands.administration import AnswerAdministration, CloseCorrespondence, SetDeadline
from bot.app.commands.base import QuickCommand
from bot.app.commands.held_mail import AdmitMail, AssignMail, DiscardMail
from bot.app.views.directory import operator_list
from bot.letters.parts.commands import ButtonCommand
from bot.mail.dates import read_date
from bot.mail.text import folded
from bot.procedure import Word
from bot.worker.intake.placing import REFERENCE
from bot.worker.intake.received import Received
from bot.worker.intake.staff_words import files_for_letter, is_passed_on, words_of_button
from config.countries import Country

VERBS = ("admit", "assign", "discard", "dismiss", "answer", "deadline", "close")


def mail_command(
    received: Received, button: ButtonCommand
) -> QuickCommand[None] | QuickCommand[str]:
    mail, typed = button.mail or 0, words_of_button(received.mail, is_agreement=False)
    match button.verb:
        case "admit":
            return _admit(mail, "" if typed.is_in_doubt else typed.text)
        case "assign":
            return _assign(received, button, typed.text)
        case "answer":
            policy = received.work.desk.settings.policy.confirm
            is_in_doubt = typed.is_in_doubt or is_passed_on(received.mail)
            needs_review = policy == "always" or (is_in_doubt and policy != "never")
            return AnswerAdministration(mail, typed.text, files_for_letter(received), needs_review)
        case "deadline":
            return SetDeadline(mail, read_date(typed.text))
        case "close":
            return CloseCorrespondence(mail)
    return DiscardMail([mail])


def _admit(mail: int, words: str) -> AdmitMail:
    """Read an operator's name, and perhaps after a comma its country."""
    name, _, last = words.rpartition(",")
    is_country = last.strip() in set(Country)
    country = Country(last.strip()) if is_country else None
    return AdmitMail(mail, (name if is_country else words).strip() or None, country)


def _assign(received: Received, button: ButtonCommand, words: str) -> AssignMail:
    """Read the cases that staff name, and perhaps an operator."""
    refs = [*filter(None, [button.case]), *REFERENCE.findall(words.upper())]
    named = (each.name for each in operator_list(received.work) if _is_named(each.name, words))
    meaning = Word(button.word) if button.word else None
    return AssignMail(button.mail or 0, refs, next(named, None), meaning)


def _is_named(operator: str, words: str) -> bool:
    return folded(operator.split()[0]) in folded(words).replace(",", " ").split()
