"""Put a form into its case, or open one for it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import forms
from bot.app.errors import InvalidInput, NotAllowed, UnusableForm
from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Adoption, Case, Order, Origin, Verb
from bot.procedure.citations import cited_mail
from bot.procedure.facts import DESK, Ended, FormReceived
from bot.procedure.matching import is_same_project, places, takes_form
from bot.procedure.submission import Submission, goes_through_administration
from bot.store import cases, inbox, stations
from bot.store.tables import MailRow, MailState
from config.countries import Country
from config.operators import Operator
from config.rulebook import Rulebook
from forms.form import File, Form, Problem
from forms.sector import Action

# A ticket system may echo a form that the desk has just answered and closed by itself.
_ECHO_WITHIN = timedelta(days=2)


def read_complete_form(files: Sequence[File], rules: Rulebook) -> Form:
    form = forms.read_form(files, rules)
    if form.status != "complete":
        raise UnusableForm(files[0][0], form.errors[0], has_rows=bool(form.rows))
    return form


def file_form(
    work: UnitOfWork,
    requester: Operator | None,
    received: FormReceived,
    files: Sequence[File],
    origin: Origin,
    named: str | None = None,
) -> str:
    """File a form, and return its case.

    `requester` is None for our own form. `named` is the case that its sender points to.
    """
    received = _kept(work, requester, received, files)
    pointed = work.case(named) if named else None
    if pointed and pointed.is_held and pointed.outcome:
        pointed = None
    case = _case_for(work, requester, received, pointed, origin)
    if case:
        work.apply(case.ref, received, origin)
        return case.ref
    ref = work.open(requester, received, origin, named if pointed and pointed.outcome else None)
    if received.their_ref:
        _read_again_what_came_early(work, received.their_ref)
    return ref


def file_held_form(
    work: UnitOfWork,
    requester: Operator,
    received: FormReceived,
    files: Sequence[File],
    origin: Origin,
) -> str | None:
    """Give a form in held mail a case of its own, unless there is nothing to guard.

    It may be forged, so it never goes into a case that somebody has vouched for.
    """
    received = _kept(work, requester, received, files)
    submission, rules = received.submission, work.desk.rules
    is_direct = not all(goes_through_administration(s, rules) for s in submission.sectors)
    is_notice = received.is_notice or submission.actions == {Action.SUP}
    if is_notice or (submission.is_complete and not is_direct):
        return None
    for row in cases.near(work.session, requester.name, list(places(submission))):
        case = work.case(row.ref)
        if submission.says_the_same_as(case.latest.submission) and takes_form(case, submission):
            return case.ref if case.is_held else None
    # Their desk's next letter must find the case that it means.
    is_taken = cases.by_their_ref(work.session, [requester.name], received.their_ref or "")
    held = {"is_held": True, "their_ref": None if is_taken else received.their_ref}
    return work.open(requester, received.model_copy(update=held), origin)


def case_opened_by(work: UnitOfWork, row: MailRow) -> str | None:
    """Return the case that this mail opened, or that guards the same held form."""
    case = work.case(row.case_ref) if row.case_ref else None
    is_its_own = case and (case.is_held or cited_mail(case.entries[0].evidence) == row.id)
    return row.case_ref if is_its_own else None


def dismiss_if_unconfirmed(work: UnitOfWork, ref: str | None, origin: Origin) -> None:
    """Close the case that a picture or a held form opened, now that it is something else."""
    case = work.case(ref) if ref else None
    is_open = case and case.is_unconfirmed and not case.outcome
    if case and is_open and not inbox.held(work.session, case_ref=ref):
        work.apply(case.ref, Order(Verb.DISMISS), replace(origin, on=work.desk.today()))


def file_for_staff(
    work: UnitOfWork,
    requester: Operator | None,
    submission: Submission,
    files: Sequence[File],
    origin: Origin,
    case: Case | None,
    arrived_on: date | None = None,
) -> str:
    """File a form that staff bring. If the case has only a picture, this is it typed in.

    `arrived_on` is when another operator's form reached the company, and what it counts from.
    """
    is_transcript = bool(case and requester and case.latest.submission.is_picture)
    is_forwarded = bool(requester and arrived_on and not is_transcript)
    received = FormReceived(
        submission=submission, is_transcript=is_transcript, is_forwarded=is_forwarded
    )
    origin = replace(origin, on=arrived_on) if arrived_on and is_forwarded else origin
    return file_form(work, requester, received, files, origin, case.ref if case else None)


def adopt(
    work: UnitOfWork,
    others: Sequence[Operator],
    submission: Submission,
    files: Sequence[File],
    origin: Origin,
) -> str:
    """Open a case that began before the desk. The form's country says whose request it is."""
    country = submission.sectors[0].country
    is_ours = country is work.desk.settings.desk.country
    if not is_ours and [each.country for each in others] != [country]:
        raise InvalidInput("one-requester", country=country)
    requester = None if is_ours else others[0]
    received = _kept(work, requester, FormReceived(submission=submission), files)
    if not received.submission.is_complete:
        raise UnusableForm(files[0][0], received.submission.form.errors[0], has_rows=True)
    if case := _case_for(work, requester, received, None, origin):
        raise NotAllowed("already-filed", ref=case.ref)
    return work.open(requester, Adoption(received, tuple(others) if is_ours else ()), origin)


def _kept(
    work: UnitOfWork, requester: Operator | None, received: FormReceived, files: Sequence[File]
) -> FormReceived:
    """Store a form's files, and add to it what the desk knows of its country and its stations."""
    country = requester.country if requester else work.desk.settings.desk.country
    submission = _of_country(received.submission, country)
    work.keep(files)
    is_established = _is_established(work, requester, submission)
    return received.model_copy(update={"submission": submission, "established": is_established})


def _case_for(
    work: UnitOfWork,
    requester: Operator | None,
    received: FormReceived,
    pointed: Case | None,
    origin: Origin,
) -> Case | None:
    submission = received.submission
    # A desk's own reference settles it: to that desk, its case is still going on.
    if pointed and (received.their_ref or takes_form(pointed, submission)):
        return pointed
    held = None
    for row in cases.near(
        work.session, requester.name if requester else None, list(places(submission))
    ):
        case = work.case(row.ref)
        if case.is_held:
            is_same = row.is_open and submission.says_the_same_as(case.latest.submission)
            held = case if is_same else held
            continue
        is_another_of_theirs = received.their_ref and case.requester.their_ref
        is_alive = row.is_open or _was_just_closed_by_the_desk(case, origin)
        if is_alive and not is_another_of_theirs and is_same_project(case, submission):
            return case
    return held


def _was_just_closed_by_the_desk(case: Case, origin: Origin) -> bool:
    endings = [entry for entry in case.entries if isinstance(entry.fact, Ended)]
    return any(end.actor == DESK and origin.on - end.on <= _ECHO_WITHIN for end in endings[-1:])


def _of_country(submission: Submission, country: Country) -> Submission:
    """Mark a form incomplete unless ADM names the requester's own country (5.4.2)."""
    form = submission.form
    others = {str(row["ADM"]) for row in form.rows if row.get("ADM") not in (None, country)}
    if not others:
        return submission
    problem = Problem(
        code="other-country", field="ADM", params={"value": min(others), "expected": country}
    )
    changes = {"status": "incomplete", "sectors": (), "problems": (problem, *form.problems)}
    return submission.model_copy(update={"form": form.model_copy(update=changes)})


def _is_established(work: UnitOfWork, requester: Operator | None, submission: Submission) -> bool:
    if not submission.sectors:
        return False
    register = stations.register(
        work.session, work.desk.rules, ours=not requester, around=submission.sectors
    )
    return register.is_established(requester.name if requester else None, submission.sectors)


def _read_again_what_came_early(work: UnitOfWork, their_ref: str) -> None:
    """Have held mail read again that overtook its request, as a withdrawal can."""
    for row in inbox.held(work.session, their_ref=their_ref):
        row.state = MailState.NEW
