"""What needs a person today, and whether the desk is well."""

from dataclasses import dataclass
from datetime import date, timedelta

from fastapi import APIRouter, Response

from bot.app.commands.outbox import SendDigest
from bot.app.views.administration import waiting_correspondence
from bot.app.views.health import health
from bot.app.views.mail import all_held
from bot.app.views.outbox import outbox_list
from bot.app.views.search import Found, Search, search_cases
from bot.letters.digest.health import checks
from bot.letters.parts.timeline import describe_deadline, describe_task
from bot.procedure import Summary
from bot.web.visit import Staff, Visit, go_to

router = APIRouter()

_MOST_SHOWN = 25
_SOON = timedelta(days=14)


@dataclass(frozen=True)
class Item:
    case: Summary
    due: date | None
    tasks: list[str]
    deadlines: list[str]


@router.get("/")
def today(visit: Staff) -> Response:
    with visit.reading() as work:
        cases = search_cases(work, Search(by_last_day=True))
        held, well, letters = all_held(work), health(work), outbox_list(work)
        asked = waiting_correspondence(work)
    waiting, soon = [each for each in cases if each.summary.tasks], visit.desk.today() + _SOON
    running = [each for each in cases if each.due and each.due <= soon and not each.summary.tasks]
    return visit.page(
        "today",
        waiting=[_item(visit, each) for each in waiting[:_MOST_SHOWN]],
        all_waiting=len(waiting),
        running=[_item(visit, each) for each in running[:_MOST_SHOWN]],
        all_running=len(running),
        held=held[:_MOST_SHOWN],
        all_held=len(held),
        correspondence=asked,
        in_review=sum(each.waits_for == "review" for each in letters),
        is_well=well.is_well,
        checks=list(checks(visit.renderer, well)),
    )


@router.post("/digest")
def send_digest(visit: Staff) -> Response:
    SendDigest().run(visit.desk, visit.actor)
    return go_to("/?done=digest")


def _item(visit: Visit, found: Found) -> Item:
    case, language, day = found.summary, visit.language, visit.desk.today()
    tasks = [describe_task(task, language) for task in case.tasks]
    return Item(
        case, found.due, tasks, [describe_deadline(d, day, language) for d in case.deadlines]
    )
