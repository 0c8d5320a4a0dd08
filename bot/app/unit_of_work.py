"""One transaction on a desk.

It puts an event to the procedure, and stores the history, letters and register that follow.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from sqlmodel import Session

from bot import letters, mail, procedure
from bot.app.desk import Desk
from bot.app.errors import NotFound
from bot.app.logs import about, log
from bot.app.mail_status import follow_history
from bot.procedure import (
    Adoption,
    Case,
    Context,
    Entry,
    Event,
    Origin,
    StoredFile,
    facts,
    protocol,
    replay,
)
from bot.procedure.register import assignments_of
from bot.procedure.terms import Audience, Direction
from bot.store import blobs, cases, key_values, outbox, stations
from bot.store.directory import Directory
from bot.store.tables import LetterRow, LetterState, MailRow
from config.operators import Operator
from config.organisations import organisation_of
from forms.form import File

_ONLY_POST = (facts.Letter, facts.LetterSent, facts.LetterBounced, facts.Noted)


@dataclass
class UnitOfWork:
    desk: Desk
    session: Session

    @cached_property
    def directory(self) -> Directory:
        return self.desk.directory(self.session)

    def history(self, ref: str) -> list[Entry]:
        history = cases.history(self.session, ref)
        if not history:
            raise NotFound("no-such-case", ref=ref)
        return history

    def case(self, ref: str) -> Case:
        return replay(self.history(ref))

    def mail(self, mail_id: int) -> MailRow:
        if row := self.session.get(MailRow, mail_id):
            return row
        raise NotFound("no-such-mail", mail=mail_id)

    def keep(self, files: Sequence[File]) -> tuple[StoredFile, ...]:
        """Store files, and return the names and checksums by which entries know them."""
        return tuple(StoredFile(name=n, sha256=blobs.put(self.session, data)) for n, data in files)

    def load(self, sha256: str) -> bytes:
        return blobs.get(self.session, sha256)

    def is_our_file(self, content: bytes) -> bool:
        """Say whether the desk has made and sent this very file."""
        sent = blobs.enclosure(self.session, content)
        return sent is not None and not sent.is_given

    def is_our_address(self, address: str) -> bool:
        """Say whether an address is the desk's or a colleague's, and no listed operator's."""
        desk = self.desk.settings.desk
        ours = map(organisation_of, (desk.address, *desk.staff))
        return organisation_of(address) in ours and not self.directory.at(address)

    def is_the_administrations(self, address: str) -> bool:
        """Say whether an address is at our administration, and is nobody else's that we know."""
        listed = self.desk.settings.administration.email
        is_there = organisation_of(address) in map(organisation_of, listed)
        is_anothers = self.is_our_address(address) or self.directory.behind([address])
        return address in listed or (is_there and not is_anothers)

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Undo what the block changed if it raises, and leave the transaction open."""
        with self.session.begin_nested():
            yield

    def open(
        self,
        requester: Operator | None,
        form: facts.FormReceived | Adoption,
        origin: Origin,
        follows: str | None = None,
    ) -> str:
        """Open an incoming case for `requester`, or else one of our own."""
        year = origin.on.year
        number = key_values.count(self.session, f"case:{year}")
        opened = facts.Opened(
            ref=f"{self.desk.settings.desk.prefix}-{year}-{number:04}",
            direction=Direction.INCOMING if requester else Direction.OUTGOING,
            rules=self.desk.rules,
            requester=requester,
            follows=follows,
        )
        self.store([], procedure.open_case(opened, form, origin, self._context()))
        return opened.ref

    def apply(
        self, ref: str, event: Event, origin: Origin | None = None, context: Context | None = None
    ) -> list[Entry]:
        """Put an event to a case, and return the entries that it added."""
        history, context = self.history(ref), context or self._context()
        entries = procedure.decide(history, event, origin or Origin(context.today), context)
        if entries:
            self.store(history, entries)
        return entries

    def letter_number(self) -> str:
        year = self.desk.today().year
        number = key_values.count(self.session, f"letter:{year}")
        return protocol.letter_number(self.desk.settings.desk.prefix, year, number)

    def _context(self) -> Context:
        return Context(self.desk.today(), self.desk.settings.policy)

    def store(self, history: Sequence[Entry], entries: Sequence[Entry]) -> None:
        """Append what the procedure decided on this history, with all that follows from it."""
        case = replay([*history, *entries])
        cases.append(self.session, case, entries, self.desk.now())
        if not all(isinstance(entry.fact, _ONLY_POST) for entry in entries):
            stations.state(self.session, assignments_of(case), case.ref)
        follow_history(self.session, case, entries)
        sent_by_hand = {e.fact.entry for e in entries if isinstance(e.fact, facts.LetterSent)}
        for entry in entries:
            match entry.fact:
                case facts.Letter() if entry.number not in sent_by_hand:
                    self._queue(case, entry.number, entry.fact)
                case facts.LetterRepeated(entry=number):
                    self._repeat(case.ref, number)
                case facts.LetterReissued(entry=number):
                    self._write_again(case.ref, number)
                case facts.LetterCancelled(entry=number) | facts.LetterRejected(entry=number):
                    self._cancel(case.ref, [number])
                case facts.Corrected(voids=numbers):
                    self._cancel(case.ref, numbers)
                    self._restore(case)
        happened = [e.fact.type for e in entries if not isinstance(e.fact, _ONLY_POST)]
        if happened:
            log.info("%s", ", ".join(happened), extra=about(case.ref))

    def _queue(self, case: Case, entry: int, letter: facts.Letter) -> None:
        row = LetterRow(
            kind=letter.kind,
            audience=letter.to,
            case_ref=case.ref,
            entry=entry,
            party=letter.party,
            round=letter.round,
            number=None if letter.to is Audience.STAFF else self.letter_number(),
            message_id=mail.new_message_id(self.desk.settings.desk.address),
            is_slow=case.last_studied is not None and letters.may_draw_maps(letter),
            queued_at=self.desk.now(),
            dated_on=self.desk.today(),
        )
        self.session.add(row)

    def _repeat(self, ref: str, entry: int) -> None:
        for row in outbox.of_case(self.session, ref):
            if row.entry == entry and row.state == LetterState.SENT:
                row.state, row.pending = LetterState.QUEUED, row.recipients
                row.queued_at = self.desk.now()

    def _write_again(self, ref: str, entry: int) -> None:
        for row in outbox.of_case(self.session, ref):
            if row.entry == entry and row.state == LetterState.QUEUED:
                row.raw, row.dated_on, row.is_announced = None, self.desk.today(), False

    def _restore(self, case: Case) -> None:
        """Queue again the letters whose cancellation a correction has voided."""
        for row in outbox.of_case(self.session, case.ref):
            posting = case.postings.get(row.entry or 0)
            if row.state == LetterState.CANCELLED and posting and posting.is_waiting:
                row.state = LetterState.QUEUED

    def _cancel(self, ref: str, entries: Sequence[int]) -> None:
        for row in outbox.of_case(self.session, ref):
            if row.entry in entries and row.state == LetterState.QUEUED:
                row.state = LetterState.CANCELLED
                for other in outbox.carried_by(self.session, row):
                    other.carried_by = None
                    other.state = row.state if other.entry in entries else LetterState.QUEUED


@contextmanager
def reading(desk: Desk) -> Iterator[UnitOfWork]:
    """Open one consistent view, which holds no lock."""
    with desk.database.read() as session:
        yield UnitOfWork(desk, session)


@contextmanager
def writing(desk: Desk) -> Iterator[UnitOfWork]:
    """Take the write lock, and commit all or nothing. Do nothing slow inside, and do not nest."""
    with desk.database.write() as session:
        yield UnitOfWork(desk, session)
