"""Try a form with no case: check it, screen it and study it. It can then be sent as a request."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, HTTPException, Response

import forms
from bot.app.commands.forms import FileForm
from bot.app.views.studies import trial_screening, trial_study
from bot.letters import write_annex
from bot.study.results import Screening, Study
from bot.web.actions import Action, act, ask
from bot.web.fields import Field
from bot.web.findings import findings
from bot.web.pages.jobs import result_of
from bot.web.site import Job
from bot.web.visit import Staff, Visit, download, go_to
from forms.form import File

router = APIRouter(prefix="/try")

_STAGES = {"conflicts": (0.2, 0.3), "cures": (0.5, 0.3), "map": (0.8, 0.1)}  # start, and share


@router.api_route("", methods=["GET", "POST"])
def try_a_form(visit: Staff) -> Response:
    def start(values: dict[str, Any]) -> Response:
        job = Job("try", "tried")
        key = visit.site.start(
            visit.user, job, lambda progress: _try(visit, values["files"], progress)
        )
        return go_to(f"/jobs/{key}")

    return ask(
        visit,
        Action("try", "/", [Field("files", "files", is_required=True)], may_write=False),
        start,
    )


@router.get("/blank.xlsx")
def blank(visit: Staff) -> Response:
    name = f"{visit.say('letters.files.form')}.xlsx"
    return download(name, forms.blank_form(visit.language), is_ours=True)


@router.api_route("/{key}", methods=["GET", "POST"])
def send_as_request(visit: Staff, key: str) -> Response:
    if not (given := result_of(visit, key).get("given")):
        raise HTTPException(404)
    action = Action("request", "/try", then=lambda ref: f"/cases/{ref}")
    return act(visit, action, lambda _: FileForm(given))


def _try(visit: Visit, files: list[File], progress: Callable[[float], None]) -> dict[str, Any]:
    desk, language = visit.desk, visit.language
    form = forms.read_form(files, desk.rules)
    if form.status != "complete":
        marked = forms.marked_copies(files, form, language)
        return {"form": form, "results": [], "is_ours": False, "files": marked}
    is_ours = form.sectors[0].country is desk.settings.desk.country
    study = trial_study(
        desk,
        files,
        draw=True,
        progress=lambda stage, done: progress(_STAGES[stage][0] + _STAGES[stage][1] * done),
    )
    results: dict[str, Screening | Study] = {
        "screening": trial_screening(desk, files),
        "study": study,
    }
    return {
        "form": form,
        "given": files if is_ours else None,
        "is_ours": is_ours,
        "results": [(title, findings(each, language)) for title, each in results.items()],
        "files": [
            (f"{visit.say(f'dossier.files.{title}')}.pdf", write_annex(desk.office, each, language))
            for title, each in results.items()
        ],
    }
