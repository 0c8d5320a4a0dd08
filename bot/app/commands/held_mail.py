"""Say what to do with mail that the desk could not place. It keeps its date of receipt."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot import mail
from bot.app import keys
from bot.app.commands.base import Actor, Command, QuickCommand
from bot.app.commands.directory import put_operator
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, NotAllowed, NotFound, sorting_refusals
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.procedure.held_mail import Hold
from bot.procedure.orders.checks import consultation_named
from bot.store import blobs, inbox
from bot.store.tables import MailRow, MailState
from config.countries import Country
from config.operators import Operator


@dataclass(frozen=True)
class AdmitMail(QuickCommand[None]):
    """Vouch for a mail, and have it read again. A stranger joins the directory."""

    mail_id: int
    operator: str | None = None
    country: Country | None = None

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        row = _held(work, self.mail_id)
        if row.hold == Hold.STRANGER:
            operator = self._operator(work, row)
            added = work.directory.added(operator.name)
            email = (*(added.email if added else ()), row.sender)
            put_operator(work, operator.model_dump() | {"email": email}, f"Mail {row.id}")
            for other in inbox.held(work.session, sender=row.sender):
                _read_again(other)
        elif row.hold == Hold.UNKNOWN_OPERATOR:
            known = work.directory.named(self.operator or "")
            if not known:
                raise InvalidInput("unknown-operator", mail=row.id)
            row.party = known.name
        row.is_admitted = True
        _read_again(row)

    def _operator(self, work: UnitOfWork, row: MailRow) -> Operator:
        """Return the one that staff name, or else the one that the summary showed them."""
        name = self.operator or row.party
        country = self.country or (Country(row.country) if row.country else None)
        if known := work.directory.named(name or ""):
            return known
        if not (name and country and row.sender):
            raise InvalidInput("unknown-operator", mail=row.id)
        return Operator(name=name, country=country, email=(row.sender,))


@dataclass(frozen=True)
class AssignMail(Command[None]):
    """Have a mail read as an operator's word on a case."""

    mail_id: int
    ref: str
    operator: str | None = None

    def run(self, desk: Desk, actor: Actor) -> None:
        with reading(desk) as work:
            row = _held(work, self.mail_id)
            parsed = mail.parse(blobs.get(work.session, row.raw), oversize=row.oversize)
            # It would become part of the case's dossier, which others may see.
            if keys.holds_a_case_key(work, parsed.subject + parsed.whole_text):
                raise NotAllowed("internal-mail", mail=row.id)
        with writing(desk) as work, sorting_refusals():
            row, case = _held(work, self.mail_id), work.case(self.ref)
            senders = (
                o.name for o in work.directory.at(row.sender) if o.name in case.consultations
            )
            consultation = consultation_named(case, self.operator or next(senders, None))
            row.case_ref, row.party, row.is_admitted = self.ref, consultation.party, True
            _read_again(row)


@dataclass(frozen=True)
class RereadMail(QuickCommand[None]):
    mail_id: int

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        _read_again(_held(work, self.mail_id))


@dataclass(frozen=True)
class DiscardMail(QuickCommand[None]):
    """Take mail off the list. It stays in the database, and holds back no clock any more."""

    mail_ids: Sequence[int]

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        for mail_id in self.mail_ids:
            _held(work, mail_id).state = MailState.DISCARDED


def _held(work: UnitOfWork, mail_id: int) -> MailRow:
    row = work.session.get(MailRow, mail_id)
    if not row or row.state not in (MailState.HELD, MailState.DISCARDED):
        raise (NotAllowed if row else NotFound)("not-held", mail=mail_id)
    return row


def _read_again(row: MailRow) -> None:
    row.state, row.told = MailState.NEW, 0
