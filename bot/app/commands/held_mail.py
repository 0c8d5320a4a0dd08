"""Say what to do with mail that the desk could not place. It keeps its date of receipt."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.app.commands.base import Actor, QuickCommand
from bot.app.commands.directory import put_operator
from bot.app.errors import InvalidInput, NotAllowed, NotFound
from bot.app.filing import case_opened_by, dismiss_if_unconfirmed
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.directory import find_operator, operator_named
from bot.procedure import Clues, Word
from bot.procedure.held_mail import Hold
from bot.procedure.orders.checks import consultation_named, require
from bot.procedure.orders.recording import readings
from bot.store import clues, inbox
from bot.store.inbox import MailAssignment
from bot.store.tables import MailRow, MailState
from config.countries import Country
from config.operators import Operator

_WAITING = (MailState.HELD, MailState.DISCARDED)


@dataclass(frozen=True)
class AdmitMail(QuickCommand[None]):
    """Vouch for a mail, and have it read again. A stranger joins the directory."""

    mail_id: int
    operator: str | None = None
    country: Country | None = None

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        row = _mail(work, self.mail_id, _WAITING)
        if row.hold == Hold.STRANGER and _is_a_colleagues_form(work, row):
            row.party = find_operator(work, self.operator).name if self.operator else None
        elif row.hold == Hold.STRANGER and (not row.sender or work.is_our_address(row.sender)):
            row.party = self._relayed_operator(work, row).name
        elif row.hold == Hold.STRANGER:
            self._list_sender(work, row, self._operator(work, row))
        elif row.hold == Hold.UNKNOWN_OPERATOR:
            known = operator_named(work, self.operator) if self.operator else None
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
        if name and not country and (known := operator_named(work, name)):
            return known
        if not (name and country):
            raise InvalidInput("unknown-operator", mail=row.id)
        return Operator(name=name, country=country, email=(row.sender,))

    def _relayed_operator(self, work: UnitOfWork, row: MailRow) -> Operator:
        """Return whose word it is, when its From is missing or ours and so is never listed."""
        behind = work.directory.behind(_addresses(work, row))
        name = self.operator or next((each.name for each in behind if each.name == row.party), None)
        if known := operator_named(work, name) if name else None:
            return known
        reason = "own-address" if row.sender else "unknown-operator"
        raise InvalidInput(reason, mail=row.id, address=row.sender)

    def _list_sender(self, work: UnitOfWork, row: MailRow, operator: Operator) -> None:
        added = work.directory.added(operator.name)
        email = (*(added.email if added else ()), row.sender)
        put_operator(work, operator.model_dump() | {"email": email}, f"Mail {row.id}")
        for other in inbox.held(work.session, sender=row.sender):
            _read_again(other)


@dataclass(frozen=True)
class AssignMail(QuickCommand[None]):
    """Have any mail read as an operator's word on some cases."""

    mail_id: int
    refs: Sequence[str]
    operator: str | None = None
    meaning: Word | None = None  # None leaves that to its keyword, or to a later question

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        row = _mail(work, self.mail_id, list(MailState))
        shown = clues.get(work.session, row.id)
        if shown and shown.has_key:
            raise NotAllowed("internal-mail", mail=row.id)
        if not self.refs:
            raise InvalidInput("which-case")
        new = [self._assignment(work, row, ref) for ref in dict.fromkeys(self.refs)]
        earlier = (each for each in inbox.assignments_of(row) if each.ref not in self.refs)
        inbox.set_assignments(row, [*earlier, *new])
        row.is_admitted = True
        _read_again(row)

    def _assignment(self, work: UnitOfWork, row: MailRow, ref: str) -> MailAssignment:
        case, directory = work.case(ref), work.directory
        allowed = readings(case.is_incoming)
        require(self.meaning in (None, *allowed), "not-in-this-role", allowed=", ".join(allowed))
        likely = directory.at(row.sender) or directory.behind(_addresses(work, row))
        parties = [each.name for each in likely if each.name in case.consultations]
        name = self.operator or (parties[0] if len(parties) == 1 else None)
        return MailAssignment(
            ref=ref, party=consultation_named(case, name).party, word=self.meaning
        )


@dataclass(frozen=True)
class RereadMail(QuickCommand[None]):
    mail_id: int

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        _read_again(_mail(work, self.mail_id, _WAITING))


@dataclass(frozen=True)
class DiscardMail(QuickCommand[None]):
    """Say that mail belongs to no case. It stays in the database, and holds back no lapse."""

    mail_ids: Sequence[int]

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        for mail_id in self.mail_ids:
            row = _mail(work, mail_id, (*_WAITING, MailState.DONE))
            row.state = MailState.DISCARDED
            dismiss_if_unconfirmed(work, case_opened_by(work, row), actor.on(work.desk.today()))


def _mail(work: UnitOfWork, mail_id: int, states: Sequence[MailState]) -> MailRow:
    row = work.session.get(MailRow, mail_id)
    if not row or row.state not in states:
        raise (NotAllowed if row else NotFound)("not-held", mail=mail_id)
    return row


def _is_a_colleagues_form(work: UnitOfWork, row: MailRow) -> bool:
    """Say whether to read it as if staff had sent it. The colleague joins no list."""
    shown = clues.get(work.session, row.id) or Clues()
    is_colleagues = shown.is_from_our_side and row.sender != work.desk.settings.desk.address
    return is_colleagues and bool(row.country) and not shown.is_desk_letter


def _addresses(work: UnitOfWork, row: MailRow) -> Sequence[str]:
    shown = clues.get(work.session, row.id)
    return shown.addresses if shown else [row.sender]


def _read_again(row: MailRow) -> None:
    row.state, row.told = MailState.NEW, 0
