"""Who may use the console and the API: mailed codes, sessions, calendar keys and tokens."""

import hashlib
import re
import secrets
from datetime import datetime, timedelta
from enum import StrEnum

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, NotAllowed, NotFound
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.procedure.terms import Audience
from bot.store import credentials
from bot.store.tables import CredentialRow
from config.countries import Language
from config.model import Frozen

CODE_LASTS, SESSION_LASTS = timedelta(minutes=15), timedelta(hours=12)
_CODE_DIGITS = 8
_MOST_TRIES = 5  # of one code
_MOST_CODES = 5  # that one address is sent within the life of a code
_TOKEN_NAME = re.compile(r"[\w][\w .@-]{0,59}")


class Kind(StrEnum):
    CODE = "code"
    SESSION = "session"
    CALENDAR = "calendar"
    TOKEN = "token"


class Holder(Frozen):
    """Whose a credential is."""

    name: str
    read_only: bool
    created: datetime


def mail_code(desk: Desk, address: str, browser: str, language: Language) -> None:
    """Mail a code to a staff address. Any other address gets nothing, and no error."""
    if address not in desk.settings.desk.staff:
        return
    with writing(desk) as work:
        credentials.remove_expired(work.session, desk.now())
        if len(credentials.having(work.session, kind=Kind.CODE, name=address)) < _MOST_CODES:
            code = f"{secrets.randbelow(10**_CODE_DIGITS):0{_CODE_DIGITS}}"
            _keep(work, Kind.CODE, address, f"{browser}:{code}", CODE_LASTS).browser = _hash(
                browser
            )
            content = direct_mail.SignInCode(code=code, language=language)
            direct_mail.queue(work, content, Audience.STAFF, [address])


def sign_in(desk: Desk, code: str, browser: str) -> str | None:
    """Return a new session's key, if this browser asked for that code. A code works once."""
    typed = _hash(f"{browser}:{re.sub(r'[ -]', '', code)}")
    with writing(desk) as work:
        credentials.remove_expired(work.session, desk.now())
        asked = credentials.having(work.session, kind=Kind.CODE, browser=_hash(browser))
        found = next((r for r in asked if r.sha256 == typed and r.tries < _MOST_TRIES), None)
        for row in asked:
            row.tries += 1
        if not found:
            return None
        credentials.remove(work.session, kind=Kind.CODE, browser=_hash(browser))
        return _issue(work, Kind.SESSION, found.name, SESSION_LASTS)


def open_session(desk: Desk, address: str) -> str:
    with writing(desk) as work:
        return _issue(work, Kind.SESSION, address, SESSION_LASTS)


def sign_out(desk: Desk, key: str) -> None:
    with writing(desk) as work:
        credentials.remove(work.session, kind=Kind.SESSION, sha256=_hash(key))


def holder_of(desk: Desk, kind: Kind, key: str) -> Holder | None:
    """Return whose a key is, while it lasts. Staff's keys last only while they are staff."""
    with reading(desk) as work:
        row = next(iter(credentials.having(work.session, kind=kind, sha256=_hash(key))), None)
    if not row or (row.expires_at and row.expires_at <= desk.now()):
        return None
    return _holder(row) if kind is Kind.TOKEN or row.name in desk.settings.desk.staff else None


def holders(desk: Desk, kind: Kind) -> list[Holder]:
    with reading(desk) as work:
        return [_holder(row) for row in credentials.having(work.session, kind=kind)]


def new_calendar(desk: Desk, address: str) -> str:
    """Return the key of a new calendar address, which takes the place of any earlier one."""
    with writing(desk) as work:
        credentials.remove(work.session, kind=Kind.CALENDAR, name=address)
        return _issue(work, Kind.CALENDAR, address)


def new_token(desk: Desk, name: str, *, read_only: bool) -> str:
    if not _TOKEN_NAME.fullmatch(name):
        raise InvalidInput("bad-token-name")
    with writing(desk) as work:
        if credentials.having(work.session, kind=Kind.TOKEN, name=name):
            raise NotAllowed("token-exists", name=name)
        token = f"coordbot_{secrets.token_urlsafe(32)}"
        _keep(work, Kind.TOKEN, name, token).is_read_only = read_only
        return token


def revoke(desk: Desk, kind: Kind, name: str) -> None:
    with writing(desk) as work:
        if not credentials.remove(work.session, kind=kind, name=name):
            raise NotFound("nothing-to-revoke", name=name)


def _issue(work: UnitOfWork, kind: Kind, name: str, lasts: timedelta | None = None) -> str:
    _keep(work, kind, name, key := secrets.token_urlsafe(32), lasts)
    return key


def _keep(
    work: UnitOfWork, kind: Kind, name: str, key: str, lasts: timedelta | None = None
) -> CredentialRow:
    now = work.desk.now()
    row = CredentialRow(sha256=_hash(key), kind=kind, name=name, created_at=now)
    row.expires_at = now + lasts if lasts else None
    work.session.add(row)
    return row


def _holder(row: CredentialRow) -> Holder:
    return Holder(name=row.name, read_only=row.is_read_only, created=row.created_at)


def _hash(key: str) -> str:
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
