"""The chronology's lines: what happened by date, each with the files that show it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from bot.letters.dossier.disclosure import Disclosure
from bot.letters.dossier.mails import ConsideredMail, FiledMail
from bot.letters.parts.timeline import shorten, state_entry
from bot.procedure import Case, Entry, facts
from bot.procedure.terms import Account, Touch

_MOST_QUOTED = 1200  # characters; the mail has the rest


@dataclass
class Line:
    on: date
    numbers: list[int] = field(default_factory=list)  # none for a mail that brought nothing about
    text: str = ""
    clause: str | None = None
    words: str = ""
    is_by_staff: bool = False
    proof: str = ""
    voided_by: int | None = None
    exhibits: Sequence[str] = ()
    mails: list[FiledMail] = field(default_factory=list)
    set_aside: list["SetAside"] = field(default_factory=list)


@dataclass(frozen=True)
class SetAside:
    """A mail that touched a consultation, and why its period lapsed all the same."""

    mail: ConsideredMail
    touch: Touch
    account: Account


def chronology(
    case: Case,
    disclosure: Disclosure,
    exhibits: Mapping[int, Sequence[str]],
    mails: Sequence[FiledMail],
    language: str,
    considered: Mapping[int, ConsideredMail],
) -> list[Line]:
    lines = {e.number: _line(e, case, disclosure, language) for e in disclosure.entries}
    for number, paths in exhibits.items():
        lines[number].exhibits = paths
    for entry in disclosure.entries:
        if isinstance(entry.fact, facts.SilenceProved):
            lines[entry.number].set_aside = _set_aside(entry.fact, considered)
    _mark_corrections(lines, disclosure.entries)
    _say_once(lines, disclosure.entries)
    _join_sendings(lines, disclosure.entries)
    unplaced = list(_place_mails(lines, disclosure.entries, mails))
    distinct = (line for number, line in lines.items() if number == line.numbers[-1])
    return sorted([*distinct, *unplaced], key=lambda line: line.on)


def _line(entry: Entry, case: Case, disclosure: Disclosure, language: str) -> Line:
    return Line(
        on=entry.on,
        numbers=[entry.number],
        text=state_entry(entry, case, language),
        clause=entry.clause,
        words=shorten(disclosure.words(entry), _MOST_QUOTED),
        # Of what others said, the reader must know when only our word shows it.
        is_by_staff=isinstance(entry.fact, facts.Heard) and disclosure.is_by_staff(entry),
        proof=shorten(disclosure.proof(entry), _MOST_QUOTED),
    )


def _set_aside(proof: facts.SilenceProved, mails: Mapping[int, ConsideredMail]) -> list[SetAside]:
    groups = {number: group for group in proof.mails for number in group.ids}
    numbers = sorted(groups.keys() & mails.keys())
    return [SetAside(mails[n], groups[n].touch, groups[n].account) for n in numbers]


def _mark_corrections(lines: dict[int, Line], entries: Sequence[Entry]) -> None:
    for entry in entries:
        if isinstance(entry.fact, facts.Corrected):
            for number in lines.keys() & entry.fact.voids:
                lines[number].voided_by = entry.number


def _say_once(lines: dict[int, Line], entries: Sequence[Entry]) -> None:
    """Blank the words and the proof that an earlier entry of the same decision has shown."""
    said: set[tuple[int, str]] = set()
    for entry in entries:
        line = lines[entry.number]
        texts = [(entry.decision, line.words), (entry.decision, line.proof)]
        line.words, line.proof = ("" if key in said else key[1] for key in texts)
        said.update(texts)


def _join_sendings(lines: dict[int, Line], entries: Sequence[Entry]) -> None:
    """Join a letter's line to that of its sending, if it left on the day that it was written."""
    for entry in entries:
        if isinstance(entry.fact, facts.LetterSent):
            written, sent = lines[entry.fact.entry], lines[entry.number]
            is_first = written.numbers == [entry.fact.entry]
            if is_first and written.on == sent.on and not (written.voided_by or sent.voided_by):
                sent.numbers.insert(0, entry.fact.entry)
                lines[entry.fact.entry] = sent


def _place_mails(
    lines: dict[int, Line], entries: Sequence[Entry], mails: Sequence[FiledMail]
) -> Iterator[Line]:
    """Attach each mail to a line, and yield a new line for any that has none.

    A mail goes beside its sending, or the first thing that it brought about.
    """
    sendings = {
        (entry.fact.entry, entry.on): entry.number
        for entry in entries
        if isinstance(entry.fact, (facts.LetterSent, facts.LetterRepeated))
    }
    for mail in mails:
        day = mail.moment.date()
        numbers = lines.keys() & {sendings.get((number, day), number) for number in mail.entries}
        if numbers:
            # The first entry only opens the case.
            lines[min(numbers - {entries[0].number} or numbers)].mails.append(mail)
        else:
            yield Line(day, mails=[mail])
