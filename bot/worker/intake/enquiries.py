"""Answer FORMULARIO, ESTADO and VERIFICAR by return, with no case."""

import re

from bot.app.direct_mail import Help, Status, Verification
from bot.mail import Keyword, MailKind
from bot.procedure.held_mail import Filed, Hold
from bot.worker.intake.enclosed import NO_FORM
from bot.worker.intake.received import Received

_SEARCH = re.compile(r"(?i)\s*(?:estado|situa[cç][aã]o)\b[ :,-]+(\S.{0,100})")
_MOST_WORDS = 5  # of a name that stands alone under the keyword


def asks_something(received: Received) -> bool:
    """Say whether a mail asks for help, a status or a trial of a form.

    A form that is sent under the subject "Formulario" asks for no blank one.
    """
    keyword = _keyword(received)
    wants_help = keyword in (Keyword.HELP, Keyword.STATUS) and not received.enclosed.submission
    return (wants_help or keyword is Keyword.VERIFY) and not received.assignment


def enquiry(received: Received) -> None:
    desk, enclosed, keyword = received.work.desk, received.enclosed, _keyword(received)
    received.file_as(Filed.ENQUIRY)
    is_staff = received.is_from_staff
    operator = None if is_staff else next(iter(received.operators), None)
    language = operator.country.language if operator else desk.settings.desk.language
    if not (enclosed.has_sectors or _search(received) or received.may_draw(1)):
        received.hold(Hold.TOO_MANY)
    elif keyword is Keyword.HELP:
        received.answer(Help(language=language, is_for_staff=is_staff))
    elif keyword is Keyword.STATUS:
        name, is_official = operator.name if operator else None, not (is_staff or operator)
        search = _search(received)
        received.answer(
            Status(
                language=language, operator=name, search=search, is_for_administration=is_official
            )
        )
    else:
        received.work.keep(enclosed.files)
        received.answer(Verification(language=language, submission=enclosed.submission or NO_FORM))


def _keyword(received: Received) -> Keyword | None:
    if received.mail.coordination:
        return None
    return (
        received.keyword.keyword
        if received.keyword
        else Keyword.STATUS
        if _search(received)
        else None
    )


def _search(received: Received) -> str:
    """Return what staff wrote after ESTADO: in its line, or alone in the next."""
    mail, keyword = received.mail, received.keyword
    if not received.is_from_staff or mail.is_forward or mail.kind is not MailKind.PERSON:
        return ""
    is_status = keyword is not None and keyword.keyword is Keyword.STATUS
    first_line = (keyword.words if keyword and is_status else mail.text).strip().partition("\n")[0]
    found = _SEARCH.match(mail.subject) or _SEARCH.match(first_line)
    is_a_name = is_status and len(first_line.split()) <= _MOST_WORDS
    return found[1].strip() if found else first_line if is_a_name else ""
