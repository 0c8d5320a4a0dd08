"""Mail that came in: read it, and say what to do with it."""

import re
from typing import Any, Literal

from fastapi import APIRouter, HTTPException, Response

from bot import mail
from bot.app.commands import administration, held_mail
from bot.app.commands.base import Command
from bot.app.views.administration import correspondence_of, waiting_correspondence
from bot.app.views.mail import all_held, mail_list, one_mail, raw_mail
from bot.procedure import Word
from bot.procedure.orders.recording import readings
from bot.web.actions import Action, act
from bot.web.fields import Field
from bot.web.pages.orders import meanings, operators
from bot.web.paging import page_of
from bot.web.visit import Number, Staff, Visit, download
from config.countries import Country

router = APIRouter(prefix="/mail")

Verb = Literal["admit", "assign", "reread", "discard", "answer", "deadline", "close"]

_LATEST = 200


@router.get("")
def mail_page(visit: Staff, q: str = "") -> Response:
    with visit.reading() as work:
        latest = page_of(visit, mail_list(work, _LATEST, q.strip())[::-1], size=25)
        return visit.page(
            "mail",
            held=all_held(work),
            correspondence=waiting_correspondence(work),
            latest=latest,
            q=q,
        )


@router.get("/{mail_id}")
def read(visit: Staff, mail_id: Number) -> Response:
    with visit.reading() as work:
        listing, raw = one_mail(work, mail_id), raw_mail(work, mail_id)
        held = next((each for each in all_held(work) if each.id == mail_id), None)
        theirs = correspondence_of(work, mail_id)
    return visit.page(
        "one-mail", listing=listing, mail=mail.parse(raw), held=held, correspondence=theirs
    )


@router.get("/{mail_id}/original")
def original(visit: Staff, mail_id: Number) -> Response:
    with visit.reading() as work:
        return download(f"{mail_id}.eml", raw_mail(work, mail_id))


@router.get("/{mail_id}/files/{place}")
def attachment(visit: Staff, mail_id: Number, place: Number) -> Response:
    with visit.reading() as work:
        files = mail.parse(raw_mail(work, mail_id)).attachments
    if place >= len(files):
        raise HTTPException(404)
    return download(files[place].name, files[place].content)


@router.api_route("/{mail_id}/do/{verb}", methods=["GET", "POST"])
def order(visit: Staff, mail_id: Number, verb: Verb) -> Response:
    with visit.reading() as work:
        listing = one_mail(work, mail_id)
    action = Action(
        f"mail-{verb}",
        f"/mail/{mail_id}",
        _fields(visit, verb),
        about=f"{listing.sender}: {listing.subject}",
        may_write=verb not in ("deadline", "close"),
    )
    return act(visit, action, lambda values: _command(mail_id, verb, values))


def _fields(visit: Visit, verb: Verb) -> list[Field]:
    match verb:
        case "admit":
            countries = {each: visit.say(f"terms.countries.{each}") for each in Country}
            known = Field("operator", "one", choices=operators(visit), label="sender")
            return [
                known,
                Field("new_operator"),
                Field("country", "one", choices=countries, label="new_country"),
            ]
        case "assign":
            words: list[Word] = [*readings(False), *readings(True)]
            return [
                Field("refs", is_required=True),
                Field("meaning", "one", choices=meanings(visit, words)),
                Field("operator", "one", choices=operators(visit), label="sender"),
            ]
        case "answer":
            return [Field("words", "words", is_required=True), Field("attach", "files")]
        case "deadline":
            return [Field("until", "date", is_required=True, label="answer_by")]
    return []


def _command(mail_id: int, verb: Verb, values: dict[str, Any]) -> Command[object]:
    given = values.get
    match verb:
        case "admit":
            return held_mail.AdmitMail(
                mail_id, given("operator") or given("new_operator"), given("country")
            )
        case "assign":
            refs = re.findall(r"[^\s,;]+", values["refs"].upper())
            return held_mail.AssignMail(mail_id, refs, given("operator"), given("meaning"))
        case "reread":
            return held_mail.RereadMail(mail_id)
        case "discard":
            return held_mail.DiscardMail([mail_id])
        case "answer":
            return administration.AnswerAdministration(
                mail_id, values["words"], given("attach", ())
            )
        case "deadline":
            return administration.SetDeadline(mail_id, values["until"])
        case "close":
            return administration.CloseCorrespondence(mail_id)
