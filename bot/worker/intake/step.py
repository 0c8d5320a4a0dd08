"""Read the next stored mail. One bad mail is set aside, and never stops the rest."""

from dataclasses import replace

from bot import mail
from bot.app.desk import Desk
from bot.app.filing import case_opened_by, dismiss_if_unconfirmed
from bot.app.logs import about, log
from bot.app.unit_of_work import reading, writing
from bot.procedure import Clues
from bot.procedure.held_mail import Hold
from bot.procedure.silence.readings import readings_of
from bot.store import clues, inbox
from bot.store.database import StoreUnavailable
from bot.store.tables import MailRow, MailState
from bot.worker.attempts import Attempts
from bot.worker.intake.classification import classify
from bot.worker.intake.clues import clues_of
from bot.worker.intake.enclosed import Enclosed, read_enclosed
from bot.worker.intake.quotations import with_additions
from bot.worker.intake.received import Received


def read_next(desk: Desk, attempts: Attempts) -> bool:
    with reading(desk) as work:
        row = inbox.next_unread(work.session)
        if not row:
            return False
        raw = work.load(row.raw)
    task = f"read:{row.id}"
    try:
        with attempts.counting(task):
            parsed = mail.parse(raw, oversize=row.oversize)
            _read(desk, row.id, parsed, is_withheld=row.stand_in == mail.StandIn.WITHHELD)
    except StoreUnavailable:
        raise
    except Exception:
        log.exception("mail %d could not be read, and is set aside for staff", row.id)
        with writing(desk) as work:
            hold_as_unreadable(work.mail(row.id), raw)
        attempts.forget(task)
    return True


def read_one(desk: Desk, mail_id: int) -> None:
    """Read this mail now, with no account of faults."""
    with reading(desk) as work:
        row = work.mail(mail_id)
        parsed = mail.parse(work.load(row.raw), oversize=row.oversize)
    _read(desk, mail_id, parsed, is_withheld=row.stand_in == mail.StandIn.WITHHELD)


def hold_as_unreadable(row: MailRow, raw: bytes) -> None:
    """Hold a mail for staff. With no clues, it touches every consultation."""
    row.sender, row.subject = mail.glance(raw)
    row.state, row.hold, row.may_be_form = MailState.HELD, Hold.UNREADABLE, True


def examine(
    desk: Desk, parsed: mail.Mail, *, is_withheld: bool = False
) -> tuple[mail.Mail, Enclosed, Clues]:
    """Do the slow part of reading a mail, with no lock held."""
    parsed = mail.as_first_sent(parsed, desk.settings.mail, desk.settings.desk.address)
    parsed = with_additions(desk, parsed)
    enclosed = read_enclosed(desk, parsed)
    found = clues_of(desk, parsed, enclosed)
    if is_withheld:  # whatever its headers suggest, it may say anything
        shown = {name: getattr(found, name) for name in ("addresses", "references", "words")}
        found = Clues(**shown, excerpt=found.excerpt, is_unreadable=True, says_more=True)
    return parsed, enclosed, found


def _read(desk: Desk, mail_id: int, parsed: mail.Mail, *, is_withheld: bool) -> None:
    parsed, enclosed, found = examine(desk, parsed, is_withheld=is_withheld)
    with writing(desk) as work:
        row = work.mail(mail_id)
        if row.state != MailState.NEW:
            return
        row.sender, row.subject, row.message_id = parsed.sender, parsed.subject, parsed.message_id
        row.state, row.hold, row.filed_as = MailState.DONE, None, None
        clues.put(work.session, mail_id, found)
        received, opened = Received(work, row, parsed, enclosed, found), case_opened_by(work, row)
        result = _read_as_assigned(received) if row.assignments else _act_on(received)
        if row.state == MailState.DONE and row.case_ref != opened:
            dismiss_if_unconfirmed(work, opened, received.origin)
    log.info(
        "mail %d from %s: %s", row.id, row.sender or "nobody", result, extra=about(row.case_ref)
    )


def _act_on(received: Received) -> str:
    """Do what the mail calls for, and say for the log what that was."""
    handle, row = classify(received), received.row
    handle(received)
    if row.hold or row.case_ref:
        row.filed_as = None
    elif not row.filed_as:  # no mail ends with neither a case nor a reason
        received.hold(Hold.UNPLACED)
    if row.hold or row.filed_as:
        return f"held ({row.hold})" if row.hold else f"filed ({row.filed_as})"
    return handle.__name__.replace("_", " ")


def _read_as_assigned(received: Received) -> str:
    row, assignments = received.row, inbox.assignments_of(received.row)
    for assignment in assignments:
        case = received.work.case(assignment.ref)
        earlier = readings_of(case).get(row.id, ())
        is_there = not case.is_held and any(not (r.is_query or r.is_only_filed) for r in earlier)
        if not assignment.is_read and (assignment.word or not is_there):
            _act_on(replace(received, assignment=assignment))
    inbox.set_assignments(row, (each.model_copy(update={"is_read": True}) for each in assignments))
    return "assigned"
