"""Slow work: its progress, its result, and the files that it made."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response

from bot.web.site import Job
from bot.web.visit import Number, Staff, Visit, download
from config.model import UserError

router = APIRouter(prefix="/jobs")


@router.get("/{key}")
def job_page(visit: Staff, key: str) -> Response:
    job = _job(visit, key)
    if not job.result.done():
        response = visit.page("progress", job=job)
        response.headers["Refresh"] = "1"
        return response
    return visit.page(job.template, key=key, **job.result.result())


@router.get("/{key}/files/{place}")
def job_file(visit: Staff, key: str, place: Number) -> Response:
    files = result_of(visit, key).get("files", ())
    if place >= len(files):
        raise HTTPException(404)
    return download(*files[place], is_ours=True)


def result_of(visit: Visit, key: str) -> dict[str, Any]:
    job = _job(visit, key)
    if not job.result.done() or isinstance(job.result.exception(), UserError):
        raise HTTPException(404)
    return job.result.result()


def _job(visit: Visit, key: str) -> Job:
    if job := visit.site.kept(visit.user, key, Job):
        return job
    raise HTTPException(410)
