"""Put queued letters into words. It happens after their commit, so that a fault here loses none."""

from dataclasses import dataclass

from sqlmodel import Session

from bot import letters
from bot.app import direct_mail, envelopes, evidence
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import CaseLetter, Rendered
from bot.procedure import Case, replay
from bot.procedure.protocol import envelope_of
from bot.procedure.terms import Audience, Kind
from bot.store import blobs, inbox, outbox
from bot.store.database import StoreUnavailable
from bot.store.tables import CaseRow, LetterRow, MailRow
from bot.worker.retries import SetAside

_ANSWERS = (Kind.ACKNOWLEDGEMENT, Kind.RETURN)


@dataclass(frozen=True)
class _Order:
    letter: CaseLetter
    to: tuple[str, ...]
    thread: list[str]


class Rendering:
    """There are two: letters that may carry a study's map are slow, and have their own."""

    def __init__(self, desk: Desk, *, has_study: bool) -> None:
        self._desk, self._has_study = desk, has_study
        self._set_aside = SetAside()
        self._known_faults: set[str] = set()

    def write_next(self) -> bool:
        desk = self._desk
        with desk.database.read() as session:
            skip = self._set_aside.waiting()
            row = outbox.next_unwritten(session, has_study=self._has_study, skip=skip)
        if not row:
            return False
        try:
            self._write(row)
        except StoreUnavailable:
            raise
        except Exception as error:
            log.exception("the %s could not be written", row.kind, extra=about(row.case_ref))
            self._set_aside.failed(row.id)
            with desk.database.write() as session:
                row = session.get_one(LetterRow, row.id)
                row.error = f"It could not be written: {error}"
                self._report(UnitOfWork(desk, session), row, (row.error,))
        return True

    def _write(self, row: LetterRow) -> None:
        desk = self._desk
        with desk.database.read() as session:
            order = _prepare(UnitOfWork(desk, session), row)
        rendered = self._render(order.letter)
        envelope = envelope_of(order.letter.case, order.letter.entry, row.number)
        raw = envelopes.compose(
            desk,
            rendered,
            envelope,
            row.message_id,
            order.to,
            order.thread,
            is_answer=row.kind in _ANSWERS,
        )
        with desk.database.write() as session:
            work, row = UnitOfWork(desk, session), session.get_one(LetterRow, row.id)
            if not row.raw:
                direct_mail.seal(work, row, raw, rendered, order.to)
                self._report(work, row, rendered.faults)
        self._set_aside.succeeded(row.id)

    def _render(self, letter: CaseLetter) -> Rendered:
        if self._has_study:
            try:
                return self._desk.jobs(letters.write_letter, self._desk.office, letter)
            except Exception:
                log.exception("writing apart failed", extra=about(letter.case.ref))
        return letters.write_letter(self._desk.office, letter)

    def _report(self, work: UnitOfWork, row: LetterRow, faults: tuple[str, ...]) -> None:
        """Each fault once: a broken template would otherwise bring an alert with every letter."""
        for fault in set(faults) - self._known_faults:
            self._known_faults.add(fault)
            log.warning("%s", fault, extra=about(row.case_ref))
            direct_mail.alert_staff(work, "letter-fault", f"{row.case_ref}, {row.kind}: {fault}")


def warm_up(desk: Desk) -> None:
    """Print a blank page, so that no acknowledgement waits for the PDF library to load."""
    letters.Renderer(desk.office, desk.settings.desk.language).pdf("<p>")


def _prepare(work: UnitOfWork, row: LetterRow) -> _Order:
    assert row.case_ref
    assert row.entry
    session, history = work.session, work.history(row.case_ref)
    decision = history[row.entry - 1].decision
    case = replay([entry for entry in history if entry.decision <= decision])
    is_for_staff = row.audience == Audience.STAFF
    mail_id = evidence.mail_id(history[decision - 1].evidence)
    cause = session.get(MailRow, mail_id) if mail_id and is_for_staff else None
    letter = CaseLetter(
        case=case,
        entry=row.entry,
        number=row.number,
        token=session.get_one(CaseRow, case.ref).token if is_for_staff else None,
        load=_stored_files(session, case).__getitem__,
        original=blobs.get(session, cause.raw) if cause and cause.is_external else None,
    )
    return _Order(letter, _addresses(work, case, row), _thread(session, row))


def _stored_files(session: Session, case: Case) -> dict[str, bytes]:
    digests = {file.sha256 for version in case.versions for file in version.submission.files}
    digests.update(f.sha256 for posting in case.postings.values() for f in posting.letter.files)
    studies = [entry.fact for entry in case.entries if entry.fact.type == "studied"]
    digests.update(filter(None, (d for study in studies for d in (study.report, study.screening))))
    return {digest: blobs.get(session, digest) for digest in digests}


def _addresses(work: UnitOfWork, case: Case, row: LetterRow) -> tuple[str, ...]:
    settings = work.desk.settings
    if row.audience == Audience.STAFF:
        return settings.desk.staff
    if row.audience == Audience.ADMINISTRATION:
        return settings.administration.email
    operator = case.consultations[row.party or ""].operator
    return (work.directory.named(operator.name) or operator).email


def _thread(session: Session, row: LetterRow) -> list[str]:
    """Our earlier letters to the same reader, and last of all the latest mail of theirs."""
    ref, is_for_operator = row.case_ref or "", row.audience == Audience.OPERATOR
    ours = [
        earlier.message_id
        for earlier in outbox.of_case(session, ref)
        if earlier.id < row.id
        and earlier.audience == row.audience
        and (earlier.party == row.party or not is_for_operator)
    ]
    theirs = [
        received.message_id
        for received in (inbox.of_case(session, ref) if is_for_operator else ())
        if received.message_id and received.is_external and received.party == row.party
    ]
    return ours + theirs[-1:]
