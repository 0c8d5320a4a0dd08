"""Which case a mail points to: by another desk's headers, its subject, or its thread."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bot import mail
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.protocol import CARRY_A_FORM, LETTER_NUMBER
from bot.procedure.terms import Direction
from bot.store import cases, inbox, outbox
from bot.store.tables import CaseRow, LetterRow

REFERENCE = re.compile(r"\b[A-Z][A-Z0-9]{0,9}-\d{4}-\d{4,}\b")
_SHORTEST_REFERENCE = 5  # a shorter one could stand in a subject by chance


@dataclass(frozen=True)
class Placement:
    ref: str
    letter: LetterRow | None = None  # of ours, that it answers


def place(work: UnitOfWork, parsed: mail.Mail, senders: Sequence[str]) -> Placement | None:
    """Find the case that a mail points to.

    `senders` are the operators for whom its sender writes.
    """
    answered = _by_number(work, parsed.subject, senders) or _by_thread(work, parsed)
    if parsed.coordination and parsed.coordination.case:
        found = _by_headers(work, parsed.coordination, senders)
        # A request under a reference that we do not know is a new one, whatever it quotes.
        if found or parsed.coordination.kind in CARRY_A_FORM:
            return answered if found and answered and answered.ref == found.ref else found
    named = _in_subject(work, parsed.subject, senders)
    # People answer whichever mail is at hand, and correct the subject.
    if answered and (not named or answered.ref in named):
        return answered
    return Placement(named[0]) if len(named) == 1 else None


def _by_number(work: UnitOfWork, subject: str, senders: Sequence[str]) -> Placement | None:
    """Place a mail by the number of our letter in its subject.

    A button opens a new thread, so its subject names the letter that it came in.
    """
    for match in LETTER_NUMBER.finditer(subject):
        letter = outbox.with_number(work.session, match[0])
        if letter and letter.case_ref and letter.party in senders:
            return Placement(letter.case_ref, letter)
    return None


def _by_headers(
    work: UnitOfWork, headers: mail.Coordination, senders: Sequence[str]
) -> Placement | None:
    theirs = cases.by_their_ref(work.session, senders, headers.case or "")
    refs = [row.case_ref for row in theirs if row.their_ref == headers.case]
    refs.append(headers.your_case or "")
    rows = [row for ref in refs if (row := work.session.get(CaseRow, ref))]
    if headers.kind in CARRY_A_FORM:
        rows = [row for row in rows if row.direction == Direction.INCOMING]
    named = [row for row in rows if row.ref == headers.your_case] or rows
    return Placement(named[0].ref) if named else None


def _by_thread(work: UnitOfWork, parsed: mail.Mail) -> Placement | None:
    for message_id in parsed.references:
        letter = outbox.with_id(work.session, message_id)
        if letter and letter.case_ref:
            return Placement(letter.case_ref, letter)
        earlier = {row.case_ref for row in inbox.placed_as(work.session, message_id)}
        if len(earlier) == 1 and (ref := earlier.pop()):
            return Placement(ref)
    return None


def _in_subject(work: UnitOfWork, subject: str, senders: Sequence[str]) -> list[str]:
    quoted = dict.fromkeys(REFERENCE.findall(subject.upper()))
    ours = [ref for ref in quoted if work.session.get(CaseRow, ref)]
    # Their prefix can be the same as ours, so a case of their own comes first.
    own = [ref for ref in ours if set(senders) & set(cases.parties(work.session, ref))]
    found = cases.by_their_ref(work.session, senders, subject)
    theirs = [row.case_ref for row in found if len(row.their_ref or "") >= _SHORTEST_REFERENCE]
    return own or theirs[:1] or ours
