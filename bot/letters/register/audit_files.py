"""Write an audit as a workbook, KML, a PDF, and a form for each group of sites."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import forms
from bot.letters import annex
from bot.letters.annex.pages import inline_png
from bot.letters.contents import Office
from bot.letters.register.audit import Audit, AuditedSector
from bot.letters.rendering.renderer import Renderer, write
from forms.form import File
from forms.sector import Action
from forms.writing.tables import write_draft

_MOST_ROWS = 40
_COLUMNS = ("operator", "locality", "site", "azimuth", "system", "band", "lat", "lon", "standing")
_FINDINGS = ("countries", "level", "case", "conflicts", "worst", "guessed")


def write_audit(office: Office, audit: Audit, load: Callable[[str], bytes]) -> list[File]:
    """Return each file under its path. `load` gives an antenna pattern by its SHA-256."""

    def compose(renderer: Renderer) -> list[File]:
        name = renderer.say("register.audit.file")
        return [
            (f"{name}.pdf", _pdf(renderer, audit)),
            (f"{name}.xlsx", _workbook(renderer, audit)),
            (
                f"{name}.kml",
                renderer.render(
                    "audit.kml", sites=by_site([*audit.sectors, *audit.foreign])
                ).encode(),
            ),
            *dict(_forms(renderer, audit, load)).items(),
        ]

    return write(office, office.settings.desk.language, compose)


def by_site(sectors: Sequence[AuditedSector]) -> list[list[AuditedSector]]:
    """Group sectors by station. The one that most needs attention comes first in each."""
    order = ("lacking", "never-asked", "in-process", "coordinated", "not-needed")
    sites = defaultdict[tuple[object, ...], list[AuditedSector]](list)
    for each in sorted(sectors, key=lambda s: (order.index(s.standing), -(s.level_dbm or -999))):
        sector = each.assignment.sector
        sites[each.assignment.holder, each.site, sector.lat_deg, sector.lon_deg].append(each)
    return list(sites.values())


def _pdf(renderer: Renderer, audit: Audit) -> bytes:
    from bot.letters.register.audit_map import audit_maps

    maps = audit_maps(by_site([*audit.sectors, *audit.foreign]), renderer.language)
    page = renderer.render(
        "audit.html",
        audit=audit,
        maps=[inline_png(png) for png in maps],
        by_site=by_site,
        describe_conflict=annex.describe_conflict,
        most_rows=_MOST_ROWS,
    )
    return renderer.pdf(page)


def _workbook(renderer: Renderer, audit: Audit) -> bytes:
    say = renderer.say
    header = [say(f"register.column.{key}") for key in (*_COLUMNS, *_FINDINGS)]
    standings = {each.standing for each in (*audit.sectors, *audit.foreign)}
    words = {standing: say(f"register.standing.{standing}") for standing in standings}

    def row(each: AuditedSector) -> list[object]:
        sector, worst = each.assignment.sector, next(iter(each.conflicts), None)
        return [
            *(each.assignment.holder or sector.operator, sector.locality, each.site),
            *(
                sector.azimuth_deg,
                sector.technology,
                str(sector.band),
                sector.lat_deg,
                sector.lon_deg,
            ),
            words[each.standing],
            ", ".join(say(f"annex.country.{country}") for country in each.countries),
            *(each.level_dbm, each.assignment.case, len(each.conflicts)),
            worst and annex.describe_conflict(worst, renderer.language),
            " ".join(each.assignment.guessed),
        ]

    sheets = {"ours": audit.sectors, "foreign": audit.foreign}
    return forms.write_table(
        {say(f"register.audit.{key}"): (header, map(row, each)) for key, each in sheets.items()}
    )


def _forms(renderer: Renderer, audit: Audit, load: Callable[[str], bytes]) -> Iterator[File]:
    settings, folder = renderer.office.settings, renderer.say("register.audit.forms")
    for title, group in audit.requests.items():
        held = [each.assignment for each in group]
        sectors = [
            each.as_stated.model_copy(
                update={
                    "action": Action.ADD,
                    "filled_on": audit.day,
                    "operator": settings.desk.operator,
                    "contact": each.sector.contact or settings.letters.signer or "",
                    "email": settings.desk.address,
                }
            )
            for each in held
        ]
        form = write_draft(sectors, [each.guessed for each in held], renderer.language)
        yield f"{folder}/{_plain(title)[:60]}.xlsx", form
        for name, digest in {each.sector.pattern_file: each.pattern for each in held}.items():
            if name and digest:
                yield f"{folder}/{_plain(name)}", load(digest)


def _plain(name: str) -> str:
    return re.sub(r"[^\w.-]+", "-", name).strip(".-")
