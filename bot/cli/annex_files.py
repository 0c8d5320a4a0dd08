"""Write a study for an engineer to look at."""

from pathlib import Path

from bot import letters
from bot.cli.common import write_file
from bot.letters import annex
from bot.letters.contents import Office
from bot.study import Screening, Study
from config.countries import Language
from config.model import UserError


def read_language(office: Office, language: str | None) -> Language:
    match language:
        case None:
            return office.settings.desk.language
        case "es" | "pt":
            return language
    raise UserError(f"“{language}” is not one of: es, pt.")


def write_annex(office: Office, result: Study | Screening, language: str | None, out: Path) -> None:
    chosen = read_language(office, language)
    write_file(out / "study.pdf", letters.write_annex(office, result, chosen))
    write_file(out / "study.geojson", annex.geojson(result, chosen).encode())
    write_file(out / "study.kml", annex.kml(result, chosen).encode())
