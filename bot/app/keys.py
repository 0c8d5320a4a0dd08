"""Check the secret keys that staff's buttons carry, and keep them out of letters."""

import hmac
import re

from bot.app.errors import NotAllowed
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.citations import cited_mail
from bot.store import cases
from bot.store.tables import TOKEN, CaseRow, LetterRow, MailRow

# A command with its key, or a key alone, as a careless paste would bring them into a letter.
_SECRET = re.compile(rf"\[[^\]\n]*key=[^\]]*\]|mailto:\S*key\S*|{TOKEN.pattern}")


def key_of_case(work: UnitOfWork, ref: str) -> str:
    return work.session.get_one(CaseRow, ref).token


def case_with_key(work: UnitOfWork, key: str) -> str | None:
    row = cases.with_token(work.session, key)
    return row.ref if row else None


def holds_a_case_key(work: UnitOfWork, text: str) -> bool:
    return any(case_with_key(work, key) for key in TOKEN.findall(text))


def check_mail_key(work: UnitOfWork, mail_id: int, key: str) -> None:
    """Require the mail's own key, or that of a case whose history cites the mail."""
    ref = case_with_key(work, key)
    if not (ref and any(cited_mail(entry.evidence) == mail_id for entry in work.history(ref))):
        _check(work.session.get(MailRow, mail_id), key)


def check_letter_key(work: UnitOfWork, letter_id: int, key: str) -> None:
    _check(work.session.get(LetterRow, letter_id), key)


def without_keys(words: str) -> str:
    return _SECRET.sub("", words).strip()


def _check(row: MailRow | LetterRow | None, key: str) -> None:
    if not (row and hmac.compare_digest(row.token.encode(), key.encode())):
        raise NotAllowed("bad-key")
