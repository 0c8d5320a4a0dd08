"""Queue mail that belongs to no case's history: answers, summaries, alerts, the digest."""

from collections.abc import Sequence

from bot import letters, mail
from bot.app import envelopes
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import Rendered
from bot.letters.direct.staff_notices import DeskTopic
from bot.procedure.protocol import Envelope
from bot.procedure.terms import Audience, Kind
from bot.store import blobs
from bot.store.tables import LetterRow


def queue(
    work: UnitOfWork,
    kind: str,
    rendered: Rendered,
    audience: Audience,
    to: Sequence[str],
    *,
    answering: mail.Mail | None = None,
    ref: str | None = None,
    number: str | None = None,
) -> None:
    desk = work.desk
    message_id = mail.new_message_id(desk.settings.desk.address)
    thread = [answering.message_id] if answering and answering.message_id else []
    envelope = Envelope(kind, ref, number=number)
    raw = envelopes.compose(
        desk, rendered, envelope, message_id, to, thread, is_answer=bool(answering)
    )
    row = LetterRow(
        kind=kind,
        audience=audience,
        case_ref=ref,
        number=number,
        message_id=message_id,
        queued_at=desk.now(),
    )
    seal(work, row, raw, rendered, to)


def tell_staff(work: UnitOfWork, kind: str, rendered: Rendered, ref: str | None = None) -> None:
    queue(work, kind, rendered, Audience.STAFF, work.desk.settings.desk.staff, ref=ref)


def alert_staff(work: UnitOfWork, topic: DeskTopic, detail: str) -> None:
    tell_staff(work, Kind.STAFF_ALERT, letters.write_desk_alert(work.desk.office, topic, detail))


def seal(
    work: UnitOfWork, row: LetterRow, raw: bytes, rendered: Rendered, to: Sequence[str]
) -> None:
    """From here on, the letter is these bytes for these addresses."""
    row.raw = blobs.put(work.session, raw)
    row.recipients = row.pending = list(to)
    row.error = None
    work.session.add(row)
    for enclosure in rendered.enclosures:
        # Not an antenna pattern, which another operator may well have a copy of.
        is_made_here = enclosure is rendered.enclosures[0] or enclosure.name.endswith(".xlsx")
        if is_made_here or row.audience == Audience.STAFF:
            blobs.remember_as_ours(work.session, enclosure.content)
