"""Answer FORMULARIO, ESTADO and VERIFICAR by return, with no case."""

from bot.app.direct_mail import Help, Status, Verification
from bot.mail import Keyword
from bot.procedure.held_mail import Hold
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
        received.answer(Help(language=language))
    elif received.keyword.keyword is Keyword.STATUS:
        received.answer(Status(language=language, operator=operator.name if operator else None))
    else:
        received.work.keep(enclosed.files)
        received.answer(Verification(language=language, submission=enclosed.submission or NO_FORM))
