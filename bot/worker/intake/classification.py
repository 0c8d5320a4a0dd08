"""Classify a mail. The first row of `ROUTES` that applies says what is done with it."""

from collections.abc import Callable

from bot.letters.parts.commands import read_command
from bot.mail import MailKind, StandIn
from bot.procedure.held_mail import Filed, Hold
from bot.worker.intake import (
    administration,
    automatic,
    commands,
    enquiries,
    operators,
    reports,
    staff,
)
from bot.worker.intake.holding import hold
from bot.worker.intake.received import Received

Test = Callable[[Received], object]
Handler = Callable[[Received], None]


def is_assigned_with_a_meaning(r: Received) -> bool:
    return r.assignment is not None and r.assignment.word is not None


def is_withheld(r: Received) -> bool:
    return r.row.stand_in == StandIn.WITHHELD


def is_being_scanned(r: Received) -> bool:
    return r.row.stand_in == StandIn.SCANNING and not r.row.is_admitted


def is_junk(r: Received) -> bool:
    """Say whether a mail in the Junk folder has nothing to do with the desk's work."""
    is_report = r.mail.report or reports.may_be_a_bounce(r)
    is_of_interest = may_matter(r) or is_report or r.enclosed.has_sectors or r.speaks_of_spectrum
    return r.row.is_junk and not (is_of_interest or r.row.is_admitted or r.clues.is_internal)


def is_old(r: Received) -> bool:
    """Say whether a mail lay unread in its folder, so that people may have dealt with it."""
    is_noise = is_automatic_reply(r) or is_newsletter(r)
    return r.row.is_old and not (r.row.is_admitted or is_noise)


def may_matter(r: Received) -> bool:
    """Say whether anything ties a mail to an operator, a case, or our own side."""
    is_known = r.is_from_staff or r.is_from_administration
    return bool(is_known or r.likely_operators or r.placement)


def is_our_own(r: Received) -> bool:
    """Say whether a mail is one of the desk's own letters.

    What a person sends from the desk's mailbox is not, and goes to staff.
    """
    return r.clues.is_internal and bool(r.mail.coordination) and not r.is_from_staff


def is_delivery_report(r: Received) -> bool:
    return r.mail.kind in (MailKind.BOUNCE, MailKind.DELAY) and not r.assignment


def bears_an_automatic_mark(r: Received) -> bool:
    """Say whether a mail is marked as an automatic reply or a receipt.

    The mark does not count on a form, on an operator's answer, or once staff vouch for the mail.
    """
    says_something = r.enclosed.has_sectors or (r.operators and r.keyword) or r.row.is_admitted
    return r.mail.kind in (MailKind.AUTO_REPLY, MailKind.RECEIPT) and not says_something


def is_automatic_reply(r: Received) -> bool:
    return bears_an_automatic_mark(r) and (r.clues.is_automatic or not may_matter(r))


def is_newsletter(r: Received) -> bool:
    return r.mail.kind is MailKind.BULK and not (may_matter(r) or r.enclosed.submission)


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
    return r.is_from_administration and r.is_verified and not r.operators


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
    (is_assigned_with_a_meaning, operators.as_staff_said),
    (is_withheld, hold(Hold.WITHHELD)),
    (is_our_own, automatic.filed(Filed.OUR_OWN)),
    (is_junk, automatic.junk),
    (is_being_scanned, hold(Hold.SCANNING)),
    (is_old, hold(Hold.OLD)),
    (is_delivery_report, reports.delivery_report),
    (reports.may_be_a_bounce, reports.possible_bounce),
    (is_from_administration, administration.from_the_administration),
    (is_automatic_reply, automatic.automatic_reply),
    (bears_an_automatic_mark, hold(Hold.AUTOMATIC)),
    (is_newsletter, automatic.filed(Filed.NEWSLETTER)),
    (is_staff_command, commands.command),
    (is_from_stranger, hold(Hold.STRANGER)),
    (is_unverified, hold(Hold.UNVERIFIED)),
    (enquiries.asks_something, enquiries.enquiry),
    (is_staffs_form, staff.form_from_staff),
    (is_from_staff, commands.no_command),
    (is_from_a_desk, operators.letter_of_a_desk),
    (operators.brings_a_form, operators.form),
    (is_from_a_party, operators.reply),
    (names_anothers_case, hold(Hold.NOT_A_PARTY)),
)


def classify(received: Received) -> Handler:
    return next((handle for applies, handle in ROUTES if applies(received)), hold(Hold.UNPLACED))
