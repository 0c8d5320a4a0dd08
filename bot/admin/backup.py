"""Back up a desk, and restore it.

A backup is one zip: the database as a SQLite file, and the desk's own settings and stationery.
Secrets and terrain tiles stay out of it.
"""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.app.desk import BACKUPS, Desk, database_of
from bot.store import key_values, snapshot
from bot.store.database import Database, sqlite_url
from bot.store.key_values import Key
from config.model import UserError
from config.settings import FILE_NAME, load_settings

_DATABASE = "database.sqlite3"
_SQLITE_SIGNATURE = b"SQLite format 3\0"


def back_up(desk: Desk, path: Path | None = None) -> Path:
    path = path or desk.folder / BACKUPS / f"desk-{desk.now():%Y%m%d-%H%M%S}.zip"
    if path.exists():
        raise UserError(f"{path} exists already: name another file.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent) as scratch:
        database, partial = Path(scratch) / _DATABASE, Path(scratch) / "backup.zip"
        snapshot.save(desk.database, database)
        with zipfile.ZipFile(
            partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False
        ) as archive:
            archive.write(database, _DATABASE)
            for file in _own_files(desk):
                archive.write(file, file.relative_to(desk.folder))
        partial.chmod(0o600)
        partial.replace(path)
    with desk.database.write() as session:
        key_values.put(session, Key.BACKUP_AT, desk.now())
    return path


def restore(path: Path, folder: Path) -> None:
    """Restore a backup into a desk with no data.

    Files that the folder already has, such as desk.toml, are kept.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder) as scratch:
        _unpack(path, Path(scratch))
        for file in Path(scratch).rglob("*"):
            target = folder / file.relative_to(scratch)
            if file.is_file() and file.name != _DATABASE and not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                file.replace(target)
        source = Database(sqlite_url(Path(scratch) / _DATABASE))
        with source, database_of(folder, load_settings(folder)) as database:
            snapshot.copy(source, database)


def _own_files(desk: Desk) -> Iterator[Path]:
    settings, folder = desk.settings, desk.folder
    named = (
        FILE_NAME,
        "rulebook.toml",
        settings.letters.logo,
        settings.study.borders,
        settings.study.curve_tables,
    )
    files = [*(folder / name for name in named if name), *(folder / "templates").rglob("*")]
    return (
        file for file in files if file.is_file() and file.resolve().is_relative_to(folder.resolve())
    )


def _unpack(path: Path, scratch: Path) -> None:
    """Unpack a backup into `scratch`. The copy made before a migration is a bare database."""
    with path.open("rb") as file:
        is_bare = file.read(len(_SQLITE_SIGNATURE)) == _SQLITE_SIGNATURE
    if is_bare:
        shutil.copyfile(path, scratch / _DATABASE)
        return
    try:
        with zipfile.ZipFile(path) as archive:
            archive.getinfo(_DATABASE)
            archive.extractall(scratch)
    except (zipfile.BadZipFile, KeyError, zlib.error, EOFError):
        raise UserError(f"{path} is not a backup of a desk, or is damaged.") from None
