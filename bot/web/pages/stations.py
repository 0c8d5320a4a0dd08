"""The register: as a map and a table, its imports, and its audit."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, HTTPException, Response

from bot.app.commands.importing import ImportStations
from bot.app.commands.register import RequestRatification
from bot.app.views.audit import audit_files, audit_register
from bot.app.views.register import register_workbook, station_list
from bot.letters.register.audit_files import by_site
from bot.letters.register.import_report import describe_result, write_import_report
from bot.mail.text import folded
from bot.procedure.register import Status
from bot.procedure.submission import station_name
from bot.web.actions import Action, act, ask
from bot.web.fields import Field
from bot.web.maps import Mark, sites_map
from bot.web.pages.cases import zipped
from bot.web.pages.jobs import result_of
from bot.web.paging import page_of
from bot.web.site import Job
from bot.web.visit import Staff, Visit, download, go_to
from forms.registers.column_map import read_column_map

router = APIRouter(prefix="/stations")

Progress = Callable[[float], None]


@router.get("")
def stations(visit: Staff, foreign: bool = False, q: str = "") -> Response:
    with visit.reading() as work:
        held, words = station_list(work, ours=not foreign), folded(q).split()
    names = (
        folded(f"{e.holder or ''} {e.sector.locality} {e.sector.name}") if words else ""
        for e in held
    )
    found = [each for each, name in zip(held, names, strict=True) if all(w in name for w in words)]
    marks = [
        Mark(e.status, station_name(e.sector), e.sector.lon_deg, e.sector.lat_deg) for e in found
    ]
    return visit.page(
        "stations",
        found=page_of(visit, found),
        map=sites_map(marks),
        foreign=foreign,
        q=q,
        station_name=station_name,
    )


@router.get("/export.xlsx")
def export(visit: Staff, foreign: bool = False) -> Response:
    with visit.reading() as work:
        content = register_workbook(work, ours=not foreign)
    return download(f"{visit.say('letters.files.stations')}.xlsx", content, is_ours=True)


@router.api_route("/import", methods=["GET", "POST"])
def import_(visit: Staff) -> Response:
    statuses = {each: visit.say(f"console.legend.{each}") for each in reversed(Status)}
    fields = [
        Field("files", "files", is_required=True, label="tables"),
        Field("status", "one", choices=statuses),
        Field("our_names", "list"),
        Field("columns", "files"),
        Field("is_partial", "tick"),
        Field("removes_vanished", "tick"),
    ]

    def try_it(values: dict[str, Any]) -> Response:
        columns = read_column_map(*values.pop("columns")[0]) if "columns" in values else None
        return _import(visit, ImportStations(**values, columns=columns, is_dry_run=True))

    return ask(visit, Action("import", "/stations", fields, may_write=False), try_it)


@router.post("/import/{key}")
def confirm_import(visit: Staff, key: str) -> Response:
    command = result_of(visit, key).get("command")
    if not isinstance(command, ImportStations):
        raise HTTPException(404)
    return _import(visit, replace(command, is_dry_run=False))


@router.post("/audit")
def audit(visit: Staff) -> Response:
    def work(progress: Progress) -> dict[str, Any]:
        found = audit_register(visit.desk, progress)
        files = audit_files(visit.desk, found)
        forms = [(name.partition("/")[2], content) for name, content in files if "/" in name]
        packed = [(f"{visit.say('register.audit.forms')}.zip", zipped(forms))] * bool(forms)
        marks = [
            Mark(
                first.standing,
                first.site,
                first.assignment.sector.lon_deg,
                first.assignment.sector.lat_deg,
            )
            for first, *_ in reversed(by_site([*found.sectors, *found.foreign]))
        ]
        return {
            "audit": found,
            "lacking": by_site(found.having("lacking")),
            "map": sites_map(marks),
            "files": [*(file for file in files if "/" not in file[0]), *packed],
        }

    return go_to(f"/jobs/{visit.site.start(visit.user, Job('audit', 'audit'), work)}")


@router.api_route("/ratify", methods=["GET", "POST"])
def ratify(visit: Staff) -> Response:
    return act(visit, Action("ratify", "/stations"), lambda _: RequestRatification())


def _import(visit: Visit, command: ImportStations) -> Response:
    def work(progress: Progress) -> dict[str, Any]:
        report = replace(command, progress=progress).run(visit.desk, visit.actor)
        name = f"{visit.say('console.import.file')}.xlsx"
        return {
            "command": command,
            "report": report,
            "results": [
                (describe_result(r, visit.language), n) for r, n in report.counts.most_common()
            ],
            "files": [(name, write_import_report(report, visit.language))],
        }

    return go_to(f"/jobs/{visit.site.start(visit.user, Job('import', 'imported'), work)}")
