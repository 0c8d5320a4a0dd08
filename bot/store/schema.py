"""The database's format version, and the migrations between versions."""

from collections.abc import Callable
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from bot.store.database import Database
from config.model import UserError

# Oldest first. Listed here so that opening an up-to-date desk does not load Alembic.
REVISIONS = ("0001", "0002", "0003")
MIGRATIONS = Path(__file__).parent / "migrations"


def revision_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.execute(text("SELECT version_num FROM alembic_version")).scalar()


def refuse_newer(revision: str, what: str) -> None:
    if revision not in REVISIONS:
        raise UserError(
            f"{what} has format {revision}, from a newer release of coordbot than this one"
            f" (format {REVISIONS[-1]}): upgrade coordbot."
        )


def bring_up_to_date(database: Database, back_up: Callable[[str], object]) -> None:
    """Make the tables of a new desk, or migrate an older one after `back_up(its_revision)`."""
    with database.read() as session:
        revision = revision_of(session.connection())
    if revision == REVISIONS[-1]:
        return
    if revision:
        refuse_newer(revision, "The database")
        back_up(revision)
    with database.write() as session:
        migrate(session.connection(), REVISIONS[-1])


def migrate(connection: Connection, revision: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)
