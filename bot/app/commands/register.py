"""Ask for the ratification of the stations that are agreed (4.7.1, 5.6.5)."""

from dataclasses import dataclass

from bot.app import direct_mail
from bot.app.commands.base import Actor, Command
from bot.app.desk import Desk
from bot.app.errors import NotAllowed
from bot.app.unit_of_work import reading, writing
from bot.app.views.register import station_list
from bot.procedure.register import Status
from bot.procedure.terms import Audience


@dataclass(frozen=True)
class RequestRatification(Command[int]):
    """Ask our administration to ratify what is agreed (4.7.1.2). Returns how many sectors."""

    def run(self, desk: Desk, actor: Actor) -> int:
        with reading(desk) as work:
            ours = station_list(work, ours=True)
        sectors = tuple(each.as_stated for each in ours if each.status is Status.AGREED)
        if not sectors:
            raise NotAllowed("nothing-to-ratify")
        letter = direct_mail.RatificationRequest(sectors=sectors)
        with writing(desk) as work:
            to = desk.settings.administration.email
            direct_mail.queue(work, letter, Audience.ADMINISTRATION, to)
        return len(sectors)
