"""Outgoing: the form that comes with their opposition, which staff may send as ours (4.4.6)."""

from collections.abc import Sequence

from bot.procedure.case import Consultation
from bot.procedure.events import Reply
from bot.procedure.facts import ProposalStudied, Proposed
from bot.procedure.sector_changes import Changed, is_same_station, radio_differences
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic
from forms.sector import Sector


def take_note(step: Step, consultation: Consultation, reply: Reply) -> None:
    """Record the first of their forms that is our standing one, with other radio values."""
    case, version = step.case, step.case.standing
    answered = consultation.versions_sent.get(reply.round or consultation.round)
    sent = {id(sector) for sector in case.direct_sectors(version)}
    ours = {place: sector for place, sector in enumerate(version.sectors) if id(sector) in sent}
    found = (_changes(ours, form) for form in reply.forms if answered == version.number)
    if changes := next(filter(None, found), None):
        proposed = Proposed(party=consultation.party, version=version.number, changes=changes)
        step.record(proposed, "4.4.6")


def weigh(step: Step, study: ProposalStudied) -> None:
    """Show staff what our own study makes of a proposal, unless it has been overtaken."""
    for consultation, proposal in step.case.open_proposals:
        if proposal.entry == study.entry and not proposal.study:
            step.establish(study, "4.4.8")
            step.tell_staff(
                Kind.STAFF_DECISION, Topic.PROPOSAL, "4.4.8", consultation, about=study.entry
            )


def _changes(ours: dict[int, Sector], theirs: Sequence[Sector]) -> tuple[Changed, ...]:
    """Take nothing from their form but radio values, so that staff are shown all that changes."""
    if len(ours) != len(theirs) or not all(map(is_same_station, ours.values(), theirs)):
        return ()
    pairs = zip(ours.items(), theirs, strict=True)
    return tuple(
        Changed(place=place, sector=old.model_copy(update=values))
        for (place, old), new in pairs
        if (values := radio_differences(old, new))
    )
