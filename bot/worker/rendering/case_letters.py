"""Load the source of a letter that a case's history calls for."""

from collections.abc import Sequence
from functools import partial

from sqlmodel import Session

from bot import letters, mail
from bot.app import keys
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.mail import likely_cases
from bot.letters.case.news import leading
from bot.letters.contents import MOST_TASKS, CaseLetter, Gist
from bot.procedure import Case, Entry, Summary, replay
from bot.procedure.citations import cited_mail
from bot.procedure.disputes import mails_of_their_opposition
from bot.procedure.protocol import envelope_of
from bot.procedure.replay import replay_for_letter
from bot.procedure.terms import Audience, Kind, Topic
from bot.store import blobs, cases, inbox, outbox
from bot.store.tables import LetterRow, LetterState, MailRow
from bot.worker.rendering.source import MOST_ENCLOSED_BYTES, Source
from forms.form import File

_ANSWERS = (Kind.ACKNOWLEDGEMENT, Kind.RETURN)
_STATE_THE_CAUSE = (Kind.DISPUTE_NOTICE, Kind.INTERVENTION_REQUEST)


def case_letter_source(work: UnitOfWork, rows: Sequence[LetterRow]) -> Source:
    """Load one letter, or several to staff of one case that go in one mail."""
    history = work.history(rows[0].case_ref or "")
    loaded = [_load(work, history, row) for row in rows]
    row, letter = rows[place := leading(loaded)], loaded[place]
    office, is_one = work.desk.office, len(rows) == 1
    return Source(
        write=partial(letters.write_letter, office, letter)
        if is_one
        else partial(letters.write_news, office, loaded),
        envelope=envelope_of(letter.case, letter.entry, row.number),
        to=_addresses(work, letter.case, row),
        thread=_thread(work.session, row, rows),
        is_answer=row.kind in _ANSWERS,
        letter=row.id,
    )


def _load(work: UnitOfWork, history: Sequence[Entry], row: LetterRow) -> CaseLetter:
    assert row.entry
    case, decision = replay_for_letter(history, row.entry), history[row.entry - 1].decision
    is_for_staff, is_official = (
        row.audience == Audience.STAFF,
        row.audience == Audience.ADMINISTRATION,
    )
    mail_id = cited_mail(history[decision - 1].evidence)
    cause = work.mail(mail_id) if mail_id and is_for_staff else None
    return CaseLetter(
        case=case,
        entry=row.entry,
        number=row.number,
        token=keys.key_of_case(work, case.ref) if is_for_staff else None,
        load=_stored_files(work.session, case).__getitem__,
        original=work.load(cause.raw) if cause and cause.is_external else None,
        gist=_gist(work, cause)
        if cause and case.postings[row.entry].letter.topic is Topic.REPLY
        else None,
        queried=_queried(work, case, row) if is_for_staff else {},
        likely=_likely(work, case) if is_for_staff and case.is_unconfirmed else (),
        file_number=replay(history).file_number if is_official or is_for_staff else None,
        their_letter=_their_letter(work, case, row) if row.kind in _STATE_THE_CAUSE else (),
    )


def _gist(work: UnitOfWork, row: MailRow) -> Gist:
    parsed = mail.parse(work.load(row.raw))
    return Gist(parsed.subject, parsed.text, [each.name for each in parsed.documents])


def _their_letter(work: UnitOfWork, case: Case, row: LetterRow) -> list[File]:
    """Load the documents with which the other operator opposed, as far as one mail carries them."""
    found: dict[str, bytes] = {}
    for mail_id in reversed(mails_of_their_opposition(case, row.party or "")):
        received = work.mail(mail_id)
        for each in mail.parse(work.load(received.raw)).documents if received.is_external else ():
            has_room = sum(map(len, (*found.values(), each.content))) <= MOST_ENCLOSED_BYTES
            if has_room and not work.is_our_file(each.content):
                found.setdefault(each.name, each.content)
    return list(found.items())


def _queried(work: UnitOfWork, case: Case, row: LetterRow) -> dict[int, bytes]:
    """Load the mails that a letter asks staff about, as far as one mail can carry them."""
    asks = case.postings[row.entry or 0].letter.topic in (Topic.UNPLACED_MAIL, Topic.LAPSE_HELD)
    found, room = {}, MOST_ENCLOSED_BYTES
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
    weighed = (each.study for _, each in case.open_proposals)
    digests.update(study.report for study in weighed if study and study.report)
    return {digest: blobs.get(session, digest) for digest in digests}


def _addresses(work: UnitOfWork, case: Case, row: LetterRow) -> tuple[str, ...]:
    settings = work.desk.settings
    if row.audience == Audience.STAFF:
        return settings.desk.staff
    if row.audience == Audience.ADMINISTRATION:
        return settings.administration.email
    operator = case.consultations[row.party or ""].operator
    return (work.directory.named(operator.name) or operator).email


def _thread(session: Session, row: LetterRow, with_it: Sequence[LetterRow]) -> list[str]:
    """List our earlier letters to the same reader, and last of all their latest mail."""
    ref, is_for_operator = row.case_ref or "", row.audience == Audience.OPERATOR
    ours = [
        earlier.message_id
        for earlier in outbox.of_case(session, ref)
        if earlier.id < with_it[0].id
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
