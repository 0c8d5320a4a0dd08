"""Files, kept once under their SHA-256."""

import hashlib

from sqlmodel import Session, select

from bot.store.tables import Blob, EnclosureRow


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def put(session: Session, content: bytes) -> str:
    digest = sha256(content)
    if not session.exec(select(Blob.sha256).where(Blob.sha256 == digest)).first():
        session.add(Blob(sha256=digest, content=content))
        session.flush()
    return digest


def get(session: Session, digest: str) -> bytes:
    return session.exec(select(Blob.content).where(Blob.sha256 == digest)).one()


def remember_as_sent(session: Session, content: bytes, *, is_given: bool) -> None:
    session.merge(EnclosureRow(sha256=sha256(content), is_given=is_given))


def enclosure(session: Session, content: bytes) -> EnclosureRow | None:
    """Return what is known of this very file, if the desk has sent it."""
    return session.get(EnclosureRow, sha256(content))
