"""Share or put off work, to save the tests time.

`conftest.py` takes these shortcuts in the test process. A test marked `no_shortcuts` goes without
them, and `pytest --no-shortcuts` runs all so. They never reach a process that a test spawns: that
is wholly real, unless the test asks for the light desk of `faults/light.py`.
"""

import base64
import re
import shutil
from contextvars import ContextVar
from copy import copy
from functools import cache
from hashlib import sha256
from pathlib import Path

import sqlalchemy
import typer

from bot.letters.annex import maps, prediction_maps
from bot.letters.rendering import pdf
from bot.store import database, schema
from bot.study import Ground, interference, modification, screening
from bot.worker.rendering.step import Rendering
from config import processes
from tests import desks

_PDF, _PNG = b"%PDF-1.7\n% see tests.shortcuts.printed: ", b"\x89PNG not drawn yet: "

_to_pdf, _map_png, _prediction_png = pdf.to_pdf, maps.map_png, prediction_maps.prediction_png
_bring_up_to_date = schema.bring_up_to_date
_command_tree = cache(typer.main.get_command)
_is_writing_mail = ContextVar("is_writing_mail", default=False)
_put_off, _results, _dialects, _openings = {}, {}, {}, {}


def keep_children_warm(patch):
    """Keep the child that opens spreadsheets from one test to the next."""
    patch.setattr(processes, "IDLE_SECONDS", 3600)


def print_mail_only_when_read(patch):
    """Put a stand-in for each PDF and map into the mail that a desk writes.

    The HTML is made as ever, and different pages get different stand-ins. `printed`, and so
    `Sent.pdf_text`, prints the page for real. Whatever is not a desk's mail is printed at once.
    """
    render_next = Rendering.render_next

    def putting_off(rendering):
        token = _is_writing_mail.set(True)
        try:
            return render_next(rendering)
        finally:
            _is_writing_mail.reset(token)

    patch.setattr(Rendering, "render_next", putting_off)
    patch.setattr(pdf, "to_pdf", _or_stand_in(_to_pdf, _PDF))
    patch.setattr(maps, "map_png", _or_stand_in(_map_png, _PNG))
    patch.setattr(prediction_maps, "prediction_png", _or_stand_in(_prediction_png, _PNG))


def printed(content: bytes) -> bytes:
    """Give the real PDF for one that came in a desk's mail, with its maps drawn."""
    if content not in _put_off:
        return content

    def drawn(match):
        call = _put_off.get(base64.b64decode(match[0]))
        return base64.b64encode(_once(*call)).decode() if call else match[0]

    _, html, styles = _put_off[content]
    return _once(_to_pdf, re.sub(r"(?<=data:image/png;base64,)[\w+/=]+", drawn, html), styles)


def share_studies(patch):
    """Compute a study of the very same stations and rules once, unless it reads a desk's files."""

    def shared(function):
        def study(*arguments, **options):
            if Ground() in arguments and not options.get("progress"):
                return _once(function, *arguments, **options)
            return function(*arguments, **options)

        return study

    patch.setattr(interference, "study", shared(interference.study))
    patch.setattr(screening, "screen", shared(screening.screen))
    patch.setattr(modification, "raises_interference", shared(modification.raises_interference))


def share_new_database(patch, folder: Path):
    """Start a new SQLite desk from a copy of a file that the real migrations have made."""

    def bring_up_to_date(new, back_up):
        if new.is_sqlite and not Path(new.place).exists():
            shutil.copyfile(_migrated(folder, schema.REVISIONS), new.place)
        _bring_up_to_date(new, back_up)

    patch.setattr(schema, "bring_up_to_date", bring_up_to_date)


def share_first_requests(patch, folder: Path):
    """Play the request that opens a test once, and copy the desk for each test that begins so."""

    def shared(opening):
        def play(office, **changes):
            is_new = {path.name for path in office.folder.rglob("*")} == {"inbox", "desk.toml"}
            if changes or not is_new or office.settings.read_text("utf-8") != desks.RIBERA_TOML:
                return opening(office, **changes)
            if (key := (opening, office.now)) not in _openings:
                model = desks.Office(folder / f"opening-{len(_openings)}")
                model.now = office.now
                _openings[key] = model, opening(model)
            model, result = _openings[key]
            office.take_over(model)
            return copy(result)

        return play

    for name in ("their_request", "our_request", "acknowledged_request"):
        patch.setattr(desks.Office, name, shared(getattr(desks.Office, name)))


def share_compiled_sql(patch):
    """Compile each statement once for each kind of database. Engines and connections are new."""

    def create_engine(*arguments, **options):
        engine = sqlalchemy.create_engine(*arguments, **options)
        # SQLAlchemy keys its caches by the dialect object, which is complete once it has connected.
        if engine.name not in _dialects or not _dialects[engine.name][0].server_version_info:
            _dialects[engine.name] = engine.dialect, {}
        engine.dialect, statements = _dialects[engine.name]
        engine.update_execution_options(compiled_cache=statements)
        return engine

    patch.setattr(database, "create_engine", create_engine)


def share_command_tree(patch):
    """Build the command line's parser once."""
    patch.setattr(typer.main, "get_command", _command_tree)


def _digest(*values) -> bytes:
    return sha256(repr(values).encode()).hexdigest().encode()


def _once(function, *arguments, **options):
    key = function, _digest(arguments, options)
    if key not in _results:
        _results[key] = function(*arguments, **options)
    return _results[key]


def _or_stand_in(function, opening):
    def make(*arguments):
        if not _is_writing_mail.get():
            return _once(function, *arguments)
        stand_in = opening + _digest(function.__name__, *arguments)
        _put_off[stand_in] = function, *arguments
        return stand_in

    return make


@cache
def _migrated(folder, revisions) -> Path:
    path = folder / f"new-{revisions[-1]}.sqlite3"
    with database.Database(database.sqlite_url(path)) as new:
        _bring_up_to_date(new, back_up=None)
    return path
