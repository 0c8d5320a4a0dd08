"""A case's letters to other operators and to our administration: what each one carries."""

from collections.abc import Callable
from dataclasses import replace

from bot.letters import enclosures
from bot.letters.buttons import Button, keyword_button
from bot.letters.contents import Enclosure, Rendered
from bot.letters.formal import Formal, Heading, render_formal
from bot.letters.matter import Matter
from bot.procedure.terms import Audience, Kind, Topic, Word


def render_outside(matter: Matter) -> Rendered:
    pen, kind, heading = matter.pen, matter.letter.kind, _heading(matter)
    files = _FILES.get(kind, _long_list)(matter)
    files += [
        enclosures.as_given(f.name, matter.source.load(f.sha256)) for f in matter.letter.files
    ]
    formal = Formal(
        heading=heading,
        kind=kind,
        names={**matter.names, "files": files},
        files=files,
        answers=_answers(matter, heading),
    )
    if kind in _ANNEXES:
        with pen.doing_without("the annexes"):
            return render_formal(pen, replace(formal, annexes=_ANNEXES[kind](matter)))
    return render_formal(pen, formal)


def _heading(matter: Matter) -> Heading:
    letter, consultation = matter.letter, matter.consultation
    addressed = consultation if letter.to is Audience.OPERATOR else None
    is_urgent = matter.version.is_complaint and letter.kind in (Kind.REQUEST, Kind.REITERATION)
    return Heading(
        number=matter.source.number or matter.case.ref,
        issued_on=matter.issued_on,
        title=matter.pen.say("letters.title", letter=letter, is_urgent=is_urgent),
        addressee=addressed.operator if addressed else None,
        ref=matter.case.ref,
        their_ref=addressed.their_ref if addressed else None,
        stations=matter.stations,
        clause=matter.clause,
        rulebook=matter.case.rules.name,
        is_urgent=is_urgent,
    )


def _answers(matter: Matter, heading: Heading) -> list[Button]:
    # The subject is how their answer finds its case, and the letter that it answers.
    subject = f"Re: [{heading.ref}] {heading.title} ({heading.number})"
    words = _ANSWERS.get(matter.letter.kind, ())
    return [keyword_button(matter.pen, word, subject) for word in words]


def _our_form(matter: Matter) -> list[Enclosure]:
    pen, sectors = matter.pen, matter.stations.sectors
    files = [enclosures.workbook(pen, "form", matter.case.ref, sectors)]
    with pen.doing_without("the antenna patterns"):
        stored = enclosures.stored_files(matter.version.submission, matter.source.load)
        files += enclosures.antenna_patterns(stored, sectors)
    return files


def form_to_mend(matter: Matter) -> list[Enclosure]:
    submission = matter.version.submission
    return enclosures.to_mend(
        matter.pen, submission.form, lambda: enclosures.stored_files(submission, matter.source.load)
    )


def _with_acknowledgement(matter: Matter) -> list[Enclosure]:
    is_picture = matter.version.submission.is_picture
    return [enclosures.blank_form(matter.pen)] if is_picture else _long_list(matter)


def _list(matter: Matter) -> list[Enclosure]:
    return [enclosures.workbook(matter.pen, "stations", matter.case.ref, matter.stations.sectors)]


def _long_list(matter: Matter) -> list[Enclosure]:
    """The whole list, for a letter whose table of stations is cut short."""
    is_listed = matter.letter.to is Audience.ADMINISTRATION or _shows_values(matter)
    return _list(matter) if is_listed and matter.stations.omitted else []


def _shows_values(matter: Matter) -> bool:
    letter = matter.letter
    return letter.kind is Kind.ACKNOWLEDGEMENT and letter.topic is not Topic.REPEATED


def _table(matter: Matter, title: str = "stations") -> list[str]:
    return [matter.stations.table(title)] if matter.stations else []


def _understood(matter: Matter) -> list[str]:
    return _table(matter, "understood") if _shows_values(matter) else []


def _first_and_final(matter: Matter) -> list[str]:
    """4.5.1 asks for the first project as well as the solution."""
    first = matter.first_project
    if not first:
        return _table(matter)
    return [matter.stations_of(first).table("first"), *_table(matter, "final")]


def _study(matter: Matter) -> list[str]:
    return matter.studies.annexes()


_FILES: dict[Kind, Callable[[Matter], list[Enclosure]]] = {
    Kind.REQUEST: _our_form,
    Kind.REITERATION: _our_form,
    Kind.CHANGE_NOTICE: _our_form,
    Kind.ACKNOWLEDGEMENT: _with_acknowledgement,
    Kind.RETURN: form_to_mend,
    Kind.REFERRAL: _list,
}
_ANNEXES: dict[Kind, Callable[[Matter], list[str]]] = {
    Kind.REQUEST: _table,
    Kind.REITERATION: _table,
    Kind.CHANGE_NOTICE: _table,
    Kind.ACKNOWLEDGEMENT: _understood,
    Kind.AGREEMENT: _table,
    Kind.OPPOSITION: _study,
    Kind.START_NOTICE: lambda matter: [] if matter.stations.are_few else _table(matter),
    Kind.REFERRAL: _table,
    Kind.SILENCE_NOTICE: _table,
    Kind.DISPUTE_NOTICE: _table,
    Kind.INTERVENTION_REQUEST: lambda matter: _table(matter) + _study(matter),
    Kind.MEDIATION_LAPSED: _table,
    Kind.RESULT_NOTICE: _first_and_final,
}
_EVERY_ANSWER = (Word.ACKNOWLEDGEMENT, Word.AGREEMENT, Word.OPPOSITION, Word.RETURN)
_ANSWERS = {
    Kind.REQUEST: _EVERY_ANSWER,
    Kind.REITERATION: _EVERY_ANSWER,
    Kind.CHANGE_NOTICE: (Word.ACKNOWLEDGEMENT,),
    Kind.REMINDER: (Word.AGREEMENT, Word.OPPOSITION),
}
