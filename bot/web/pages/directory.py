"""The directory of operators."""

from fastapi import APIRouter, Response

from bot.app.commands.directory import AddOperator, ImportOperators, RemoveOperator
from bot.app.views.directory import directory_workbook, find_operator, operator_list
from bot.web.actions import Action, act
from bot.web.fields import Field
from bot.web.visit import Staff, download
from config.countries import Country

router = APIRouter(prefix="/directory")

_BOTH = ["GET", "POST"]


@router.get("")
def directory(visit: Staff) -> Response:
    with visit.reading() as work:
        return visit.page("directory", operators=operator_list(work))


@router.get("/export.xlsx")
def export(visit: Staff) -> Response:
    with visit.reading() as work:
        name = f"{visit.say('console.menu.directory')}.xlsx"
        return download(name, directory_workbook(work), is_ours=True)


@router.api_route("/edit", methods=_BOTH)
def edit(visit: Staff, operator: str = "") -> Response:
    initial, notes = {}, []
    if operator:
        with visit.reading() as work:
            found = find_operator(work, operator)
        lists = {"email": "; ".join(found.email), "bands": "; ".join(map(str, found.bands))}
        initial = {"name": found.name, "country": found.country, **lists}
        notes = [
            visit.say("console.directory.in-settings", addresses=", ".join(each.email))
            for each in visit.desk.settings.operators
            if each.name == found.name
        ]
    countries = {each: visit.say(f"terms.countries.{each}") for each in Country}
    fields = [
        Field("name", is_required=True),
        Field("country", "one", is_required=True, choices=countries),
        Field("email", "addresses", is_required=True),
        Field("bands", "bands"),
    ]
    action = Action(
        "operator", "/directory", fields, quoted=notes, initial=initial, may_write=False
    )
    return act(visit, action, lambda values: AddOperator(**values))


@router.api_route("/remove", methods=_BOTH)
def remove(visit: Staff, operator: str = "") -> Response:
    action = Action("remove-operator", "/directory", about=operator, may_write=False)
    return act(visit, action, lambda _: RemoveOperator(operator))


@router.api_route("/import", methods=_BOTH)
def import_(visit: Staff) -> Response:
    fields = [Field("files", "files", is_required=True, label="workbook")]
    action = Action("import-operators", "/directory", fields, may_write=False)
    return act(visit, action, lambda values: ImportOperators(values["files"][0]))
