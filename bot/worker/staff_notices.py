"""Mail staff about held mail, the administration's mail, letters in review and clock jumps."""

from collections.abc import Sequence
from datetime import date, timedelta

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import log
from bot.app.unit_of_work import UnitOfWork, writing
from bot.app.views.outbox import in_review
from bot.procedure.held_mail import Hold, reminders_due
from bot.store import correspondence, inbox, key_values
from bot.store.key_values import Key
from bot.store.tables import MailRow

# After one summary, more mail waits this long for the next, so that a flood makes few.
_QUIET_IF_URGENT = timedelta(hours=1)
_QUIET_OTHERWISE = timedelta(hours=20)
_A_SCAN_TAKES = timedelta(minutes=30)  # at most; staff hear of one that takes longer
_MOST_TO_REVIEW_IN_ONE_MAIL = 20
_DAYS_BEFORE = (3, 0)  # a deadline of the administration's, on which staff are reminded


def notify_staff(desk: Desk) -> None:
    with writing(desk) as work:
        _of_held_mail(work)
        _of_the_administrations_deadlines(work)
        _of_letters_in_review(work)
        _of_a_clock_jump(work)


def _of_held_mail(work: UnitOfWork) -> None:
    desk, session = work.desk, work.session
    forms = [row for row in inbox.held(session, may_be_form=True) if not _may_yet_come(desk, row)]
    told_at = key_values.get_time(session, Key.HELD_TOLD_AT)
    unproved = inbox.held(session, told=0, hold=Hold.UNVERIFIED)
    urgent = [*forms, *(row for row in unproved if work.is_the_administrations(row.sender))]
    urgent += inbox.held(session, told=0, hold=Hold.POSSIBLE_BOUNCE)
    quiet = _QUIET_OTHERWISE if all(row.told for row in urgent) else _QUIET_IF_URGENT
    is_quiet = told_at and told_at <= desk.now() < told_at + quiet
    untold = () if is_quiet else inbox.held(session, told=0)
    if untold := [row for row in untold if not _may_yet_come(desk, row)]:
        _summarise(work, untold, is_reminder=False)
        key_values.put(session, Key.HELD_TOLD_AT, desk.now())
    if overdue := [row for row in forms if 0 < row.told < _times_to_tell(desk, row)]:
        _summarise(work, overdue, is_reminder=True)


def _may_yet_come(desk: Desk, row: MailRow) -> bool:
    return row.hold == Hold.SCANNING and abs(desk.now() - row.received_at) < _A_SCAN_TAKES


def _summarise(work: UnitOfWork, rows: Sequence[MailRow], *, is_reminder: bool) -> None:
    mails = tuple(row.id for row in rows)
    direct_mail.tell_staff(work, direct_mail.HeldSummary(mails=mails, is_reminder=is_reminder))
    for row in rows:
        row.told = _times_to_tell(work.desk, row)


def _times_to_tell(desk: Desk, row: MailRow) -> int:
    day, is_guarded = row.counts_from or desk.day_of(row.received_at), row.case_ref is not None
    return 1 + reminders_due(day, desk.today(), desk.rules, is_guarded=is_guarded)


def _of_the_administrations_deadlines(work: UnitOfWork) -> None:
    today = work.desk.today()
    for row in correspondence.waiting(work.session):
        days = [row.due_on - timedelta(each) for each in _DAYS_BEFORE] if row.due_on else []
        if any((row.reminded_on or date.min) < day <= today for day in days):
            row.reminded_on, ref = today, work.mail(row.mail_id).case_ref
            reminder = direct_mail.AdministrationWrote(mail=row.mail_id, ref=ref, is_reminder=True)
            direct_mail.tell_staff(work, reminder)


def _of_letters_in_review(work: UnitOfWork) -> None:
    fresh = [row for row in in_review(work) if row.raw and not row.is_announced]
    for start in range(0, len(fresh), _MOST_TO_REVIEW_IN_ONE_MAIL):
        batch = tuple(row.id for row in fresh[start : start + _MOST_TO_REVIEW_IN_ONE_MAIL])
        direct_mail.tell_staff(work, direct_mail.ReviewRequest(letters=batch))
    for row in fresh:
        row.is_announced = True


def _of_a_clock_jump(work: UnitOfWork) -> None:
    jump, was_in_doubt = work.desk.clock.jump, key_values.get(work.session, Key.CLOCK_DOUBT)
    if jump and not was_in_doubt:
        hours = f"{jump.total_seconds() / 3600:+.1f} h"
        log.error("the system clock jumped by %s; the desk keeps its own time for now", hours)
        key_values.put(work.session, Key.CLOCK_DOUBT, hours)
        direct_mail.alert_staff(work, "clock-jump", hours)
    elif was_in_doubt and not jump:
        key_values.put(work.session, Key.CLOCK_DOUBT, None)
