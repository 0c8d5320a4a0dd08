"""Say whether a mail with several spreadsheets brings one form, or some that are unrelated."""

from collections.abc import Callable
from dataclasses import replace

from bot.procedure.matching import places, share_a_site
from bot.store import cases
from bot.worker.intake.received import Received
from config.operators import Operator

RequesterOf = Callable[[Received], Operator | None]


def each_form(received: Received, requester_of: RequesterOf) -> list[Received]:
    """Return the mail once for each form to file.

    Spreadsheets for different sites are one request, unless that would do harm: one is faulty, they
    are different operators', or they belong to different cases.
    """
    parts = [
        replace(received, enclosed=part, names_no_case=True) for part in received.enclosed.parts
    ]
    homes = [_case_of(part, requester_of(part)) for part in parts]
    kinds = {
        (submission.is_complete, part.enclosed.stated("ADM"), part.enclosed.stated("PS"))
        for part in parts
        if (submission := part.enclosed.submission)
    }
    if not parts or (len(set(homes)) == 1 and (homes[0] or len(kinds) == 1)):
        return [received]
    named = received.case.ref if received.case else None
    # The case that the mail names takes only the form with its sites, or the one that is left.
    taker = named if named in homes else None
    is_clear = named in homes or homes.count(None) == 1
    return [
        replace(part, names_no_case=not (is_clear and home == taker))
        for part, home in zip(parts, homes, strict=True)
    ]


def _case_of(part: Received, requester: Operator | None) -> str | None:
    work, submission = part.work, part.enclosed.submission
    assert submission
    for row in cases.near(
        work.session, requester.name if requester else None, list(places(submission))
    ):
        case = work.case(row.ref)
        theirs = case.standing.submission
        if row.is_open and not case.is_held and share_a_site(theirs, submission, case.rules):
            return row.ref
    return None
