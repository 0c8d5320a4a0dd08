"""The files that go with a letter."""

import mimetypes
import re
from collections.abc import Callable, Sequence

import forms
from bot.letters.contents import Enclosure
from bot.letters.rendering.renderer import Renderer
from bot.procedure.submission import Submission
from forms import attachments
from forms.form import File, Form
from forms.sector import Sector

PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAIL = "message/rfc822"
_LONGEST_LABEL = 60
_ANY = "application/octet-stream"


class BlankForm(Enclosure):
    is_blank = True  # a letter words this differently from a marked copy


def document(renderer: Renderer, name: str, label: str, html: str) -> Enclosure:
    return Enclosure(_file_name(renderer, name, label, "pdf"), renderer.pdf(html), PDF)


def workbook(renderer: Renderer, name: str, label: str, sectors: Sequence[Sector]) -> Enclosure:
    """Write sectors as a form to enclose.

    It is written afresh: staff's own file may hold notes, or sheets that are not for others.
    """
    content = forms.write_form(sectors, renderer.language)
    return Enclosure(_file_name(renderer, name, label, "xlsx"), content, XLSX)


def as_given(name: str, content: bytes) -> Enclosure:
    return Enclosure(name, content, _content_type(name), is_given=True)


def original(renderer: Renderer, whose: str, raw: bytes) -> Enclosure:
    """Enclose a mail as it came, under a name that says whose it is."""
    return Enclosure(_file_name(renderer, "mail", whose[:_LONGEST_LABEL], "eml"), raw, MAIL)


def blank_form(renderer: Renderer) -> Enclosure:
    return BlankForm(
        _file_name(renderer, "blank", "", "xlsx"), forms.blank_form(renderer.language), XLSX
    )


def to_mend(renderer: Renderer, form: Form, files: Callable[[], Sequence[File]]) -> list[Enclosure]:
    """Their own files with the bad cells marked, or failing that, a blank form."""
    with renderer.doing_without("the marked copy of the form"):
        if form.files and (copies := forms.marked_copies(files(), form, renderer.language)):
            return [Enclosure(name, content, XLSX) for name, content in copies]
    return [blank_form(renderer)]


def stored_files(submission: Submission, load: Callable[[str], bytes]) -> list[File]:
    return [(file.name, load(file.sha256)) for file in submission.files]


def antenna_patterns(files: Sequence[File], sectors: Sequence[Sector]) -> list[Enclosure]:
    """Return the antenna patterns to enclose, under their own names, which the form cites.

    A PDF named like a letter or a form is left out.
    """
    found = attachments.patterns(files)
    pictures = [name for name in found.pictures if _content_type(name) != PDF]
    wanted = {*(sector.pattern_file for sector in sectors), *found.drawings, *pictures}
    return [
        Enclosure(name, content, _content_type(name) if name in found.pictures else _ANY)
        for name, content in files
        if name in wanted
    ]


def _content_type(name: str) -> str:
    return mimetypes.guess_type(name)[0] or _ANY


def _file_name(renderer: Renderer, name: str, label: str, suffix: str) -> str:
    words = re.findall(r"\w+", f"{renderer.say(f'letters.files.{name}')} {label}")
    return f"{'-'.join(words)}.{suffix}"
