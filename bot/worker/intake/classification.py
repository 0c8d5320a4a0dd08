"""Classify a mail. The first row of `ROUTES` that applies says what is done with it."""

from collections.abc import Callable

from bot.letters.parts.commands import read_command
from bot.mail import Keyword, MailKind
from bot.procedure.held_mail import Hold
from bot.worker.intake import automatic, commands, enquiries, operators, staff
from bot.worker.intake.received import Received

Test = Callable[[Received], object]
Handler = Callable[[Received], None]


def _hold(reason: Hold) -> Handler:
    return lambda received: received.hold(reason)


def is_our_own(r: Received) -> bool:
    """Say whether a mail is one of the desk's own letters.

    What a person sends from the desk's mailbox is not, and goes to staff.
    """
    return r.mail.sender == r.work.desk.settings.desk.address and bool(r.mail.coordination)


def is_delivery_report(r: Received) -> bool:
    return r.mail.kind in (MailKind.BOUNCE, MailKind.DELAY)


def is_automatic_reply(r: Received) -> bool:
    """Say whether a mail is an automatic reply or a receipt.

    It is not if an operator's system has put that mark on a form or on an answer.
    """
    says_something = r.enclosed.has_sectors or (r.operators and r.keyword)
    return r.mail.kind in (MailKind.AUTO_REPLY, MailKind.RECEIPT) and not says_something


def is_newsletter(r: Received) -> bool:
    is_known = r.is_from_staff or r.is_from_administration
    may_matter = is_known or r.enclosed.submission or r.work.directory.at_domain_of(r.mail.sender)
    return r.mail.kind is MailKind.BULK and not may_matter


def is_staff_command(r: Received) -> bool:
    """Say whether a mail is a command from staff.

    Its key vouches for it, since mail between colleagues may carry no DMARC verdict.
    """
    return r.is_from_staff and bool(read_command(r.mail.subject) or commands.decision_by_reply(r))


def is_from_stranger(r: Received) -> bool:
    return not (r.is_from_staff or r.is_from_administration or r.operators)


def is_unverified(r: Received) -> bool:
    return not r.is_verified


def is_from_administration(r: Received) -> bool:
    return r.is_from_administration and not r.operators


def is_enquiry(r: Received) -> bool:
    """Say whether a mail asks for help, a status or a trial of a form.

    A form that is sent under the subject "Formulario" asks for no blank one.
    """
    keyword = r.keyword.keyword if r.keyword and not r.mail.coordination else None
    wants_help = keyword in (Keyword.HELP, Keyword.STATUS) and not r.enclosed.submission
    return wants_help or keyword is Keyword.VERIFY


def is_staffs_form(r: Received) -> bool:
    return r.is_from_staff and staff.brings_a_form(r)


def is_from_staff(r: Received) -> bool:
    return r.is_from_staff


def is_from_a_desk(r: Received) -> bool:
    return r.mail.coordination is not None


def is_from_a_party(r: Received) -> bool:
    return r.party is not None


def names_anothers_case(r: Received) -> bool:
    return r.case is not None and not r.parties


ROUTES: tuple[tuple[Test, Handler], ...] = (
    (is_our_own, automatic.filed),
    (is_delivery_report, automatic.delivery_report),
    (is_automatic_reply, automatic.automatic_reply),
    (is_newsletter, automatic.filed),
    (is_staff_command, commands.command),
    (is_from_stranger, _hold(Hold.STRANGER)),
    (is_unverified, _hold(Hold.UNVERIFIED)),
    (is_from_administration, operators.from_the_administration),
    (is_enquiry, enquiries.enquiry),
    (is_staffs_form, staff.form_from_staff),
    (is_from_staff, commands.no_command),
    (is_from_a_desk, operators.letter_of_a_desk),
    (operators.brings_a_form, operators.form),
    (is_from_a_party, operators.reply),
    (names_anothers_case, _hold(Hold.NOT_A_PARTY)),
)


def classify(received: Received) -> Handler:
    return next((handle for applies, handle in ROUTES if applies(received)), _hold(Hold.UNPLACED))
