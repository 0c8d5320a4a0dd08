"""Every specimen by its name: KIND, or KIND:TOPIC."""

from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from typing import get_args

from bot import letters
from bot.letters.contents import CaseLetter, Correspondence, ForReview, HeldMail, Office, Rendered
from bot.letters.direct import administration, ratification
from bot.letters.direct.staff_notices import DeskTopic
from bot.letters.rendering.renderer import OVERRIDES_FOLDER
from bot.letters.specimens.cast import START, Cast
from bot.letters.specimens.play import THEIR_REF, TOKEN, letter_number
from bot.letters.specimens.stories import WORDS, stories
from bot.procedure import Case, Refused, Verb, summarise
from bot.procedure.held_mail import HeldForm, Hold
from bot.procedure.terms import Audience, Kind, Topic
from config.countries import Country, Language
from config.rulebook import default_rulebook

# Writes it in a language, or with None, in the one that its reader would get.
Specimen = Callable[[Language | None], Rendered]

_SPEAKS: dict[Language, Country] = {"es": Country.ARGENTINA, "pt": Country.BRAZIL}


def specimens(office: Office) -> dict[str, Specimen]:
    sources, cast = case_letters(office), Cast.of(office)
    found: dict[str, Specimen] = {
        name: partial(letters.write_letter, office, source) for name, source in sources.items()
    }
    case = sources[Kind.ACKNOWLEDGEMENT].case
    mails = _answers(cast, case) | _to_our_own_side(office, case)
    return found | {name: partial(_in_language, write, office) for name, write in mails.items()}


def case_letters(office: Office) -> dict[str, CaseLetter]:
    """The first of each name that the stories bring about, in the order of the kinds."""
    found: dict[str, CaseLetter] = {}
    for play in stories(office):
        for source in play.letters:
            found.setdefault(_name(source), source)
    kinds = list(Kind)
    order = sorted(found, key=lambda name: (kinds.index(Kind(name.partition(":")[0])), name))
    return {name: found[name] for name in order}


def try_stationery(office: Office) -> list[str]:
    """What is wrong with a desk's logo or templates. Templates of its own call for every letter."""
    found = specimens(office)
    names = found if (office.folder / OVERRIDES_FOLDER).is_dir() else [Kind.ACKNOWLEDGEMENT]
    written = (found[name](language) for name in names for language in _SPEAKS)
    return list(dict.fromkeys(fault for letter in written for fault in letter.faults))


def _name(source: CaseLetter) -> str:
    letter = source.case.postings[source.entry].letter
    topic: str | None = letter.topic
    if letter.kind is Kind.RETURN and letter.to is Audience.STAFF:
        topic = "staff"
    elif letter.kind is Kind.OPPOSITION and source.case.requester.agreed:
        topic = Topic.PARTIAL
    elif letter.kind is Kind.RECTIFICATION and letter.to is Audience.ADMINISTRATION:
        topic = letter.to
    elif letter.kind is Kind.STAFF_CONFIRMATION and source.case.drafts[letter.about or 0].rectifies:
        topic = Kind.RECTIFICATION
    elif letter.kind is Kind.REQUEST and source.case.standing.is_complaint:
        topic = "complaint"
    return f"{letter.kind}:{topic}" if topic else letter.kind


def _answers(cast: Cast, case: Case) -> dict[str, Callable[[Office], Rendered]]:
    def answer(write: Callable[..., Rendered], *arguments: object) -> Callable[[Office], Rendered]:
        return lambda office: write(office, office.settings.desk.language, *arguments)

    return {
        "help": answer(letters.write_help),
        "help:staff": answer(partial(letters.write_help, is_for_staff=True)),
        "status:administration": partial(
            letters.write_administration_status, summaries=[summarise(case)], today=START
        ),
        "status": answer(letters.write_status, cast.them.name, [summarise(case)], START),
        "status:staff": answer(letters.write_status, None, [summarise(case)], START),
        "verification": answer(letters.write_verification, case.standing.submission.form, []),
    }


def _to_our_own_side(office: Office, case: Case) -> dict[str, Callable[[Office], Rendered]]:
    cast = Cast.of(office)
    them, days = cast.them, HeldForm.received(START, default_rulebook())
    held = HeldMail(
        1, them.email[0], WORDS, START, Hold.UNVERIFIED, TOKEN, True, them.name, **asdict(days)
    )
    waiting = ForReview(1, f"[{case.ref}] {WORDS}", them.email, days.acknowledge_by, TOKEN, None)
    sender = office.settings.administration.email[0]
    official = Correspondence(1, sender, WORDS, START, TOKEN, case.ref, THEIR_REF, None)
    result = partial(letters.write_command_result, ref=case.ref, verb=Verb.AGREE)
    return {
        ratification.KIND: partial(
            letters.write_ratification_request,
            sectors=cast.sectors(is_ours=True),
            number=letter_number(office, 1),
            today=START,
        ),
        "administration-mail": partial(
            letters.write_administration_mail,
            mail=official,
            text=WORDS,
            raw=None,
            is_reminder=False,
        ),
        administration.KIND: partial(
            letters.write_answer,
            mail=official,
            words=WORDS,
            files=(),
            sectors=case.standing.sectors,
            number=letter_number(office, 1),
            today=START,
        ),
        "held-mail": partial(letters.write_held_mail, held=[held], is_reminder=False),
        "review": partial(letters.write_review, waiting=[waiting]),
        "command-result": partial(result, refusal=None),
        "command-result:refused": partial(result, refusal=Refused("form-changed")),
    } | {
        f"desk-alert:{topic}": partial(letters.write_desk_alert, topic=topic, detail=WORDS)
        for topic in get_args(DeskTopic)
    }


def _in_language(
    write: Callable[[Office], Rendered], office: Office, language: Language | None
) -> Rendered:
    """Write in `language` a specimen that follows the desk's own language.

    Another language takes a desk of another country.
    """
    desk = office.settings.desk
    if language and language != desk.language:
        desk = desk.model_copy(update={"country": _SPEAKS[language]})
    return write(replace(office, settings=office.settings.model_copy(update={"desk": desk})))
