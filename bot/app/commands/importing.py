"""Import stations into the register, from a network's tables or from the form's layout."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import forms
from bot.app.commands.base import Actor, Command
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, UnusableForm
from bot.app.importing.merging import merged
from bot.app.importing.placing import Placing
from bot.app.importing.reconciling import Comparison
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.app.views.register import NOT_IN_SERVICE, holder_of
from bot.letters.register.import_report import ImportReport, RowResult
from bot.mail.text import folded
from bot.procedure.register import Assignment, Effect, Status
from bot.procedure.submission import station_name
from bot.store import blobs, stations
from forms.form import File, Problem
from forms.reading import read_each
from forms.registers.column_map import ColumnMap
from forms.registers.reading import Row, Tables, UnusableTable
from forms.sector import Action, Sector

_STATUS_WORDS = {
    Status.RATIFIED: ("ratificada", "ratificado", "4.7.1.1"),
    Status.AGREED: ("acordada", "acordado", "4.7.1.2"),
    Status.IN_PROCESS: ("en proceso", "em processo", "em andamento", "4.7.1.3"),
    Status.NEVER_COORDINATED: ("no coordinada", "sin coordinar", "nao coordenada", "4.7.1.4"),
}
_READING = 0.6  # the share of an import's time that reading its tables takes


@dataclass(frozen=True)
class ImportStations(Command[ImportReport]):
    """Add and update stations. Another country's rows are kept as foreign stations."""

    files: Sequence[File]
    status: Status = Status.NEVER_COORDINATED  # of the rows that state none
    columns: ColumnMap | None = None  # of a table that is not known by its headings
    our_names: Sequence[str] = ()  # besides the desk's own, in a table of several operators
    is_partial: bool = False  # a faulty row in the form's layout is skipped, and stops nothing
    removes_vanished: bool = False
    is_dry_run: bool = False
    progress: Callable[[float], None] = lambda _: None

    def run(self, desk: Desk, actor: Actor) -> ImportReport:
        report = ImportReport()
        try:
            tables = Tables(self.files, self.columns)
            with reading(desk) as work:
                rows = [
                    *self._table_rows(work, tables, report),
                    *self._form_rows(desk, tables, report),
                ]
                lines = self._compare(work, rows, dict(tables.patterns), report)
        except UnusableTable as error:
            raise UnusableForm(error.problem.file or "", error.problem, has_rows=False) from None
        if lines and not self.is_dry_run:
            used = {row.values.get("DIAG") for row in rows}
            with writing(desk) as work:
                work.keep([file for file in tables.patterns if file[0] in used])
                stations.add_import(work.session, lines)
        return report

    def _table_rows(self, work: UnitOfWork, tables: Tables, report: ImportReport) -> Iterator[Row]:
        if not tables:
            return
        placing, kept = Placing(work, self.our_names), []
        for row in tables.rows(work.desk.rules, lambda done: self.progress(done * _READING)):
            if reason := row.skipped or placing.place(row.values):
                detail = row.values["PS"] if reason == "other-operator" else row.detail
                site = row.values.get("SIG", "") if row.skipped else ""
                report.rows.append(RowResult(row.table, row.number, reason, site, detail))
                report.unread_sites.add(site)
            else:
                kept.append(row)
        for row, repeats in merged(kept):
            site, of = row.values.get("SIG", ""), str(row.number)
            report.rows += (RowResult(r.table, r.number, "repeat", site, of) for r in repeats)
            yield row

    def _form_rows(self, desk: Desk, tables: Tables, report: ImportReport) -> Iterator[Row]:
        if tables and not tables.others:
            return
        form, sectors = read_each([*tables.others, *tables.patterns], desk.rules)
        if tables and form.status == "absent":
            report.ignored += [name for name, _ in tables.others]
            return
        name = (tables.others or self.files)[0][0]
        if form.status != "complete" and not (self.is_partial and sectors):
            raise UnusableForm(name, form.errors[0], has_rows=bool(form.rows))
        for number, (sector, row) in enumerate(zip(sectors, form.rows, strict=True), 1):
            if isinstance(sector, Problem):
                detail = f"{forms.locate(sector, 'en')}: {forms.describe(sector, 'en')}"
                report.rows.append(RowResult(name, number, "faulty", str(row["SIG"] or ""), detail))
            else:
                yield Row(name, number, sector.model_dump() | {"STATUS": row["STATUS"]})

    def _compare(
        self, work: UnitOfWork, rows: list[Row], patterns: dict[str, bytes], report: ImportReport
    ) -> list[stations.Line]:
        """Account for each row, and return the lines that the register needs."""
        rows.sort(key=lambda row: row.values["LAT"])
        latitudes, today = [row.values["LAT"] for row in rows], work.desk.today()
        digests = {name: blobs.sha256(data) for name, data in patterns.items()}
        scope = {(row.source, row.values["PS"], row.values["PC"]) for row in rows if row.source}
        lines, matched, unseen = list[stations.Line](), set[int](), list[Assignment]()
        for south, north, register in stations.strips(
            work.session, work.desk.rules, more=latitudes
        ):
            end = bisect_left(latitudes, north)
            own, comparison = rows[bisect_left(latitudes, south) : end], Comparison(register)
            new = [self._assignment(work, row, digests, today) for row in own]
            for row, each, fate in zip(own, new, comparison.fates(new), strict=True):
                site = station_name(each.sector)
                report.rows.append(RowResult(row.table, row.number, fate.result, site, fate.detail))
                kept = each.model_copy(update={"status": fate.status}) if fate.status else each
                lines += [stations.line_of(kept)] if fate.is_stated else []
                if fate.result in ("added", "updated"):
                    report.foreign += each.holder is not None
                    report.guessed.update(each.guessed)
            for each in register:
                sector = each.sector
                if id(each) in comparison.matched:
                    matched.update([] if south <= sector.lat_deg < north else [hash(each)])
                elif (each.source, sector.operator, sector.technology) in scope:
                    unseen += [each] * (south <= sector.lat_deg < north)
            self.progress(_READING + (1 - _READING) * end / max(len(rows), 1))
        missed = (each for each in unseen if hash(each) not in matched)
        report.vanished = [each for each in missed if each.sector.name not in report.unread_sites]
        gone = (each.model_copy(update={"effect": Effect.REMOVE}) for each in report.vanished)
        return lines + [stations.line_of(each) for each in gone if self.removes_vanished]

    def _assignment(
        self, work: UnitOfWork, row: Row, patterns: dict[str, str], today: date
    ) -> Assignment:
        values = {"A": Action.ADD, "FE": today, "NOM": "", "TEL": "", "EM": "", **row.values}
        stated = values.pop("STATUS", None)
        words = folded(stated) if stated else self.status.value
        sector = Sector.model_validate(values)
        is_ours = sector.country is work.desk.settings.desk.country
        return Assignment(
            holder=sector.operator if row.source and not is_ours else holder_of(work, sector),
            sector=sector,
            pattern=patterns.get(sector.pattern_file or ""),
            status=_status(words.removesuffix(NOT_IN_SERVICE)),
            in_service=not words.endswith(NOT_IN_SERVICE),
            effect=Effect.REMOVE if sector.action is Action.SUP else Effect.IMPORT,
            source=row.source,
            guessed=row.guessed,
        )


@lru_cache
def _status(word: str) -> Status:
    for status, words in _STATUS_WORDS.items():
        if word in (status.value, *words):
            return status
    raise InvalidInput("unknown-status", word=word, allowed=", ".join(Status))
