"""Putting the dossier together."""

from collections.abc import Mapping, Sequence
from datetime import date

from bot.letters.contents import Office
from bot.letters.dossier.chronology import chronology
from bot.letters.dossier.disclosure import Disclosure
from bot.letters.dossier.exhibits import Load, file_exhibits
from bot.letters.dossier.folder import MANIFEST, Folder
from bot.letters.dossier.mails import ConsideredMail, ExchangedMail, file_mails
from bot.letters.rendering.renderer import Renderer, write
from bot.procedure import Entry, replay, summarise
from bot.procedure.submission import station_name
from config.countries import Language


def write_dossier(
    office: Office,
    history: Sequence[Entry],
    mails: Sequence[ExchangedMail],
    load: Load,
    today: date,
    language: Language | None = None,
    considered: Mapping[int, ConsideredMail] | None = None,
) -> dict[str, bytes]:
    """Each file by its relative path. What `load` raises passes through: none may be missing."""
    case = replay(history)
    disclosure = Disclosure(history, case, mails, office.settings.desk.staff)
    sectors = [sector for version in disclosure.versions for sector in version.sectors]

    def compose(renderer: Renderer) -> dict[str, bytes]:
        folder = Folder()
        exhibits = {
            e.number: file_exhibits(renderer, folder, case, e, load) for e in disclosure.entries
        }
        filed = list(file_mails(renderer, folder, case, mails))
        page = renderer.render(
            "dossier.html",
            case=case,
            summary=summarise(case),
            sectors=sectors,
            stations=[station_name(sector) for sector in sectors],
            lines=chronology(
                case, disclosure, exhibits, filed, renderer.language, considered or {}
            ),
            checksums=folder.checksums,
            manifest=MANIFEST,
            today=today,
        )
        folder.add("", f"{renderer.say('dossier.files.chronology')}.pdf", renderer.pdf(page))
        return folder.sealed()

    return write(office, language or office.settings.desk.language, compose)
