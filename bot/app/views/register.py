"""Show the register of stations."""

from itertools import chain

import forms
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.register import Assignment
from bot.store import stations
from config.countries import Country
from config.operators import company_key
from forms.registers.column_map import GUESSED
from forms.sector import Sector

NOT_IN_SERVICE = ", planned"  # follows the status in a workbook


def station_list(work: UnitOfWork, *, ours: bool) -> list[Assignment]:
    held = stations.register(work.session, work.desk.rules, ours=ours)
    return sorted(held, key=lambda a: (a.holder or "", a.sector.locality, a.sector.name or ""))


def register_workbook(work: UnitOfWork, *, ours: bool) -> bytes:
    held = station_list(work, ours=ours)
    statuses = [each.status + ("" if each.in_service else NOT_IN_SERVICE) for each in held]
    sectors = [each.sector for each in held]
    columns = {"STATUS": statuses}
    if any(each.source for each in held):
        columns[GUESSED] = [" ".join(each.guessed) for each in held]
    return forms.write_form(sectors, work.desk.settings.desk.language, extra_columns=columns)


def holder_of(work: UnitOfWork, sector: Sector) -> str | None:
    """Return the name under which the register keeps a sector's operator. None if it is ours."""
    if sector.country is work.desk.settings.desk.country:
        return None
    return listed_name(work, sector.operator, sector.country, sector.email) or sector.operator


def listed_name(work: UnitOfWork, name: str, country: Country, email: str = "") -> str | None:
    """Return the directory's name for an operator, however its own is spelt."""
    directory, key = work.directory, company_key(name)
    alike = (
        each for each in directory if each.country is country and company_key(each.name) == key
    )
    known = directory.named(name) or next(chain(directory.at(email.lower()), alike), None)
    return known.name if known else None
