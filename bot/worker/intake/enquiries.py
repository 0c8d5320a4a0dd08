"""FORMULARIO, ESTADO and VERIFICAR: answered by return, with no case."""

from bot import letters
from bot.mail import Keyword
from bot.procedure.held_mail import Hold
from bot.store import cases
from bot.worker.intake.enclosed import NO_FORM
from bot.worker.intake.received import Received


def enquiry(received: Received) -> None:
    assert received.keyword
    desk, enclosed = received.work.desk, received.enclosed
    operator = None if received.is_from_staff else received.operators[0]
    language = operator.country.language if operator else desk.settings.desk.language
    if not (enclosed.has_sectors or received.may_draw(1)):
        received.hold(Hold.TOO_MANY)
    elif received.keyword.keyword is Keyword.HELP:
        received.answer("help", letters.write_help(desk.office, language))
    elif received.keyword.keyword is Keyword.STATUS:
        name = operator.name if operator else None
        theirs = cases.summaries(received.work.session, name)
        received.answer(
            "status", letters.write_status(desk.office, language, name, theirs, desk.today())
        )
    else:
        form = (enclosed.submission or NO_FORM).form
        answer = letters.write_verification(desk.office, language, form, enclosed.files)
        received.answer("verification", answer)
