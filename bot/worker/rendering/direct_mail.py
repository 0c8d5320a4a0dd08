"""Load the source of a mail that is no entry of a case's history."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bot import letters, mail
from bot.app import direct_mail
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.administration import one_correspondence
from bot.app.views.digest import week
from bot.app.views.mail import held_mail, likely_cases
from bot.app.views.outbox import in_review
from bot.letters.contents import Enclosure, ForReview, Rendered
from bot.letters.direct.staff_notices import write_sign_in_code
from bot.procedure import Refused, replay
from bot.procedure.protocol import Envelope
from bot.store import cases, inbox
from bot.store.tables import LetterRow
from bot.worker.rendering.source import MOST_ENCLOSED_BYTES, Source

Write = Callable[[], Rendered]


def direct_mail_source(work: UnitOfWork, row: LetterRow) -> Source | None:
    """Return None when staff have meanwhile dealt with all that it would ask of them."""
    direct = direct_mail.DirectMail.model_validate_json(row.content or "")
    write = _writer(work, row, direct.content)
    envelope = Envelope(row.kind, row.case_ref, number=row.number)
    thread = [direct.in_reply_to] if direct.in_reply_to else []
    return Source(write, envelope, row.recipients, thread, direct.is_answer) if write else None


def _writer(work: UnitOfWork, row: LetterRow, content: direct_mail.Content) -> Write | None:
    office, today = work.desk.office, work.desk.today()
    match content:
        case (
            direct_mail.Help()
            | direct_mail.Status()
            | direct_mail.Verification()
            | direct_mail.SignInCode()
        ):
            return _enquirys_answer(work, content)
        case direct_mail.AdministrationWrote():
            return _administrations_mail(work, content)
        case direct_mail.AdministrationAnswer():
            return _answer(work, content, row.number or "")
        case direct_mail.HeldSummary():
            return _held_summary(work, content)
        case direct_mail.ReviewRequest():
            return _review_request(work, content)
        case direct_mail.CommandResult():
            return _command_result(work, content)
        case direct_mail.DeskAlert(topic=topic, detail=detail):
            return partial(letters.write_desk_alert, office, topic, detail)
        case direct_mail.RatificationRequest(sectors=sectors):
            number = row.number or ""
            return partial(letters.write_ratification_request, office, sectors, number, today)
        case direct_mail.Digest(since=since):
            return partial(letters.write_digest, office, week(work, since, row.id))


def _enquirys_answer(
    work: UnitOfWork,
    content: direct_mail.Help
    | direct_mail.Status
    | direct_mail.Verification
    | direct_mail.SignInCode,
) -> Write:
    office, today, language = work.desk.office, work.desk.today(), content.language
    match content:
        case direct_mail.Help():
            return partial(letters.write_help, office, language, is_for_staff=content.is_for_staff)
        case direct_mail.SignInCode(code=code):
            return partial(write_sign_in_code, office, language, code)
        case direct_mail.Status(is_for_administration=True):
            summaries = cases.summaries(work.session, only_open=True)
            return partial(letters.write_administration_status, office, summaries, today)
        case direct_mail.Status(operator=name, search=search):
            summaries = cases.summaries(work.session, name)
            return partial(letters.write_status, office, language, name, summaries, today, search)
        case direct_mail.Verification(submission=submission):
            files = [(file.name, work.load(file.sha256)) for file in submission.files]
            return partial(letters.write_verification, office, language, submission.form, files)


def _administrations_mail(work: UnitOfWork, wrote: direct_mail.AdministrationWrote) -> Write:
    raw = work.load(work.mail(wrote.mail).raw)
    about, text = one_correspondence(work, wrote.mail), mail.parse(raw).text
    enclosed = raw if len(raw) <= MOST_ENCLOSED_BYTES else None
    write = partial(letters.write_administration_mail, work.desk.office, about, text, enclosed)
    return partial(write, is_reminder=wrote.is_reminder)


def _answer(work: UnitOfWork, answer: direct_mail.AdministrationAnswer, number: str) -> Write:
    desk, about = work.desk, one_correspondence(work, answer.mail)
    files = [(file.name, work.load(file.sha256)) for file in answer.files]
    sectors = work.case(answer.ref).standing.sectors if answer.ref else ()
    return partial(
        letters.write_answer, desk.office, about, answer.words, files, sectors, number, desk.today()
    )


def _held_summary(work: UnitOfWork, summary: direct_mail.HeldSummary) -> Write | None:
    desk, wanted = work.desk, set(summary.mails)
    rows = [row for row in inbox.held(work.session) if row.id in wanted]
    among = cases.summaries(work.session, only_open=True)
    held = [replace(held_mail(desk, row), likely=likely_cases(work, row, among)) for row in rows]
    write = partial(letters.write_held_mail, desk.office, held, is_reminder=summary.is_reminder)
    return write if held else None


def _review_request(work: UnitOfWork, request: direct_mail.ReviewRequest) -> Write | None:
    waiting = [
        _for_review(work, row) for row in in_review(work) if row.id in request.letters and row.raw
    ]
    return partial(letters.write_review, work.desk.office, waiting) if waiting else None


def _for_review(work: UnitOfWork, row: LetterRow) -> ForReview:
    written = mail.parse(work.load(row.raw or ""))
    case = work.case(row.case_ref) if row.case_ref and row.entry else None
    posting = case.postings.get(row.entry or 0) if case else None
    pdfs = [file for file in written.documents if row.number and file.name.endswith(".pdf")]
    return ForReview(
        id=row.id,
        subject=written.subject,
        recipients=tuple(row.recipients),
        send_by=posting.letter.send_by if posting else None,
        token=row.token,
        pdf=Enclosure(pdfs[0].name, pdfs[0].content, pdfs[0].content_type) if pdfs else None,
    )


def _command_result(work: UnitOfWork, result: direct_mail.CommandResult) -> Write:
    refusal = Refused(result.refusal, **result.values) if result.refusal else None
    done = None
    if result.ref and result.entries:
        history = work.history(result.ref)[: max(result.entries)]
        done = replay(history), [history[number - 1] for number in result.entries]
    office = work.desk.office
    return partial(letters.write_command_result, office, result.ref, result.verb, refusal, done)
