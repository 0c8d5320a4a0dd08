"""What each mail shows of itself."""

from sqlmodel import Session

from bot.procedure import Clues
from bot.store import key_values
from bot.store.key_values import Key
from bot.store.tables import CluesRow


def get(session: Session, mail_id: int) -> Clues | None:
    row = session.get(CluesRow, mail_id)
    return Clues.model_validate_json(row.clues) if row else None


def put(session: Session, mail_id: int, clues: Clues) -> None:
    session.merge(CluesRow(mail_id=mail_id, clues=clues.model_dump_json()))


def unindexed_through(session: Session) -> int:
    """Return the highest number of a mail from before an upgrade that may still lack its clues."""
    return int(key_values.get(session, Key.UNINDEXED_THROUGH) or 0)
