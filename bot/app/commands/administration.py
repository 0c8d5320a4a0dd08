"""Deal with a mail from our administration: answer it, set its deadline, or close it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.app import direct_mail
from bot.app.commands.base import Actor, QuickCommand
from bot.app.errors import InvalidInput, NotFound
from bot.app.keys import without_keys
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.terms import Audience
from bot.store.tables import CorrespondenceRow
from forms.form import File


@dataclass(frozen=True)
class AnswerAdministration(QuickCommand[str]):
    """Answer by numbered letter, and return its number. The mail waits until that has left."""

    mail_id: int
    words: str
    files: Sequence[File] = ()
    needs_review: bool = False  # show staff the letter first, whatever the policy

    def _apply(self, work: UnitOfWork, actor: Actor) -> str:
        row, mail, words = (
            _row(work, self.mail_id),
            work.mail(self.mail_id),
            without_keys(self.words),
        )
        if not words:
            raise InvalidInput("no-words")
        answer = direct_mail.AdministrationAnswer(
            mail=mail.id, ref=mail.case_ref, words=words, files=work.keep(self.files)
        )
        to = list(dict.fromkeys((*work.desk.settings.administration.email, mail.sender)))
        letter = direct_mail.queue(work, answer, Audience.ADMINISTRATION, to, answering=mail)
        letter.needs_review = self.needs_review
        work.session.flush()
        row.answer_id = letter.id
        return letter.number or ""


@dataclass(frozen=True)
class SetDeadline(QuickCommand[None]):
    mail_id: int
    until: date | None

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        row, today = _row(work, self.mail_id), work.desk.today()
        if not self.until:
            raise InvalidInput("no-date")
        if self.until < today:
            raise InvalidInput("past-date", day=self.until)
        row.due_on, row.reminded_on, row.is_open = self.until, today, True


@dataclass(frozen=True)
class CloseCorrespondence(QuickCommand[None]):
    """Say that a mail needs no answer, or was answered by other means."""

    mail_id: int

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        _row(work, self.mail_id).is_open = False


def _row(work: UnitOfWork, mail_id: int) -> CorrespondenceRow:
    if row := work.session.get(CorrespondenceRow, mail_id):
        return row
    raise NotFound("not-the-administrations", mail=mail_id)
