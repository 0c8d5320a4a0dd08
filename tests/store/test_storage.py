import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

from bot.app import unit_of_work
from bot.store import schema
from tests.desks import CASE, PAMPA, Office


def everything(office):
    with office.open() as desk, desk.database.read() as session:
        tables = SQLModel.metadata.sorted_tables
        return {
            t.name: sorted(map(repr, session.connection().execute(t.select())))
            for t in tables
            if t.name != "mark"
        }


def test_the_migrations_make_exactly_the_tables_of_the_models(any_office):
    with any_office.open() as desk, desk.database.read() as session:
        context = MigrationContext.configure(session.connection())
        assert compare_metadata(context, SQLModel.metadata) == []
        assert context.get_current_revision() == schema.REVISIONS[-1]


def test_a_case_its_history_and_its_letters_commit_together(any_office, monkeypatch):
    monkeypatch.setattr(unit_of_work.UnitOfWork, "_queue", lambda *_: 1 / 0)
    any_office.their_request()
    assert (any_office.states(), any_office.held()) == ([], ["unreadable"])
    monkeypatch.undo()
    any_office.do("mail", "reread", 1)
    assert any_office.run().the("acknowledgement").header("Case") == CASE


def test_a_backup_goes_from_sqlite_into_postgresql_and_back(office, postgres, tmp_path):
    (office.folder / "templates" / "es").mkdir(parents=True)
    (office.folder / "templates" / "es" / "ours.html").write_text("kept")
    request = office.on(0, "23:30").our_request()
    office.do("backup", tmp_path / "first.zip")

    server = Office(tmp_path / "server")
    server.configure(f'[database]\nurl = "{postgres.new_database()}"')
    server.do("restore", tmp_path / "first.zip")
    assert everything(server) == everything(office)
    assert "already holds a desk" in server.cli("restore", tmp_path / "first.zip").err
    sent = server.on(1).receive(PAMPA, "Re:", "DE ACORDO", answering=request)
    assert sent.the("result-notice").header("Number") == "RIB/2026/00003"

    server.do("backup", tmp_path / "second.zip")
    again = Office(tmp_path / "again")
    again.do("restore", tmp_path / "second.zip")
    assert everything(again) == everything(server)
    assert (again.folder / "templates" / "es" / "ours.html").read_text() == "kept"


def test_a_database_from_a_newer_release_is_refused_untouched(office):
    office.do("cases")
    with closing(sqlite3.connect(office.folder / "desk.sqlite3")) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    before = (office.folder / "desk.sqlite3").read_bytes()
    assert "newer release" in office.cli("run", "--once").err
    assert (office.folder / "desk.sqlite3").read_bytes() == before


def test_a_damaged_database_gets_one_sentence(office):
    (office.folder / "desk.sqlite3").write_bytes(b"not a database" * 100)
    assert "cannot be used" in office.cli("cases").err


@pytest.mark.parametrize(
    "upgrade",
    ["op.add_column('mail', sa.Column('extra', sa.Text))", "op.drop_table('party'); 1 / 0"],
)
def test_a_later_release_migrates_at_start_after_a_backup(
    any_office, tmp_path, monkeypatch, upgrade
):
    office = any_office
    office.their_request()
    before = everything(office)
    later = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
    head = "import sqlalchemy as sa\nfrom alembic import op\n"
    head += f"revision, down_revision = 'next', {schema.REVISIONS[-1]!r}\n"
    (later / "versions" / "next.py").write_text(f"{head}def upgrade():\n    {upgrade}\n")
    with monkeypatch.context() as patch:
        patch.setattr(schema, "MIGRATIONS", later)
        patch.setattr(schema, "REVISIONS", (*schema.REVISIONS, "next"))
        if "1 / 0" in upgrade:
            with pytest.raises(ZeroDivisionError):
                office.cli("cases")
            patch.undo()
        assert everything(office) == before
    (backup,) = (office.folder / "backups").iterdir()
    restored = Office(tmp_path / "restored")
    restored.do("restore", backup)
    assert everything(restored) == before
