"""Read the forms that come with an opposition, and complete a proposal of ours that comes back."""

import forms
from bot import mail
from bot.app.desk import Desk
from bot.app.unit_of_work import reading
from bot.mail import Keyword
from bot.procedure.incoming.our_proposal import proposal_in
from bot.procedure.terms import Kind
from bot.worker.intake.placing import place
from forms import attachments
from forms.form import File
from forms.sector import Sector

_MOST_FORMS = 3


def forms_with_opposition(desk: Desk, parsed: mail.Mail) -> tuple[tuple[Sector, ...], ...]:
    """Return the complete forms of our country that an opposition encloses."""
    if parsed.coordination:
        opposes = parsed.coordination.kind == Kind.OPPOSITION
    else:
        opposes = parsed.keyword is not None and parsed.keyword.keyword is Keyword.OPPOSE
    files = [(each.name, each.content) for each in parsed.documents if opposes]
    sheets = [file for file in files if forms.is_spreadsheet(file[1])][:_MOST_FORMS]
    read = (forms.read_form([sheet], desk.rules).sectors for sheet in sheets)
    return tuple(each for each in read if each and each[0].country is desk.settings.desk.country)


def patterns_on_file(desk: Desk, parsed: mail.Mail) -> list[File]:
    """Return the antenna patterns of the form for which we sent this mail's sender a proposal."""
    with reading(desk) as work:
        senders = [operator.name for operator in work.directory.at(parsed.sender)]
        placement = place(work, parsed, senders)
        case = work.case(placement.ref) if placement else None
        if not (case and case.is_incoming and case.requester.party in senders):
            return []
        offers = [each.letter for each in case.letters(Kind.OPPOSITION) if proposal_in(case, each)]
        stored = case.version(offers[-1].version).submission.files if offers else ()
        files = [(file.name, work.load(file.sha256)) for file in stored]
    found = attachments.patterns(files)
    return [file for file in files if file[0] in (*found.msi, *found.drawings)]
