"""Show the register of stations."""

import forms
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.register import Assignment
from bot.store import stations
from forms.sector import Sector

NOT_IN_SERVICE = ", planned"  # follows the status in a workbook


def station_list(work: UnitOfWork, *, ours: bool) -> list[Assignment]:
    held = stations.register(work.session, work.desk.rules, ours=ours)
    return sorted(held, key=lambda a: (a.holder or "", a.sector.locality, a.sector.name or ""))


def register_workbook(work: UnitOfWork, *, ours: bool) -> bytes:
    held = station_list(work, ours=ours)
    statuses = [each.status + ("" if each.in_service else NOT_IN_SERVICE) for each in held]
    sectors = [each.sector for each in held]
    return forms.write_form(
        sectors, work.desk.settings.desk.language, extra_columns={"STATUS": statuses}
    )


def holder_of(work: UnitOfWork, sector: Sector) -> str | None:
    """Return the name under which the register keeps a sector's operator. None if it is ours."""
    if sector.country is work.desk.settings.desk.country:
        return None
    known = work.directory.named(sector.operator) or next(
        iter(work.directory.at(sector.email.lower())), None
    )
    return known.name if known else sector.operator
