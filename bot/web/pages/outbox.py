"""Our letters: those that wait, any that was written, and the release of those in review."""

from typing import Literal

from fastapi import APIRouter, HTTPException, Response

import templates
from bot import mail
from bot.app.commands.outbox import RejectLetters, ReleaseLetters
from bot.app.views.outbox import (
    case_of_letter,
    in_review,
    last_day_to_send,
    outbox_list,
    raw_letter,
)
from bot.web.paging import page_of
from bot.web.visit import Number, Staff, download, go_to

router = APIRouter()


@router.get("/outbox")
def outbox(visit: Staff) -> Response:
    with visit.reading() as work:
        waiting = sorted(outbox_list(work), key=lambda each: each.waits_for != "review")
        letters = page_of(visit, waiting)
        send_by = {
            each.id: last_day_to_send(work, each.id) for each in waiting if each in letters.rows
        }
    kinds = templates.phrases(visit.language, "terms")["kinds"]
    return visit.page("outbox", letters=letters, send_by=send_by, kinds=kinds)


@router.get("/letters/{letter}")
def read(visit: Staff, letter: Number) -> Response:
    with visit.reading() as work:
        raw, ref = raw_letter(work, letter), case_of_letter(work, letter)
        is_in_review = any(row.id == letter for row in in_review(work))
    return visit.page(
        "letter", number=letter, mail=mail.parse(raw), ref=ref, is_in_review=is_in_review
    )


@router.get("/letters/{letter}/original")
def original(visit: Staff, letter: Number) -> Response:
    with visit.reading() as work:
        return download(f"{letter}.eml", raw_letter(work, letter))


@router.get("/letters/{letter}/files/{place}")
def enclosure(visit: Staff, letter: Number, place: Number) -> Response:
    with visit.reading() as work:
        files = mail.parse(raw_letter(work, letter)).attachments
        if place >= len(files):
            raise HTTPException(404)
        name, content = files[place].name, files[place].content
        return download(name, content, is_ours=work.is_our_file(content))


@router.post("/letters/{letter}/{verb}")
def review(visit: Staff, letter: Number, verb: Literal["release", "reject"]) -> Response:
    (ReleaseLetters if verb == "release" else RejectLetters)([letter]).run(visit.desk, visit.actor)
    return go_to(f"/outbox?done={'sent' if verb == 'release' else 'done'}")
