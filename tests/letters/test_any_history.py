"""Whatever happens in a case, its letters can be written and their buttons work."""

from contextlib import contextmanager, suppress
from datetime import timedelta
from unittest.mock import DEFAULT, patch

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.letters import Renderer, write_letter
from bot.procedure import Context, Order, Origin, Refused, Verb, decide
from bot.procedure.facts import LetterBounced
from bot.procedure.terms import Direction, Verdict, Word
from tests.letters.shelf import CAST, OFFICE, TOKEN, commands, source_of
from tests.procedure.paper import CHACO, PAMPA, Paper, form, picture
from tests.samples import sector

FIXED_ACCESS = sector(SUB=(1910, 1920), PC="DECT")
FORMS = [
    *(form(sector(A=action, POT=power)) for action in ("ADD", "MOD", "EXI") for power in (20, 25)),
    *(form(sector(A="SUP")), form(FIXED_ACCESS), form(sector(), FIXED_ACCESS)),
    *(CAST.incomplete(), picture()),
]
STEPS = st.one_of(
    st.tuples(st.just("form"), st.sampled_from(FORMS)),
    st.tuples(st.just("wait"), st.sampled_from([3, 8, 11, 16, 28, 31, 340])),
    st.tuples(st.just("hear"), st.sampled_from(Word)),
    st.tuples(st.just("order"), st.sampled_from([*[Verb.OPPOSE, Verb.RESEND] * 5, *Verb])),
    st.tuples(st.just("bounce"), st.integers(0, 9)),
)


def take(paper, what, value, pick):
    case = paper.case
    parties = [each.operator for each in case.consultations.values()]
    party = parties[pick % len(parties)] if parties else None
    postings = list(case.postings)
    if what == "form" and (case.is_incoming or not case.outcome):
        paper.receive(value)
    elif what == "wait":
        paper.sweep((paper.today - paper.start).days + value)
    elif what == "hear" and party:
        paper.hear(value, "palabras" * (pick % 2), party=party)
    elif what == "order":
        entry = max(len(paper.history) - pick, 1)
        details = {"party": party and party.name, "entry": entry, "word": list(Word)[pick % 4]}
        with suppress(Refused):
            paper.order(
                value, "palabras", operator=CHACO, until=paper.date(pick * 9 - 9), **details
            )
    elif what == "bounce" and postings:
        paper.happen(LetterBounced(entry=postings[-1 - value % len(postings)]))


def study_if_due(paper, pick):
    if paper.case.study_is_due:
        affected = (PAMPA, CHACO)[: pick % 3] if paper.direction is Direction.OUTGOING else ()
        paper.study(list(Verdict)[pick % 4], raised=bool(pick % 2), affected=affected)


def press(paper, source, command):
    """On the case as it stood when the mail was written. Raises if the order is refused."""
    history = paper.history[: source.case.entries[-1].number]
    today = source.case.postings[source.entry].issued_on
    party = list(source.case.consultations)[command.party - 1] if command.party else None
    word = command.word and Word(command.word)
    order = Order(
        Verb(command.verb),
        "palabras",
        party,
        command.entry,
        word,
        version=command.version,
        until=today + timedelta(300),
    )
    assert decide(history, order, Origin(today, "staff"), Context(today))


@contextmanager
def without_files():
    """The wording is what is on trial here, and files are slow to make."""
    with (
        patch.object(Renderer, "pdf"),
        patch.multiple(
            "forms", write_form=DEFAULT, blank_form=DEFAULT, marked_copies=lambda *_: []
        ),
    ):
        yield


@settings(max_examples=40)
@given(
    st.sampled_from(Direction),
    st.sampled_from(["es", "pt"]),
    st.sampled_from(FORMS),
    st.lists(st.tuples(STEPS, st.integers(0, 11)), min_size=4, max_size=14),
)
def test_every_letter_is_written_and_every_button_is_obeyed(direction, language, first, steps):
    paper = Paper(direction, intervene=language == "es")
    paper.receive(first)
    for (what, value), pick in steps:
        study_if_due(paper, pick + 1)
        take(paper, what, value, pick)
    for entry in paper.history:
        if entry.fact.type == "letter":
            source = source_of(paper, entry.number)
            with without_files():
                rendered = write_letter(OFFICE, source, language)
            assert rendered.faults == ()
            assert "None" not in rendered.text
            assert (TOKEN in rendered.html) == (entry.fact.to == "staff")
            for command in commands(rendered) if source.token else ():
                if not command.mail:
                    press(paper, source, command)
