"""The form that a mail brings, if it brings anything that may be one."""

from dataclasses import dataclass, field

import forms
from bot import mail
from bot.app.desk import Desk
from bot.app.filing import submission_of
from bot.mail import Attachment, Excess
from bot.procedure.protocol import CARRY_A_FORM
from bot.procedure.submission import Submission
from bot.store import blobs
from forms.form import File, Form, Problem

_MEGABYTE = 2**20
_LIMITS = {
    Excess.SIZE: mail.MAX_MAIL_BYTES // _MEGABYTE,
    Excess.UNPACKED: mail.MAX_UNPACKED_BYTES // _MEGABYTE,
    Excess.NESTING: mail.MAX_NESTING,
    Excess.PARTS: mail.MAX_PARTS,
}
# Calendar entries, visiting cards, signatures and antenna files are nobody's form.
_NEVER_A_FORM = (".ics", ".vcf", ".p7s", ".asc", ".sig", ".msi", ".pln")

NO_FORM = Submission(form=Form(status="absent", problems=(Problem(code="no-spreadsheet"),)))


@dataclass(frozen=True)
class Enclosed:
    submission: Submission | None = None
    files: list[File] = field(default_factory=list)

    @property
    def has_sectors(self) -> bool:
        """Whether sectors were read, which makes it a form beyond doubt, complete or not."""
        return bool(self.submission and self.submission.form.rows)

    def stated(self, symbol: str) -> str | None:
        rows = self.submission.form.rows if self.submission else ()
        return next((str(row[symbol]) for row in rows if row.get(symbol)), None)


def read_enclosed(desk: Desk, parsed: mail.Mail) -> Enclosed:
    if parsed.excess:
        params = {"limit": _LIMITS[parsed.excess]}
        return _unreadable(Problem(code=f"mail-{parsed.excess}", params=params), [])
    documents = _documents(desk, parsed)
    files = [(document.name, document.content) for document in documents]
    if any(forms.is_spreadsheet(document.content) for document in documents):
        form = forms.read_form(
            files, desk.rules, require_pattern=desk.settings.policy.require_pattern
        )
        if form != NO_FORM.form:
            return Enclosed(submission_of(form, files), files)
    if locked := next((document for document in documents if document.locked), None):
        return _unreadable(Problem(code="password", file=locked.name), files)
    if any(map(_may_be_a_form, documents)):
        form = forms.read_form(files, desk.rules)
        return Enclosed(submission_of(form, files, is_picture=form.status == "absent"), files)
    return Enclosed()


def _documents(desk: Desk, parsed: mail.Mail) -> list[Attachment]:
    documents = list(parsed.documents)
    if parsed.coordination:
        if parsed.coordination.kind not in CARRY_A_FORM:
            return []
        # The first PDF is the letter itself.
        letter = next((d for d in documents if d.content.startswith(b"%PDF")), None)
        return [document for document in documents if document is not letter]
    if parsed.sender in desk.settings.desk.staff:
        return documents
    with desk.database.read() as session:
        return [document for document in documents if not blobs.is_ours(session, document.content)]


def _may_be_a_form(document: Attachment) -> bool:
    return not document.name.lower().endswith(_NEVER_A_FORM) and not forms.is_pattern(
        document.content
    )


def _unreadable(problem: Problem, files: list[File]) -> Enclosed:
    return Enclosed(submission_of(Form(status="unreadable", problems=(problem,)), files), files)
