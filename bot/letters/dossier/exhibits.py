"""The stored files behind an entry: their form as it came, or a study as others may read it."""

from collections.abc import Callable, Iterator

from bot.letters import annex
from bot.letters.dossier.folder import Folder
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Case, Entry, facts
from bot.study.results import Screening, Study

Load = Callable[[str], bytes]


def file_exhibits(
    renderer: Renderer, folder: Folder, case: Case, entry: Entry, load: Load
) -> list[str]:
    match fact := entry.fact:
        # Staff's own workbook may hold more than the form, so it is never among them.
        case facts.FormReceived() if case.is_incoming and not fact.is_transcript:
            number = next(version.number for version in case.versions if version.received is fact)
            files = ((f"v{number}-{f.name}", load(f.sha256)) for f in fact.submission.files)
            return [folder.add(renderer.say("dossier.folders.forms"), *file) for file in files]
        case facts.Studied():
            directory = renderer.say("dossier.folders.studies")
            return [
                folder.add(directory, *file) for file in _studies(renderer, case, entry, fact, load)
            ]
    return []


def _studies(
    renderer: Renderer, case: Case, entry: Entry, studied: facts.Studied, load: Load
) -> Iterator[tuple[str, bytes]]:
    for name, result, section in _results(renderer, studied, load):
        stem = f"v{studied.version}-{renderer.say(f'dossier.files.{name}')}"
        page = renderer.render("dossier-study.html", ref=case.ref, entry=entry, section=section)
        yield f"{stem}.pdf", renderer.pdf(page)
        yield f"{stem}.geojson", annex.geojson(result, renderer.language).encode()


def _results(
    renderer: Renderer, studied: facts.Studied, load: Load
) -> Iterator[tuple[str, Study | Screening, str]]:
    if studied.screening:
        screening = Screening.model_validate_json(load(studied.screening))
        yield (
            "screening",
            screening,
            annex.screening_html(screening, renderer.language, renderer.overrides),
        )
    if studied.report:
        # The margins that pass tell of stations that are not in conflict.
        study = Study.model_validate_json(load(studied.report)).model_copy(update={"passes": ()})
        yield "study", study, annex.annex_html(study, renderer.language, renderer.overrides)
