"""The one letter that belongs to no case: coordinations agreed but never ratified (4.7.1.2)."""

from collections.abc import Sequence
from datetime import date

from bot.letters.contents import Office, Rendered
from bot.letters.parts.stations import Stations
from bot.letters.rendering import enclosures
from bot.letters.rendering.numbered_letter import Heading, NumberedLetter, render_numbered
from bot.letters.rendering.renderer import Renderer, write
from config.rulebook import default_rulebook
from forms.sector import Sector

KIND = "ratification-request"


def write_ratification_request(
    office: Office, sectors: Sequence[Sector], number: str, today: date
) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        rules = default_rulebook()
        stations = Stations(renderer, sectors, rules)
        heading = Heading(
            number=number,
            issued_on=today,
            title=renderer.say(f"terms.kinds.{KIND}"),
            addressee=None,
            stations=stations,
            clause="4.7.1.2",
            rulebook=rules.name,
        )
        numbered = NumberedLetter(
            heading=heading,
            kind=KIND,
            names={"stations": stations},
            annexes=[stations.table("stations")],
            files=[enclosures.workbook(renderer, "stations", number, sectors)],
        )
        return render_numbered(renderer, numbered)

    return write(office, office.settings.desk.language, compose)
