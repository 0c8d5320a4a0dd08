"""Why mail is held or filed with no case, and the days that run for a held form.

Mail that the desk cannot place waits for staff. A form in it keeps its date of receipt.
"""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from bot.procedure.deadlines.days import Period
from config.rulebook import Rulebook


class Hold(StrEnum):
    STRANGER = "stranger"  # the sender is not in the directory
    UNVERIFIED = "unverified"  # the provider does not vouch for the sender's address
    NOT_A_PARTY = "not-a-party"  # it names a case that is not the sender's
    UNPLACED = "unplaced"  # it names no case, and carries no form
    AUTOMATIC = "automatic"  # a party's system sent it: a receipt, or a person's words
    UNKNOWN_OPERATOR = "unknown-operator"  # staff forwarded a form that does not say whose it is
    TOO_MANY = "too-many"  # the desk has stopped answering this sender, for fear of a loop
    COPIED = "copied"  # staff sent our own form to somebody else, with a copy to the desk
    UNREADABLE = "unreadable"  # reading it failed
    WITHHELD = "withheld"  # the server lists it, and does not hand it over
    SCANNING = "scanning"  # its files are away, being scanned
    OLD = "old"  # it lay in a folder that the desk did not watch
    POSSIBLE_BOUNCE = "possible-bounce"  # a mail server wrote about someone that we wrote to


class Filed(StrEnum):
    """Why a mail that belongs to no case needs nothing more."""

    OUR_OWN = "our-own"  # a copy of a letter of the desk's
    AUTOMATIC_REPLY = "automatic-reply"
    DELIVERY_REPORT = "delivery-report"  # on mail of ours that is in no case
    REPORT_ON_OTHER_MAIL = "report-on-other-mail"  # which the desk did not send
    NEWSLETTER = "newsletter"
    JUNK = "junk"  # a stranger's, in the Junk folder, that touches nothing
    REPLACED = "replaced"  # it stood in for a mail that has come since
    ENQUIRY = "enquiry"  # it was answered
    ANSWER_TO_ENQUIRY = "answer-to-enquiry"  # from another desk
    FROM_STAFF = "from-staff"  # an order, or a mail that staff were told had none
    CORRESPONDENCE = "correspondence"  # with our administration
    BEFORE_UPGRADE = "before-upgrade"  # filed by a release that kept no reason


@dataclass(frozen=True)
class HeldForm:
    """The days that pass while a form is held."""

    acknowledge_by: date
    reported_after: date
    oppose_by: date

    @classmethod
    def received(cls, day: date, rules: Rulebook) -> "HeldForm":
        first = Period.of(rules.periods.acknowledge, day).last_day
        second = Period.of(rules.periods.answer_reiteration, first).last_day
        return cls(first, second, Period.of(rules.periods.oppose, day).last_day)


def reminders_due(received_on: date, today: date, rules: Rulebook, *, is_guarded: bool) -> int:
    """Count the reminders of a held form that staff should have had by now.

    They come before days 10 and 17, and before the last day to oppose. A form that `is_guarded`
    has a case, which sends those last ones itself.
    """
    days, before = HeldForm.received(received_on, rules), rules.reminders
    due = [(days.acknowledge_by, before.held_form), (days.reported_after, before.held_form)]
    due += [] if is_guarded else [(days.oppose_by, each) for each in before.decide]
    return sum((last_day - today).days <= each for last_day, each in due)
