"""Put a study or a screening into sentences and maps, for a page."""

from dataclasses import dataclass

from bot.letters import annex
from bot.study.results import Result, Screening, Study
from bot.web.maps import Map, study_maps

_TONES = {"clear": "good", "conflict": "bad"}


@dataclass(frozen=True)
class Findings:
    verdict: str
    tone: str  # the class of its notice
    maps: list[Map]
    lists: dict[str, list[str]]  # by the phrase that heads each


def findings(result: Result, language: str) -> Findings:
    lists = {"staff.conflicts": [annex.describe_conflict(c, language) for c in result.conflicts]}
    if isinstance(result, Study):
        verdict, tone = annex.describe_verdict(result, language), _TONES.get(result.verdict, "")
        cures = [annex.describe_suggestion(each, language) for each in result.suggestions]
        cures = [each[:1].upper() + each[1:] + "." for each in cures]
        existing = [annex.describe_conflict(each, language) for each in result.existing]
        lists |= {"annex.heading.suggestions": cures, "annex.heading.existing": existing}
    else:
        assert isinstance(result, Screening)
        verdict, tone = annex.describe_screening(result, language), ""
        lists["staff.advice"] = annex.describe_advice(result, language)
    lists["staff.remarks"] = [
        annex.describe_note(each, result, language, for_staff=True) for each in result.warnings
    ]
    return Findings(verdict, tone, study_maps(result), lists)
