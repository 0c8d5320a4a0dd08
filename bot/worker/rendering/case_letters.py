"""Load the source of a letter that a case's history calls for."""

from functools import partial

from sqlmodel import Session

from bot import letters
from bot.app import keys
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.mail import likely_cases
from bot.letters.contents import MOST_TASKS, CaseLetter
from bot.procedure import Case, Summary
from bot.procedure.citations import cited_mail
from bot.procedure.protocol import envelope_of
from bot.procedure.replay import replay_for_letter
from bot.procedure.terms import Audience, Kind, Topic
from bot.store import blobs, cases, inbox, outbox
from bot.store.tables import LetterRow, LetterState
from bot.worker.rendering.source import Source

_ANSWERS = (Kind.ACKNOWLEDGEMENT, Kind.RETURN)
_MOST_ENCLOSED_BYTES = 10 * 2**20


def case_letter_source(work: UnitOfWork, row: LetterRow) -> Source:
    assert row.case_ref
    assert row.entry
    session, history = work.session, work.history(row.case_ref)
    decision = history[row.entry - 1].decision
    case = replay_for_letter(history, row.entry)
    is_for_staff = row.audience == Audience.STAFF
    mail_id = cited_mail(history[decision - 1].evidence)
    cause = work.mail(mail_id) if mail_id and is_for_staff else None
    letter = CaseLetter(
        case=case,
        entry=row.entry,
        number=row.number,
        token=keys.key_of_case(work, case.ref) if is_for_staff else None,
        load=_stored_files(session, case).__getitem__,
        original=blobs.get(session, cause.raw) if cause and cause.is_external else None,
        queried=_queried(work, case, row) if is_for_staff else {},
        likely=_likely(work, case) if is_for_staff and case.is_unconfirmed else (),
    )
    return Source(
        write=partial(letters.write_letter, work.desk.office, letter),
        envelope=envelope_of(case, row.entry, row.number),
        to=_addresses(work, case, row),
        thread=_thread(session, row),
        is_answer=row.kind in _ANSWERS,
    )


def _queried(work: UnitOfWork, case: Case, row: LetterRow) -> dict[int, bytes]:
    """Load the mails that a letter asks staff about, as far as one mail can carry them."""
    asks = case.postings[row.entry or 0].letter.topic in (Topic.UNPLACED_MAIL, Topic.LAPSE_HELD)
    found, room = {}, _MOST_ENCLOSED_BYTES
    for mail_id in list(case.consultations[row.party or ""].queries if asks else ())[:MOST_TASKS]:
        raw = work.load(work.mail(mail_id).raw)
        if len(raw) <= room:
            found[mail_id], room = raw, room - len(raw)
    return found


def _likely(work: UnitOfWork, case: Case) -> list[Summary]:
    mail_id = cited_mail(case.entries[0].evidence)
    if not mail_id:
        return []
    theirs = cases.summaries(work.session, case.requester.party, only_open=True)
    return likely_cases(work, work.mail(mail_id), theirs)


def _stored_files(session: Session, case: Case) -> dict[str, bytes]:
    digests = {file.sha256 for version in case.versions for file in version.submission.files}
    digests.update(f.sha256 for posting in case.postings.values() for f in posting.letter.files)
    digests.update(file.sha256 for draft in case.drafts.values() for file in draft.files)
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
    """List our earlier letters to the same reader, and last of all their latest mail."""
    ref, is_for_operator = row.case_ref or "", row.audience == Audience.OPERATOR
    ours = [
        earlier.message_id
        for earlier in outbox.of_case(session, ref)
        if earlier.id < row.id
        and earlier.audience == row.audience
        and earlier.state not in (LetterState.CANCELLED, LetterState.CARRIED)
        and (earlier.party == row.party or not is_for_operator)
    ]
    theirs = [
        received.message_id
        for received in (inbox.of_case(session, ref) if is_for_operator else ())
        if received.message_id and received.is_external and received.party == row.party
    ]
    return ours + theirs[-1:]
