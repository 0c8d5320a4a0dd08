"""A mail being read: who sent it, and which case it points to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from bot.app import direct_mail
from bot.app.unit_of_work import UnitOfWork
from bot.mail import KeywordReply, Mail, is_authentic
from bot.procedure import Case, Clues, Event, Origin
from bot.procedure.citations import cite_mail
from bot.procedure.held_mail import Filed, Hold
from bot.procedure.terms import Audience
from bot.store import inbox
from bot.store.inbox import MailAssignment
from bot.store.tables import LetterRow, MailRow, MailState
from bot.worker.intake.enclosed import Enclosed
from bot.worker.intake.first_arrival import first_sent_on
from bot.worker.intake.placing import Placement, place
from config.operators import Operator

# A ticket system may answer every mail of ours under a new subject. Apart from real forms, one
# sender draws only so many mails in so long.
_MOST_ANSWERS = 4
_ANSWERS_WITHIN = timedelta(hours=36)
_EXCERPT_LENGTH = 200
# These are looked for in the words of `Clues`.
_REQUEST = re.compile(
    r" (coord[ie]na(cion|cao|r|tion)|formulario|solicit\w+|pedido|planil[hl]a|estac(ion|ao|oes)\w*"
    r"|erbs?|mhz|request) "
)
_SPECTRUM = re.compile(r" coord[ie]na\w+ (\w+ ){0,3}(fre[cq]uenc|espectr|front)| gmc (\w+ )?5 6 ")


@dataclass
class Received:
    work: UnitOfWork
    row: MailRow
    mail: Mail
    enclosed: Enclosed
    clues: Clues
    assignment: MailAssignment | None = None  # the one for which it is being read
    names_no_case: bool = False  # it is read for one of several forms, and its thread is another's

    @property
    def is_from_staff(self) -> bool:
        """Whether staff sent it, or have vouched for the form of a colleague."""
        desk, mail = self.work.desk.settings.desk, self.mail
        is_colleagues = self.clues.is_from_our_side and mail.sender != desk.address
        is_vouched_for = (
            self.row.is_admitted and self.enclosed.has_sectors and not mail.coordination
        )
        is_ours = mail.sender in desk.staff or (is_colleagues and is_vouched_for)
        return is_ours and not self.assignment

    @property
    def is_from_administration(self) -> bool:
        return self.work.is_the_administrations(self.mail.sender)

    @property
    def is_verified(self) -> bool:
        settings, row = self.work.desk.settings.mail, self.row
        return row.is_admitted or is_authentic(self.mail, settings, is_junk=row.is_junk)

    @property
    def speaks_of_spectrum(self) -> bool:
        return bool(_SPECTRUM.search(self.clues.words))

    @property
    def origin(self) -> Origin:
        day = self.work.desk.day_of(self.row.received_at)
        if self.assignment and self.case and self.mail.is_forward and self.clues.is_from_our_side:
            day = max(self.first_arrived_on, min(day, self.case.opened_on))
        return Origin(day, self.mail.sender or "unknown", cite_mail(self.row.id))

    @property
    def first_arrived_on(self) -> date:
        """The date of the outsider's mail that it passes on, or failing that its own."""
        work, filled_on = self.work, self.enclosed.stated("FE")
        own = work.desk.day_of(self.row.received_at)

        def is_ours(address: str) -> bool:
            return work.is_our_address(address) or work.is_the_administrations(address)

        first = first_sent_on(
            self.mail, is_ours, date.fromisoformat(filled_on) if filled_on else None
        )
        return min(first or own, own)

    @property
    def is_for_the_desk(self) -> bool:
        """Whether the desk is in To. A copy of a mail to somebody else orders nothing."""
        return self.work.desk.settings.desk.address in self.mail.to

    @property
    def is_only_copied(self) -> bool:
        """Whether the desk is in Cc alone. Mail to an alias of the desk names it nowhere."""
        address = self.work.desk.settings.desk.address
        return address in self.mail.recipients and not self.is_for_the_desk

    @property
    def keyword(self) -> KeywordReply | None:
        return self.mail.keyword

    @cached_property
    def operators(self) -> list[Operator]:
        """The operators for whom the sender writes."""
        if self.assignment and self.case:
            return [self.case.consultations[self.assignment.party].operator]
        directory, row = self.work.directory, self.row
        is_relayed = row.is_admitted and not (self.is_from_staff or self.is_from_administration)
        vouched_for = directory.named(row.party or "") if is_relayed else None
        return directory.at(self.mail.sender) or list(filter(None, [vouched_for]))

    @cached_property
    def likely_operators(self) -> list[Operator]:
        """The operators for whom the sender writes, or else seems to."""
        return self.operators or self.work.directory.behind(self.mail.possible_senders)

    def requester_among(self, operators: Sequence[Operator]) -> Operator:
        """Choose the operator whose form this is. Where one address has several, it says which."""
        stated = self.enclosed.stated
        return max(operators, key=lambda o: (o.country == stated("ADM"), o.name == stated("PS")))

    @cached_property
    def placement(self) -> Placement | None:
        if self.assignment:
            return Placement(self.assignment.ref)
        if self.names_no_case:
            return None
        return place(self.work, self.mail, [operator.name for operator in self.operators])

    @property
    def answered_letter(self) -> LetterRow | None:
        return self.placement.letter if self.placement else None

    @cached_property
    def case(self) -> Case | None:
        return self.work.case(self.placement.ref) if self.placement else None

    @cached_property
    def parties(self) -> list[str]:
        """For whom the sender may be writing, in the case that the mail points to."""
        consulted = self.case.consultations if self.case else {}
        names = [operator.name for operator in self.operators if operator.name in consulted]
        addressee = self.answered_letter.party if self.answered_letter else None
        return [addressee] if addressee and addressee in names else names

    @property
    def party(self) -> str | None:
        return self.parties[0] if len(self.parties) == 1 else None

    def tell_case(self, event: Event) -> None:
        assert self.case
        self.belongs_to(self.case.ref, self.party)
        self.work.apply(self.case.ref, event, self.origin)

    def belongs_to(self, ref: str, party: str | None) -> None:
        self.row.case_ref, self.row.party = ref, party
        self.row.is_external = not (self.is_from_staff or self.clues.is_confidential)

    def file_as(self, reason: Filed) -> None:
        self.row.filed_as = reason

    def hold(self, reason: Hold) -> None:
        row, stated = self.row, self.enclosed.stated
        row.state, row.hold = MailState.HELD, reason
        row.may_be_form = self._may_be_a_request(reason)
        is_passed_on = row.may_be_form and self.clues.is_from_our_side
        row.counts_from = self.first_arrived_on if is_passed_on else None
        likely = self.likely_operators
        row.party = likely[0].name if len(likely) == 1 else stated("PS")
        row.excerpt = self.clues.excerpt[:_EXCERPT_LENGTH]
        row.country = stated("ADM")
        row.their_ref = self.mail.coordination.case if self.mail.coordination else None

    def _may_be_a_request(self, reason: Hold) -> bool:
        """Say whether to show staff the deadlines that would run, with a form or without one."""
        if reason in (Hold.WITHHELD, Hold.POSSIBLE_BOUNCE):
            return reason is Hold.WITHHELD
        if self.enclosed.submission:
            is_our_country = self.enclosed.stated("ADM") == self.work.desk.settings.desk.country
            return not (is_our_country and self.clues.is_from_our_side)
        is_worded = self.likely_operators and _REQUEST.search(self.clues.words)
        is_suggested = is_worded or self.speaks_of_spectrum or reason is Hold.SCANNING
        return bool(is_suggested) and not (self.placement or self.keyword or self.is_from_staff)

    def may_draw(self, mails: int) -> bool:
        """Whether the loop guard lets this mail draw that many answers. If so, they are counted."""
        since = self.row.received_at - _ANSWERS_WITHIN
        drawn = inbox.answers_since(self.work.session, self.mail.sender, since)
        is_allowed = self.row.is_admitted or drawn + mails <= _MOST_ANSWERS
        self.row.answers += mails * is_allowed
        return is_allowed

    def answer(self, content: direct_mail.Content) -> None:
        """Answer the sender, or the listed addresses of those for whom an unlisted one writes."""
        sender = self.mail.sender
        listed: Sequence[str]
        if self.is_from_staff:
            audience, listed = Audience.STAFF, (sender,)
        elif self.operators:
            audience, listed = Audience.OPERATOR, self.operators[0].email
        else:
            audience, listed = Audience.ADMINISTRATION, self.work.desk.settings.administration.email
        to = [sender] if sender in listed else listed
        direct_mail.queue(self.work, content, audience, to, answering=self.mail)
