"""Commands, views and errors, as any way in sees them."""

from contextlib import contextmanager
from datetime import date

import pytest

from bot.app.commands import cases
from bot.app.commands.base import Actor
from bot.app.commands.forms import FileForm
from bot.app.commands.held_mail import DiscardMail
from bot.app.errors import InvalidInput, NotAllowed, NotFound
from bot.app.unit_of_work import reading, writing
from bot.app.views.cases import case_detail
from bot.letters import Renderer
from bot.mail.parsing.unpacking import Contents
from bot.procedure import Verb
from bot.store.database import Database
from config.processes import ChildProcess
from tests.desks import CASE, PAMPA, STAFF, their_form
from tests.paths import FORMS

ACTOR = Actor("espectro")
INLAND = {"LAT": -30.1, "LON": -52.5}


@pytest.fixture
def desk(office):
    with office.open() as desk:
        FileForm([their_form(**INLAND)], "Pampa").run(desk, ACTOR)
        yield desk


def test_every_verb_has_a_command():
    def kinds_of(base):
        return [leaf for kind in base.__subclasses__() for leaf in kinds_of(kind) or [kind]]

    assert len(set(kinds_of(cases.CaseCommand))) == len(Verb)


def test_an_error_has_a_kind_and_words_in_each_language_with_no_terminal_advice(desk):
    for command, kind in (
        (cases.Agree("RIB-2026-0009"), NotFound),
        (cases.Correct(CASE, 99), NotFound),
        (DiscardMail([7]), NotFound),
        (cases.Withdraw(CASE), NotAllowed),
        (cases.Agree(CASE, form_version=2), NotAllowed),
        (cases.Ask(CASE, ""), InvalidInput),
        (cases.Note(CASE, "Llamada", on=date(2027, 1, 1)), InvalidInput),
        (FileForm([("nota.txt", b"Hola")]), InvalidInput),
    ):
        with pytest.raises(kind) as raised:
            command.run(desk, ACTOR)
        words = {raised.value.describe(language) for language in ("en", "es", "pt")}
        assert len(words) == 3
        assert not any("coordbot" in each for each in words)


def test_the_command_line_adds_its_advice_and_passes_the_form_that_was_seen(office, desk):
    assert "`coordbot cases`" in office.cli("case", "show", "RIB-2026-0009").err
    assert "revised" in office.cli("case", "agree", CASE, "--form-version", 2).err
    assert "agreed" in office.do("case", "agree", CASE.lower(), "--form-version", 1)


def test_a_view_follows_a_command(desk):
    cases.Oppose(CASE, "Canal 740.").run(desk, ACTOR)
    with reading(desk) as work:
        case = case_detail(work, CASE, "pt")
    assert (case.summary.state, Verb.OPPOSE in case.allowed) == ("opposed", False)
    assert next(step.actor for step in case.timeline if "Canal 740." in step.text) == "espectro"


def test_a_refused_command_leaves_its_callers_transaction_as_it_was(any_office):
    any_office.receive("ana@nova.example", "Consulta")
    with any_office.open() as desk, writing(desk) as work, pytest.raises(NotFound):
        DiscardMail([1, 2]).run_within(work, ACTOR)
    assert any_office.held() == ["stranger"]


def test_nothing_is_parsed_or_rendered_under_the_write_lock(office, monkeypatch):
    locked, under_lock, write = [], [], Database.write

    @contextmanager
    def watched_write(database):
        with write(database) as session:
            locked.append(True)
            try:
                yield session
            finally:
                locked.pop()

    def watch(owner, name):
        function = getattr(owner, name)

        def watched(*arguments, **options):
            under_lock.extend([name] * len(locked))
            return function(*arguments, **options)

        monkeypatch.setattr(owner, name, watched)

    monkeypatch.setattr(Database, "write", watched_write)
    for slow in ((ChildProcess, "__call__"), (Renderer, "render"), (Contents, "__init__")):
        watch(*slow)
    office.configure("[policy]\nreview = true")
    office.do("stations", "import", FORMS / "register-es.xlsx", "--status", "agreed")
    office.do("stations", "ratify")
    office.do("directory", "export", office.folder / "directory.xlsx")
    office.do("directory", "import", office.folder / "directory.xlsx")
    office.do("case", "open", FORMS / "incomplete-pt.xlsx", "--operator", "Pampa")
    office.receive(PAMPA, "VERIFICAR", files=[their_form(POT=None)])
    office.receive(STAFF, "ESTADO")
    office.receive("ana@nova.example", "Consulta")
    office.do("mail", "assign", 3, CASE)
    office.on(7).receive(STAFF, "Hola")
    assert {"status", "staff-decision", "staff-alert", "digest"} <= set(office.sent.kinds)
    assert under_lock == []
