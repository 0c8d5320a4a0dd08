"""Sum up a case: its state, what is due next from whom, and what waits for staff."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum

from bot.procedure.case import Case, Consultation
from bot.procedure.citations import cited_mail
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.lapses import has_unanswered_revision
from bot.procedure.deadlines.schedule import timers_of
from bot.procedure.deadlines.timers import Deadline, Duty
from bot.procedure.disputes import awaits_escalation
from bot.procedure.entering_service import awaits_expiry
from bot.procedure.submission import station_name
from bot.procedure.terms import Direction, Doubt, Kind, Outcome, Verdict
from config.model import Frozen

__all__ = ["Chore", "Deadline", "Duty", "Stage", "Summary", "Task", "stage_of", "summarise"]


class Stage(StrEnum):
    """Where an open case or consultation stands. A case takes the first that applies."""

    STATES_DISPUTE = "states-dispute"
    MEDIATION = "mediation"
    OPPOSED = "opposed"
    RETURNED = "returned"
    STUDYING = "studying"
    AWAITING_DECISION = "awaiting-decision"
    REITERATED = "reiterated"
    REQUESTED = "requested"
    ACKNOWLEDGED = "acknowledged"
    REFERRED = "referred"
    NOBODY_TO_ASK = "nobody-to-ask"
    STUDY_FAILED = "study-failed"
    POSITION_IN_DOUBT = "position-in-doubt"
    # After the conclusion.
    IN_SERVICE = "in-service"
    EXPIRED = "expired"


class Chore(StrEnum):
    """What only staff can do."""

    DECIDE = "decide"
    CLASSIFY = "classify"
    LATE_OPPOSITION = "late-opposition"
    MEND_FORM = "mend-form"
    RESEND = "resend"
    RESTUDY = "restudy"
    FIND_OPERATOR = "find-operator"
    CONFIRM_POSITION = "confirm-position"
    WEIGH_PROPOSAL = "weigh-proposal"
    ESCALATE = "escalate"
    RESOLVE = "resolve"
    CONFIRM_SERVICE = "confirm-service"
    CONFIRM_REQUEST = "confirm-request"  # a picture
    ADMIT_REQUEST = "admit-request"  # a held form
    CONFIRM_DRAFT = "confirm-draft"


class Task(Frozen):
    chore: Chore
    party: str | None = None
    entry: int | None = None
    doubt: Doubt | None = None
    mail: int | None = None  # that staff are to place
    until: date | None = None  # the day that one side has asked the other for
    takes_back: tuple[str, ...] = ()  # the letters of theirs that a rectification voids


class Summary(Frozen):
    """A case at a glance. It is stored, so that lists and the digest replay no history."""

    ref: str
    direction: Direction
    state: Stage | Outcome
    parties: dict[str, Stage | Outcome]
    opened_on: date
    concluded_on: date | None
    localities: tuple[str, ...]
    stations: tuple[str, ...]
    bands: tuple[str, ...]
    version: int
    verdict: Verdict | None
    is_complaint: bool
    deadlines: tuple[Deadline, ...]
    tasks: tuple[Task, ...]

    def due(self, today: date) -> date | None:
        """The last day of the legal period that ends first."""
        return min((deadline.on(today) for deadline in self.deadlines), default=None)


def summarise(case: Case) -> Summary:
    """Work out the state, deadlines and tasks of a case."""
    version = case.standing
    deadlines = (timer.deadline for timer in timers_of(case) if timer.deadline)
    return Summary(
        ref=case.ref,
        direction=case.direction,
        state=_state(case),
        parties={name: stage_of(case, each) for name, each in case.consultations.items()},
        opened_on=case.opened_on,
        concluded_on=case.concluded_on,
        localities=tuple(dict.fromkeys(sector.locality for sector in version.sectors)),
        stations=tuple(dict.fromkeys(station_name(sector) for sector in version.sectors)),
        bands=tuple(dict.fromkeys(str(sector.band) for sector in version.sectors)),
        version=version.number,
        verdict=version.study.verdict if version.study else None,
        is_complaint=version.is_complaint,
        deadlines=tuple(sorted(deadlines, key=lambda deadline: deadline.last_day)),
        tasks=(*_confirmations(case), *_tasks(case)),
    )


def stage_of(case: Case, consultation: Consultation) -> Stage | Outcome:
    if consultation.outcome:
        return consultation.outcome
    stages = (
        (periods.dispute_letter(case, consultation, Kind.MEDIATION_LAPSED), Stage.STATES_DISPUTE),
        (periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST), Stage.MEDIATION),
        (consultation.dispute, Stage.OPPOSED),
        (
            consultation.returned or not (case.complete_versions or consultation.clock_version),
            Stage.RETURNED,
        ),
        (case.is_incoming and case.study_is_due, Stage.STUDYING),
        (consultation.clock_version, Stage.AWAITING_DECISION),
        (case.is_incoming, Stage.REFERRED),
        (consultation.acknowledged_on, Stage.ACKNOWLEDGED),
        (periods.reiteration_of(case, consultation), Stage.REITERATED),
    )
    return next((stage for applies, stage in stages if applies), Stage.REQUESTED)


def _state(case: Case) -> Stage | Outcome:
    if case.outcome:
        if case.in_service and not periods.stations_to_build(case):
            return Stage.IN_SERVICE
        return Stage.EXPIRED if case.expired else case.outcome
    reached = {stage_of(case, consultation) for consultation in case.consultations.values()}
    return next((stage for stage in Stage if stage in reached), None) or _stage_before_asking(case)


def _stage_before_asking(case: Case) -> Stage:
    study = case.standing.study
    if case.study_is_due:
        return Stage.STUDYING
    if not study:
        return Stage.RETURNED
    if study.verdict is Verdict.FAILED:
        return Stage.STUDY_FAILED
    if case.standing.is_position_in_doubt:
        return Stage.POSITION_IN_DOUBT
    return Stage.REFERRED if case.is_referred else Stage.NOBODY_TO_ASK


def _confirmations(case: Case) -> Iterator[Task]:
    if case.is_unconfirmed and case.requester.clock_version and not case.outcome:
        chore = Chore.ADMIT_REQUEST if case.is_held else Chore.CONFIRM_REQUEST
        mail = cited_mail(case.entries[0].evidence)
        yield Task(chore=chore, party=case.requester.party, mail=mail)
    yield from (Task(chore=Chore.CONFIRM_DRAFT, entry=entry) for entry in case.drafts)


def _tasks(case: Case) -> Iterator[Task]:
    for party, consultation in case.consultations.items():
        stage = stage_of(case, consultation)
        is_revised = not consultation.ending and has_unanswered_revision(case, consultation)
        chores = (
            (stage is Stage.AWAITING_DECISION or is_revised, Chore.DECIDE),
            (consultation.returned and not consultation.ending, Chore.MEND_FORM),
            (awaits_escalation(case, consultation), Chore.ESCALATE),
            (stage is Stage.STATES_DISPUTE, Chore.RESOLVE),
        )
        yield from (Task(chore=chore, party=party) for applies, chore in chores if applies)
        for waiting in consultation.waiting.values():
            doubt = waiting.reply.doubt
            chore = Chore.LATE_OPPOSITION if doubt is Doubt.LATE_OPPOSITION else Chore.CLASSIFY
            mail = waiting.reply.mail.id if waiting.reply.mail else None
            asked = case.letters(Kind.EXTENSION_REQUEST) if consultation.is_undecided else ()
            until = asked[-1].letter.last_day if asked else waiting.reply.until
            yield Task(
                chore=chore,
                party=party,
                entry=waiting.entry,
                doubt=doubt,
                mail=mail,
                until=until,
                takes_back=waiting.reply.takes_back,
            )
    for consultation, proposal in case.open_proposals:
        if proposal.study and proposal.study.submission:
            yield Task(chore=Chore.WEIGH_PROPOSAL, party=consultation.party, entry=proposal.entry)
    for posting in case.bounced():
        yield Task(chore=Chore.RESEND, party=posting.letter.party, entry=posting.entry)
    if awaits_expiry(case):
        yield Task(chore=Chore.CONFIRM_SERVICE)
    is_ours_to_move = not (case.is_incoming or case.outcome)
    chore_ = _CHORES.get(_stage_before_asking(case)) if is_ours_to_move else None
    is_unasked = chore_ is Chore.FIND_OPERATOR and case.unasked
    stops_the_form = chore_ in (Chore.RESTUDY, Chore.CONFIRM_POSITION)
    if chore_ and (stops_the_form or is_unasked or not case.consultations):
        yield Task(chore=chore_)


_CHORES = {
    Stage.RETURNED: Chore.MEND_FORM,
    Stage.STUDY_FAILED: Chore.RESTUDY,
    Stage.POSITION_IN_DOUBT: Chore.CONFIRM_POSITION,
    Stage.NOBODY_TO_ASK: Chore.FIND_OPERATOR,
}
