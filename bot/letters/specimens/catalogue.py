"""Every specimen by its name: KIND, or KIND:TOPIC."""

from collections.abc import Callable
from dataclasses import astuple
from functools import partial
from typing import get_args

from bot import letters
from bot.letters import ratification
from bot.letters.contents import CaseLetter, HeldMail, Office, Rendered
from bot.letters.housekeeping import DeskTopic
from bot.letters.specimens.cast import START, Cast
from bot.letters.specimens.play import TOKEN
from bot.letters.specimens.stories import stories
from bot.procedure import Refused, Verb, summarise
from bot.procedure.holding import HeldForm, Hold
from bot.procedure.terms import Audience, Kind
from config.countries import Country, Language
from config.rulebook import default_rulebook

# Writes it in a language, or with None, in the one that its reader would get.
Specimen = Callable[[Language | None], Rendered]

_SPEAKS: dict[Language, Country] = {"es": Country.ARGENTINA, "pt": Country.BRAZIL}


def specimens(office: Office) -> dict[str, Specimen]:
    sources = case_letters(office)
    found: dict[str, Specimen] = {
        name: partial(letters.write_letter, office, source) for name, source in sources.items()
    }
    sectors = Cast.of(office).sectors(is_ours=True)
    found[ratification.KIND] = partial(
        letters.write_ratification_request, office, sectors, f"0001/{START.year}", START
    )
    for name, write in _mails(office, sources).items():
        found[name] = partial(_in_desk_language, write, office)
    return found


def case_letters(office: Office) -> dict[str, CaseLetter]:
    """The first of each name that the stories bring about, in the order of the kinds."""
    found: dict[str, CaseLetter] = {}
    for play in stories(office):
        for source in play.letters:
            found.setdefault(_name(source), source)
    kinds = list(Kind)
    order = sorted(found, key=lambda name: (kinds.index(Kind(name.partition(":")[0])), name))
    return {name: found[name] for name in order}


def _name(source: CaseLetter) -> str:
    letter = source.case.postings[source.entry].letter
    topic: str | None = letter.topic
    if letter.kind is Kind.RETURN and letter.to is Audience.STAFF:
        topic = "staff"
    elif letter.kind is Kind.REQUEST and source.case.standing.is_complaint:
        topic = "complaint"
    return f"{letter.kind}:{topic}" if topic else letter.kind


def _mails(
    office: Office, sources: dict[str, CaseLetter]
) -> dict[str, Callable[[Office], Rendered]]:
    cast, case = Cast.of(office), sources["staff-decision:verdict"].case
    them, form = cast.them, cast.form(is_ours=False).form
    days = astuple(HeldForm.received(START, default_rulebook()))
    held = HeldMail(
        1,
        them.email[0],
        form.sectors[0].locality,
        START,
        Hold.UNVERIFIED,
        TOKEN,
        True,
        them.name,
        *days,
    )
    return {
        "help": lambda desk: letters.write_help(desk, _language(desk)),
        "status": lambda desk: letters.write_status(
            desk, _language(desk), them.name, [summarise(case)], START
        ),
        "status:staff": lambda desk: letters.write_status(
            desk, _language(desk), None, [summarise(case)], START
        ),
        "verification": lambda desk: letters.write_verification(desk, _language(desk), form, []),
        "held-mail": lambda desk: letters.write_held_mail(desk, [held], is_reminder=False),
        "command-result": lambda desk: letters.write_command_result(
            desk, case.ref, Verb.AGREE, None
        ),
        "command-result:refused": lambda desk: letters.write_command_result(
            desk, case.ref, Verb.AGREE, Refused("form-changed")
        ),
        **{
            f"desk-alert:{topic}": partial(letters.write_desk_alert, topic=topic, detail="[…]")
            for topic in get_args(DeskTopic)
        },
    }


def _language(office: Office) -> Language:
    return office.settings.desk.language


def _in_desk_language(
    write: Callable[[Office], Rendered], office: Office, language: Language | None
) -> Rendered:
    """These are in the desk's own language, so another language takes another country's desk."""
    if language in (None, _language(office)):
        return write(office)
    desk = office.settings.desk.model_copy(update={"country": _SPEAKS[language or "es"]})
    return write(Office(office.settings.model_copy(update={"desk": desk}), office.folder))
