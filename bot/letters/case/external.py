"""A case's letters to other operators and to our administration: what each one carries."""

from collections.abc import Callable
from dataclasses import replace

from bot.letters.case.context import LetterContext
from bot.letters.contents import Enclosure, Office, Rendered
from bot.letters.parts.buttons import Button, keyword_button
from bot.letters.rendering import enclosures
from bot.letters.rendering.numbered_letter import Heading, NumberedLetter, render_numbered
from bot.procedure import Case
from bot.procedure.facts import Letter
from bot.procedure.terms import Audience, Kind, Topic, Word
from config.countries import Language


def render_external(context: LetterContext) -> Rendered:
    renderer, kind, heading = context.renderer, context.letter.kind, _heading(context)
    files = _FILES.get(kind, _long_list)(context)
    given = [(file.name, context.source.load(file.sha256)) for file in context.letter.files]
    files += [enclosures.as_given(*file) for file in (*given, *context.source.their_letter)]
    numbered = NumberedLetter(
        heading=heading,
        kind=template_of(context),
        names={**context.names, "files": files},
        files=files,
        answers=_answers(context, heading),
        last_words=renderer.say("letters.late", **context.names) if context.is_late else "",
    )
    if kind in _ANNEXES:
        with renderer.doing_without("the annexes"):
            return render_numbered(renderer, replace(numbered, annexes=_ANNEXES[kind](context)))
    return render_numbered(renderer, numbered)


def template_of(context: LetterContext) -> str:
    """Return the name of a letter's text.

    A partial answer has its own, so that a desk's own text for a whole one never stands in.
    """
    letter = context.letter
    is_partial = context.agreed if letter.kind is Kind.OPPOSITION else letter.topic is Topic.PARTIAL
    return f"partial-{letter.kind}" if is_partial else letter.kind


def reader_language(office: Office, case: Case, letter: Letter) -> Language:
    if letter.to is Audience.OPERATOR:
        return case.consultations[letter.party or ""].operator.country.language
    return office.settings.desk.language


def _heading(context: LetterContext) -> Heading:
    letter, consultation = context.letter, context.consultation
    addressed = consultation if letter.to is Audience.OPERATOR else None
    is_urgent = context.version.is_complaint and letter.kind in (Kind.REQUEST, Kind.REITERATION)
    return Heading(
        number=context.source.number or context.case.ref,
        issued_on=context.issued_on,
        title=_title(context, is_urgent=is_urgent),
        addressee=addressed.operator if addressed else None,
        ref=context.case.ref,
        their_ref=addressed.their_ref if addressed else context.source.file_number,
        stations=context.stations,
        clause="4.4.12" if letter.topic is Topic.LATE else context.clause,
        rulebook=context.case.rules.name,
        is_urgent=is_urgent,
    )


def _title(context: LetterContext, *, is_urgent: bool) -> str:
    say, letter, name = context.renderer.say, context.letter, template_of(context)
    if name != letter.kind:
        return say(f"terms.kinds.{name}")
    return say("letters.title", letter=letter, is_urgent=is_urgent)


def _answers(context: LetterContext, heading: Heading) -> list[Button]:
    # The subject is how their answer finds its case, and the letter that it answers.
    subject = f"Re: [{heading.ref}] {heading.title} ({heading.number})"
    words = _ANSWERS.get(context.letter.kind, ())
    return [keyword_button(context.renderer, word, subject) for word in words]


def _our_form(context: LetterContext) -> list[Enclosure]:
    renderer, sectors = context.renderer, context.stations.sectors
    files = [enclosures.workbook(renderer, "form", context.case.ref, sectors)]
    with renderer.doing_without("the antenna patterns"):
        stored = enclosures.stored_files(context.version.submission, context.source.load)
        files += enclosures.antenna_patterns(stored, sectors)
    return files


def form_to_mend(context: LetterContext) -> list[Enclosure]:
    submission = context.version.submission
    return enclosures.to_mend(
        context.renderer,
        submission.form,
        lambda: enclosures.stored_files(submission, context.source.load),
    )


def _with_acknowledgement(context: LetterContext) -> list[Enclosure]:
    is_picture = context.version.submission.is_picture
    return [enclosures.blank_form(context.renderer)] if is_picture else _long_list(context)


def _our_proposal(context: LetterContext) -> list[Enclosure]:
    with context.renderer.doing_without("the proposed form"):
        if sectors := context.our_proposal:
            file = enclosures.workbook(context.renderer, "proposal", context.case.ref, sectors)
            return [replace(file, is_given=True)]
    return []


def _list(context: LetterContext) -> list[Enclosure]:
    return [
        enclosures.workbook(
            context.renderer, "stations", context.case.ref, context.stations.sectors
        )
    ]


def _long_list(context: LetterContext) -> list[Enclosure]:
    """The whole list, for a letter whose table of stations is cut short."""
    is_listed = context.letter.to is Audience.ADMINISTRATION or _shows_values(context)
    return _list(context) if is_listed and context.stations.omitted else []


def _shows_values(context: LetterContext) -> bool:
    letter = context.letter
    return letter.kind is Kind.ACKNOWLEDGEMENT and letter.topic is not Topic.REPEATED


def _table(context: LetterContext, title: str = "stations") -> list[str]:
    return [context.stations.table(title)] if context.stations else []


def _understood(context: LetterContext) -> list[str]:
    return _table(context, "understood") if _shows_values(context) else []


def _first_and_final(context: LetterContext) -> list[str]:
    """Return the tables of the first project and of the solution. 4.5.1 asks for both."""
    first = context.first_project
    if not (first and context.stations_of(first)):
        return _table(context)
    return [context.stations_of(first).table("first"), *_table(context, "final")]


def _study(context: LetterContext) -> list[str]:
    return context.studies.annexes() if context.findings.summary else []


def _agreed_and_study(context: LetterContext) -> list[str]:
    agreed = context.agreed_stations
    return ([agreed.table("agreed")] if agreed else []) + _study(context)


_FILES: dict[Kind, Callable[[LetterContext], list[Enclosure]]] = {
    Kind.REQUEST: _our_form,
    Kind.REITERATION: _our_form,
    Kind.CHANGE_NOTICE: _our_form,
    Kind.ACKNOWLEDGEMENT: _with_acknowledgement,
    Kind.RETURN: form_to_mend,
    Kind.OPPOSITION: _our_proposal,
    Kind.REFERRAL: _list,
}
_ANNEXES: dict[Kind, Callable[[LetterContext], list[str]]] = {
    Kind.REQUEST: _table,
    Kind.REITERATION: _table,
    Kind.CHANGE_NOTICE: _table,
    Kind.ACKNOWLEDGEMENT: _understood,
    Kind.AGREEMENT: _table,
    Kind.OPPOSITION: _agreed_and_study,
    Kind.START_NOTICE: lambda context: [] if context.stations.are_few else _table(context),
    Kind.REFERRAL: _table,
    Kind.SILENCE_NOTICE: _table,
    Kind.DISPUTE_NOTICE: _table,
    Kind.INTERVENTION_REQUEST: lambda context: _table(context) + _study(context),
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
