"""The form that a mail brings, if it brings anything that may be one."""

from dataclasses import dataclass, field, replace

import forms
from bot import mail
from bot.app.desk import Desk
from bot.mail import Attachment, Excess, MailKind, Wrapper
from bot.procedure.matching import share_a_site
from bot.procedure.protocol import CARRY_A_FORM
from bot.procedure.submission import Submission, submission_of
from bot.store import blobs
from bot.worker.intake.proposals import forms_with_opposition, patterns_on_file
from forms import attachments
from forms.form import File, Form, Problem
from forms.sector import Sector

_MOST_FORMS = 12  # in one mail; more are read as one
_MEGABYTE = 2**20
_LIMITS = {
    Excess.SIZE: mail.MAX_MAIL_BYTES // _MEGABYTE,
    Excess.UNPACKED: mail.MAX_UNPACKED_BYTES // _MEGABYTE,
    Excess.NESTING: mail.MAX_NESTING,
    Excess.PARTS: mail.MAX_PARTS,
}
# Calendar entries, visiting cards, signatures and antenna files are nobody's form.
_NEVER_A_FORM = (".ics", ".vcf", ".p7s", ".asc", ".sig", ".msi", ".pln")
_NO_PATTERN = ("pattern-missing", "pattern-not-attached")

NO_FORM = Submission(form=Form(status="absent", problems=(Problem(code="no-spreadsheet"),)))


@dataclass(frozen=True)
class Enclosed:
    submission: Submission | None = None
    files: list[File] = field(default_factory=list)
    parts: tuple["Enclosed", ...] = ()  # its spreadsheets by site, if they may be several forms
    with_opposition: tuple[tuple[Sector, ...], ...] = ()  # forms that may be a proposal

    @property
    def has_sectors(self) -> bool:
        """Whether sectors were read, which makes it a form beyond doubt, complete or not."""
        return bool(self.submission and self.submission.form.rows)

    def stated(self, symbol: str) -> str | None:
        rows = self.submission.form.rows if self.submission else ()
        return next((str(row[symbol]) for row in rows if row.get(symbol)), None)


def read_enclosed(desk: Desk, parsed: mail.Mail) -> Enclosed:
    return replace(_form_in(desk, parsed), with_opposition=forms_with_opposition(desk, parsed))


def _form_in(desk: Desk, parsed: mail.Mail) -> Enclosed:
    if parsed.excess:
        params = {"limit": _LIMITS[parsed.excess]}
        return _unreadable(Problem(code=f"mail-{parsed.excess}", params=params), [])
    documents = _documents(desk, parsed)
    files = [(document.name, document.content) for document in documents]
    if any(forms.is_spreadsheet(document.content) for document in documents):
        whole = _read(desk, files)
        lacks_patterns = any(problem.code in _NO_PATTERN for problem in whole.form.problems)
        if lacks_patterns and (known := patterns_on_file(desk, parsed)):
            files += [file for file in known if file[0] not in dict(files)]
            whole = _read(desk, files)
        if whole.form != NO_FORM.form:
            return Enclosed(whole, files, () if parsed.coordination else _parts(desk, whole, files))
    if locked := next((document for document in documents if document.locked), None):
        return _unreadable(_problem_with(locked), files)
    links = () if parsed.coordination else parsed.links
    if not (links or any(map(_may_be_a_form, documents))):
        return Enclosed()
    form = forms.read_form(files, desk.rules)
    unopened = [_problem_with(document) for document in documents if document.wrapper]
    unopened += [Problem(code="link", params={"links": list(links)})] * bool(links)
    if unopened and form.status == "absent":
        form = Form(status="absent", problems=tuple(unopened))
    return Enclosed(submission_of(form, files, is_picture=form.status == "absent"), files)


def _problem_with(document: Attachment) -> Problem:
    """Name a file that could not be opened for what it is."""
    if document.wrapper in (Wrapper.PROTECTED_MAIL, Wrapper.OUTLOOK_MESSAGE):
        return Problem(code=str(document.wrapper), file=document.name)
    if document.locked:
        return Problem(code="password", file=document.name)
    return Problem(code="archive", file=document.name, params={"format": str(document.wrapper)})


def _read(desk: Desk, files: list[File]) -> Submission:
    is_required = desk.settings.policy.require_pattern
    return submission_of(forms.read_form(files, desk.rules, require_pattern=is_required), files)


def _parts(desk: Desk, whole: Submission, files: list[File]) -> tuple[Enclosed, ...]:
    """Read the spreadsheets apart, unless they share a site. Other files go with each."""
    sheets = [file for file in dict.fromkeys(files) if attachments.spreadsheets([file])]
    if not 1 < len(sheets) <= _MOST_FORMS:
        return ()
    rest = [file for file in files if file not in sheets]
    groups: list[dict[File, Submission]] = []
    for sheet in sheets:
        alone = _read(desk, [sheet, *rest])
        related = [g for g in groups if any(share_a_site(alone, s, desk.rules) for s in g.values())]
        if alone.form.status != "absent":
            joined = {file: each for group in related for file, each in group.items()}
            groups = [*(group for group in groups if group not in related), joined | {sheet: alone}]
    parts = [Enclosed(_read(desk, [*g, *rest]), [*g, *rest]) for g in groups if len(groups) > 1]
    needs_all = whole.is_complete and not all(
        p.submission and p.submission.is_complete for p in parts
    )
    return () if needs_all else tuple(parts)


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
        sent = [blobs.enclosure(session, each.content) for each in documents]
    # A person may return our proposal. With our letter beside it, it is only our mail come back.
    is_chosen = _is_by_a_person(parsed) and all(each.is_given for each in sent if each)
    pairs = zip(documents, sent, strict=True)
    return [document for document, ours in pairs if is_chosen or not ours]


def _is_by_a_person(parsed: mail.Mail) -> bool:
    return not (
        parsed.kind in (MailKind.AUTO_REPLY, MailKind.RECEIPT) or parsed.is_surely_automatic
    )


def _may_be_a_form(document: Attachment) -> bool:
    return not document.name.lower().endswith(_NEVER_A_FORM) and not forms.is_pattern(
        document.content
    )


def _unreadable(problem: Problem, files: list[File]) -> Enclosed:
    return Enclosed(submission_of(Form(status="unreadable", problems=(problem,)), files), files)
