"""Compare a reply with the letters that it quotes, so that no answer hides in a quotation."""

import re
from dataclasses import replace

from bot.app.desk import Desk
from bot.app.unit_of_work import reading
from bot.mail import Mail
from bot.mail.parsing.parser import renditions
from bot.mail.replies.additions import added_to_quotation, added_to_subject
from bot.mail.replies.objections import objects
from bot.mail.replies.quoting import quoted_lines
from bot.store import outbox

_MOST_LETTERS = 8
_MOST_ADDED = 4000  # characters


def with_additions(desk: Desk, mail: Mail) -> Mail:
    """Return the mail with its `added_text`. All that a forward quotes is somebody else's."""
    if mail.is_forward or mail.coordination or mail.report:
        return mail
    has_quotation = any(quoted_lines(mail.whole_text))
    if not (has_quotation or mail.keyword):
        return mail
    with reading(desk) as work:
        rows = outbox.with_ids(work.session, mail.references[:_MOST_LETTERS])
        letters = [renditions(work.load(row.raw)) for row in rows if row.raw]
    added = added_to_quotation(mail.whole_text, [text for _, texts in letters for text in texts])
    if added is None:  # a ticket's fields look like the heading of an earlier mail
        unmarked = re.sub(r"(?m)^[ \t]*>.*", "", mail.whole_text)
        quoted = "\n".join(quoted_lines(unmarked))
        may_be_ours = desk.settings.desk.address in mail.whole_text.lower()
        added = quoted if objects(quoted) and not may_be_ours else ""
    in_subject = (added_to_subject(mail.subject, ours) for ours, _ in letters if mail.keyword)
    added = f"{next(filter(None, in_subject), '')}\n{added}".strip()
    return replace(mail, added_text=added[:_MOST_ADDED])
