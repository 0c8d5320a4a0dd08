"""Import and export the register of stations, and ask for ratification (4.7.1, 5.6.5)."""

from collections.abc import Sequence

import forms
from bot import letters
from bot.app import direct_mail
from bot.app.unit_of_work import UnitOfWork
from bot.mail.text import folded
from bot.procedure.register import Assignment, Effect, Status
from bot.procedure.terms import Audience
from bot.store import blobs, stations
from config.model import UserError
from forms.form import File, Form
from forms.sector import Action, Sector

RATIFICATION_REQUEST = "ratification-request"

_NOT_IN_SERVICE = ", planned"
_STATUS_WORDS = {
    Status.RATIFIED: ("ratificada", "ratificado", "4.7.1.1"),
    Status.AGREED: ("acordada", "acordado", "4.7.1.2"),
    Status.IN_PROCESS: ("en proceso", "em processo", "em andamento", "4.7.1.3"),
    Status.NEVER_COORDINATED: ("no coordinada", "sin coordinar", "nao coordenada", "4.7.1.4"),
}


def import_stations(
    work: UnitOfWork, form: Form, files: Sequence[File], status: Status
) -> list[Assignment]:
    """`status` is for rows that state none. Another country's rows are kept as foreign stations."""
    patterns = dict(files)
    assignments = []
    for sector, row in zip(form.sectors, form.rows, strict=True):
        stated = folded(str(row.get("STATUS") or status))
        pattern = patterns.get(sector.pattern_file or "")
        assignment = Assignment(
            holder=_holder(work, sector),
            sector=sector,
            pattern=blobs.put(work.session, pattern) if pattern else None,
            status=_status(stated.removesuffix(_NOT_IN_SERVICE)),
            in_service=not stated.endswith(_NOT_IN_SERVICE),
            effect=Effect.REMOVE if sector.action is Action.SUP else Effect.IMPORT,
        )
        assignments.append(assignment)
    stations.state(work.session, assignments)
    return assignments


def listed(work: UnitOfWork, *, ours: bool | None) -> list[Assignment]:
    held = stations.register(work.session, work.desk.rules, ours=ours)
    return sorted(held, key=lambda a: (a.holder or "", a.sector.locality, a.sector.name or ""))


def export(work: UnitOfWork, *, ours: bool | None) -> bytes:
    held = listed(work, ours=ours)
    statuses = [each.status + ("" if each.in_service else _NOT_IN_SERVICE) for each in held]
    sectors = [each.sector for each in held]
    return forms.write_form(
        sectors, work.desk.settings.desk.language, extra_columns={"STATUS": statuses}
    )


def request_ratification(work: UnitOfWork) -> int:
    """4.7.1.2. Returns how many sectors the letter lists."""
    desk = work.desk
    sectors = [each.sector for each in listed(work, ours=True) if each.status is Status.AGREED]
    if not sectors:
        raise UserError("The register has no station of ours that is agreed and not yet ratified.")
    number = work.letter_number()
    letter = letters.write_ratification_request(desk.office, sectors, number, desk.today())
    to = desk.settings.administration.email
    direct_mail.queue(
        work, RATIFICATION_REQUEST, letter, Audience.ADMINISTRATION, to, number=number
    )
    return len(sectors)


def _holder(work: UnitOfWork, sector: Sector) -> str | None:
    if sector.country is work.desk.settings.desk.country:
        return None
    known = work.directory.named(sector.operator) or next(
        iter(work.directory.at(sector.email.lower())), None
    )
    return known.name if known else sector.operator


def _status(word: str) -> Status:
    for status, words in _STATUS_WORDS.items():
        if word in (status.value, *words):
            return status
    raise UserError(f"The status “{word}” is not one of {', '.join(Status)}; nothing was imported.")
