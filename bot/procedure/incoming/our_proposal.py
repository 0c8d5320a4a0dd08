"""Incoming: the cure that our opposition carries as a form, and its return (4.4.6)."""

from bot.procedure.case import Case, Posting, Version
from bot.procedure.sector_changes import are_alike, overlaid
from bot.procedure.submission import station_name
from bot.procedure.terms import Kind
from forms.sector import Sector


def proposal_in(case: Case, opposition: Posting) -> list[Sector]:
    """Return their form with our best cure in it. Empty if the letter had none to offer."""
    version, study = case.version(opposition.letter.version), opposition.study
    cure = study.cure if case.is_incoming and study else ()
    if not cure or version.is_complaint or version.is_position_in_doubt:
        return []
    agreed = case.unchanged(case.requester.agreed, version)
    if any(station_name(change.sector) in agreed for change in cure):
        return []
    return overlaid(version.sectors, cure)


def is_our_proposal(case: Case, version: Version) -> bool:
    """Say whether a form is just what an opposition of ours proposed."""
    proposals = (proposal_in(case, each) for each in case.letters(Kind.OPPOSITION) if each.sent_on)
    return any(each and are_alike(each, version.sectors) for each in proposals)


def settles_all(case: Case, version: Version) -> bool:
    """Say whether a form is our proposal, and no person on either side has said anything more."""
    oppositions = (each.letter for each in case.letters(Kind.OPPOSITION))
    has_grounds = case.has_draft_opposition or any(each.words or each.files for each in oppositions)
    has_said_more = case.letters(Kind.INFORMATION_REQUEST) or version.received.words
    return is_our_proposal(case, version) and not (has_grounds or has_said_more)
