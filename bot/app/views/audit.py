"""Audit the register: what needs coordination, what lacks it, and what is in conflict."""

from collections.abc import Callable

from bot.app.desk import Desk
from bot.app.errors import NotFound
from bot.app.unit_of_work import reading
from bot.app.views.register import station_list
from bot.app.views.studies import as_stations
from bot.letters.register.audit import Audit, AuditedSector
from bot.letters.register.audit_files import write_audit
from bot.procedure.register import Status
from forms.form import File


def audit_register(desk: Desk, progress: Callable[[float], None] = lambda _: None) -> Audit:
    from bot.study.audit import audit
    from bot.study.ground import Ground

    with reading(desk) as work:
        ours = station_list(work, ours=True)
        theirs = [each for each in station_list(work, ours=False) if each.counts]
        stations = as_stations(work, ours), as_stations(work, theirs)
    if not (ours or theirs):
        raise NotFound("empty-register")
    ground, country = Ground.load(desk.settings.study, desk.folder), desk.settings.desk.country
    own, foreign = audit(*stations, desk.rules, ground, progress)
    unasked = [
        AuditedSector(held, each.label, toward_us, each.conflicts)
        for held, each in zip(theirs, foreign, strict=True)
        if held.status is Status.NEVER_COORDINATED and not held.case
        if (toward_us := tuple(n for n in each.neighbours if n.country is country))
    ]
    sectors = [AuditedSector(held, *each) for held, each in zip(ours, own, strict=True)]
    return Audit(desk.today(), sectors, unasked, len(theirs), ground.terrain is not None)


def audit_files(desk: Desk, audit: Audit) -> list[File]:
    with reading(desk) as work:
        digests = {each.assignment.pattern for each in audit.sectors}
        patterns = {digest: work.load(digest) for digest in digests if digest}
    return write_audit(desk.office, audit, patterns.__getitem__)
