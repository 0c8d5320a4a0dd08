"""The one letter that belongs to no case: coordinations agreed but never ratified (4.7.1.2)."""

from collections.abc import Sequence
from datetime import date

from bot.letters import enclosures
from bot.letters.contents import Office, Rendered
from bot.letters.formal import Formal, Heading, render_formal
from bot.letters.pen import Pen, write
from bot.letters.stations import Stations
from config.rulebook import default_rulebook
from forms.sector import Sector

KIND = "ratification-request"


def write_ratification_request(
    office: Office, sectors: Sequence[Sector], number: str, today: date
) -> Rendered:
    def compose(pen: Pen) -> Rendered:
        rules = default_rulebook()
        stations = Stations(pen, sectors, rules)
        heading = Heading(
            number=number,
            issued_on=today,
            title=pen.say(f"terms.kinds.{KIND}"),
            addressee=None,
            stations=stations,
            clause="4.7.1.2",
            rulebook=rules.name,
        )
        formal = Formal(
            heading=heading,
            kind=KIND,
            names={"stations": stations},
            annexes=[stations.table("stations")],
            files=[enclosures.workbook(pen, "stations", number, sectors)],
        )
        return render_formal(pen, formal)

    return write(office, office.settings.desk.language, compose)
