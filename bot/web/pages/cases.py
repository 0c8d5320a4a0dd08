"""Find a case, and show it: its history, its forms, its study and its dossier."""

import io
import zipfile
from collections.abc import Iterable
from typing import Literal

from fastapi import APIRouter, HTTPException, Response

import forms
from bot import letters
from bot.app.commands.verbs import VERBS
from bot.app.views.administration import waiting_correspondence
from bot.app.views.case_page import questions, side_by_side, written_letters
from bot.app.views.cases import case_detail
from bot.app.views.dossier import case_dossier
from bot.app.views.search import Search, Showing, search_cases
from bot.app.views.studies import latest_study
from bot.letters import annex
from bot.letters.parts.timeline import describe_deadline
from bot.procedure import Direction
from bot.procedure.citations import cited_mail
from bot.web.findings import findings
from bot.web.paging import page_of
from bot.web.visit import Number, Staff, download
from forms.form import File

router = APIRouter(prefix="/cases")


@router.get("")
def cases(
    visit: Staff,
    q: str = "",
    showing: Showing = "all",
    direction: Direction | Literal[""] = "",
    sort: Literal["latest", "due"] = "latest",
) -> Response:
    search = Search(q, showing, direction or None, by_last_day=sort == "due")
    with visit.reading() as work:
        return visit.page("cases", found=page_of(visit, search_cases(work, search)), search=search)


@router.get("/{ref}")
def one_case(visit: Staff, ref: str) -> Response:
    with visit.reading() as work:
        detail, case = case_detail(work, ref, visit.language), work.case(ref)
        asked = questions(work, case, detail.summary, visit.language)
        written = written_letters(work, ref)
        mails = [each for each in waiting_correspondence(work) if each.ref == ref]
    deadlines = (
        describe_deadline(d, visit.desk.today(), visit.language) for d in detail.summary.deadlines
    )
    return visit.page(
        "case",
        case=case,
        detail=detail,
        summary=detail.summary,
        deadlines=list(deadlines),
        questions=asked,
        verbs=[verb for verb in VERBS if verb in detail.allowed],
        letters=written,
        correspondence=mails,
        cited_mail=cited_mail,
    )


@router.get("/{ref}/forms")
def versions(visit: Staff, ref: str, old: int = 0, new: int = 0) -> Response:
    with visit.reading() as work:
        case = work.case(ref)
    complete = {version.number: version for version in case.complete_versions}
    later = complete.get(new, case.standing)
    earlier = (
        complete.get(old) or [later, *(v for v in complete.values() if v.number < later.number)][-1]
    )
    sectors = page_of(visit, side_by_side(earlier, later, visit.language), size=12)
    return visit.page(
        "forms", case=case, old=earlier, new=later, sectors=sectors, label=forms.label
    )


@router.get("/{ref}/forms/{version}/{place}")
def file_of_a_version(visit: Staff, ref: str, version: Number, place: Number) -> Response:
    with visit.reading() as work:
        files = [v.submission.files for v in work.case(ref).versions if v.number == version]
        if not files or place >= len(files[0]):
            raise HTTPException(404)
        return download(files[0][place].name, work.load(files[0][place].sha256))


@router.get("/{ref}/study")
def study(visit: Staff, ref: str) -> Response:
    with visit.reading() as work:
        result = latest_study(work, ref)
    return visit.page("study", ref=ref, found=findings(result, visit.language))


@router.get("/{ref}/study.{suffix}")
def study_file(visit: Staff, ref: str, suffix: Literal["pdf", "kml", "geojson"]) -> Response:
    with visit.reading() as work:
        result = latest_study(work, ref)
    if suffix == "pdf":
        content = letters.write_annex(visit.desk.office, result, visit.language)
    else:
        content = (annex.kml if suffix == "kml" else annex.geojson)(result, visit.language).encode()
    return download(f"{ref}.{suffix}", content, is_ours=True)


@router.get("/{ref}/dossier.zip")
def dossier(visit: Staff, ref: str) -> Response:
    with visit.reading() as work:
        return download(
            f"{ref}.zip", zipped(case_dossier(work, ref, visit.language).items()), is_ours=True
        )


def zipped(files: Iterable[File]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return stream.getvalue()
