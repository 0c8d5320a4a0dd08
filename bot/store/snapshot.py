"""Copy a whole database into another, of either kind and in any format that we know."""

from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, MetaData, Table, func, select, text

from bot.store import schema
from bot.store.database import Database, sqlite_url
from config.model import UserError

_ROWS_AT_A_TIME = 500
_BLOBS_AT_A_TIME = 8  # a mail can be 35 MB


def save(source: Database, path: Path) -> None:
    """Copy a database into a new SQLite file, which appears only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder) / path.name
        with Database(sqlite_url(partial)) as target:
            copy(source, target)
        partial.chmod(0o600)
        partial.replace(path)


def copy(source: Database, target: Database) -> None:
    """Copy one database into another.

    The source may be in use: it is read in one transaction. The target must hold no tables.
    """
    with source.read() as reading, target.write() as writing:
        revision = schema.revision_of(reading.connection())
        if not revision:
            raise UserError("That is not the database of a desk.")
        schema.refuse_newer(revision, "That database")
        if schema.revision_of(writing.connection()):
            raise UserError("The target database already holds a desk: give an empty one.")
        schema.migrate(writing.connection(), revision)
        for connection in (reading.connection(), writing.connection()):
            if connection.dialect.name == "postgresql":
                # SQLite keeps its times in UTC without saying so.
                connection.execute(text("SET LOCAL TIME ZONE 'UTC'"))
        originals, copies = _tables(reading.connection()), _tables(writing.connection())
        for name, table in copies.items():
            _copy_rows(reading.connection(), originals[name], writing.connection(), table)


def _tables(connection: Connection) -> dict[str, Table]:
    """Return the tables as the database has them, and not as this release would make them."""
    metadata = MetaData()
    metadata.reflect(connection)
    return {
        table.name: table for table in metadata.sorted_tables if table.name != "alembic_version"
    }


def _copy_rows(source: Connection, original: Table, target: Connection, table: Table) -> None:
    size = _BLOBS_AT_A_TIME if table.name == "blob" else _ROWS_AT_A_TIME
    for rows in source.execute(select(original).execution_options(yield_per=size)).partitions():
        target.execute(table.insert(), [row._asdict() for row in rows])
    if target.dialect.name == "postgresql" and "id" in table.c:
        sequence = func.pg_get_serial_sequence(table.name, "id")
        target.execute(select(func.setval(sequence, func.max(table.c.id))))
