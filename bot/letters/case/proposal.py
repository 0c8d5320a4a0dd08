"""What staff are told of the changes that came with an opposition."""

from collections.abc import Callable
from dataclasses import dataclass, field

from bot.letters import annex
from bot.letters.case.changes import changes
from bot.letters.case.findings import few
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Case
from bot.procedure.case import Proposal
from bot.procedure.facts import ProposalStudied
from bot.study import Cost, Study


@dataclass(frozen=True)
class TheirProposal:
    study: ProposalStudied
    changes: list[str]  # every one, since a press sends them all
    cost: str
    conflicts: list[str] = field(default_factory=list)  # that our own study finds in it


def describe_proposal(
    renderer: Renderer, case: Case, proposal: Proposal, load: Callable[[str], bytes]
) -> TheirProposal:
    study, proposed, language = proposal.study, proposal.proposed, renderer.language
    assert study
    ours = case.version(proposed.version).sectors
    lines = [
        line for c in proposed.changes for line in changes(renderer, [ours[c.place]], [c.sector])
    ]
    costs = [
        Cost(station=label, served_before_km2=before, served_after_km2=after)
        for label, (before, after) in study.served_km2.items()
    ]
    conflicts = Study.model_validate_json(load(study.report)).conflicts if study.report else ()
    said = few(renderer, [annex.describe_conflict(each, language) for each in conflicts])
    return TheirProposal(study, lines, annex.describe_costs(costs, language), said)
