"""Import stations into the register, and ask for their ratification (4.7.1, 5.6.5)."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.app import direct_mail
from bot.app.commands.base import Actor, Command
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, NotAllowed
from bot.app.filing import read_complete_form
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.app.views.register import NOT_IN_SERVICE, holder_of, station_list
from bot.mail.text import folded
from bot.procedure.register import Assignment, Effect, Status
from bot.procedure.terms import Audience
from bot.store import blobs, stations
from forms.form import File, Form
from forms.sector import Action

_STATUS_WORDS = {
    Status.RATIFIED: ("ratificada", "ratificado", "4.7.1.1"),
    Status.AGREED: ("acordada", "acordado", "4.7.1.2"),
    Status.IN_PROCESS: ("en proceso", "em processo", "em andamento", "4.7.1.3"),
    Status.NEVER_COORDINATED: ("no coordinada", "sin coordinar", "nao coordenada", "4.7.1.4"),
}


@dataclass(frozen=True)
class ImportStations(Command[list[Assignment]]):
    """Add stations in the form's layout. Another country's rows are kept as foreign stations."""

    files: Sequence[File]
    status: Status = Status.NEVER_COORDINATED  # of the rows that state none

    def run(self, desk: Desk, actor: Actor) -> list[Assignment]:
        form = read_complete_form(self.files, desk.rules)
        used = {sector.pattern_file for sector in form.sectors}
        patterns = [(name, data) for name, data in self.files if name in used]
        with reading(desk) as work:
            digests = {name: blobs.sha256(data) for name, data in patterns}
            assignments = self._assignments(work, form, digests)
        with writing(desk) as work:
            work.keep(patterns)
            stations.state(work.session, assignments)
        return assignments

    def _assignments(
        self, work: UnitOfWork, form: Form, patterns: dict[str, str]
    ) -> list[Assignment]:
        stated = (folded(str(row.get("STATUS") or self.status)) for row in form.rows)
        return [
            Assignment(
                holder=holder_of(work, sector),
                sector=sector,
                pattern=patterns.get(sector.pattern_file or ""),
                status=_status(status.removesuffix(NOT_IN_SERVICE)),
                in_service=not status.endswith(NOT_IN_SERVICE),
                effect=Effect.REMOVE if sector.action is Action.SUP else Effect.IMPORT,
            )
            for sector, status in zip(form.sectors, stated, strict=True)
        ]


@dataclass(frozen=True)
class RequestRatification(Command[int]):
    """Ask our administration to ratify what is agreed (4.7.1.2). Returns how many sectors."""

    def run(self, desk: Desk, actor: Actor) -> int:
        with reading(desk) as work:
            ours = station_list(work, ours=True)
        sectors = tuple(each.sector for each in ours if each.status is Status.AGREED)
        if not sectors:
            raise NotAllowed("nothing-to-ratify")
        letter = direct_mail.RatificationRequest(sectors=sectors)
        with writing(desk) as work:
            to = desk.settings.administration.email
            direct_mail.queue(work, letter, Audience.ADMINISTRATION, to)
        return len(sectors)


def _status(word: str) -> Status:
    for status, words in _STATUS_WORDS.items():
        if word in (status.value, *words):
            return status
    raise InvalidInput("unknown-status", word=word, allowed=", ".join(Status))
