"""What a letter says of a stored study or screening."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

from bot.letters import annex
from bot.letters.annex.document import annex_of
from bot.letters.parts.stations import some
from bot.letters.rendering.renderer import Renderer
from bot.procedure.case import Version
from bot.study import LineField, Screening, Study

_MOST_SAID = 3  # the annex has them all


@dataclass(frozen=True)
class Findings:
    """A study's findings, in words. Empty when there is no study, or when it cannot be read."""

    summary: str = ""
    harm_to_us: list[str] = field(default_factory=list)
    harm_to_them: list[str] = field(default_factory=list)
    cures: list[str] = field(default_factory=list)  # each alone clears every conflict
    partial_cures: list[str] = field(default_factory=list)
    cost: str = ""  # of the first cure
    # For staff only.
    line_fields: list[str] = field(default_factory=list)  # the strongest
    advice: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Studies:
    """The study and the screening of one version of the form."""

    def __init__(
        self,
        renderer: Renderer,
        version: Version | None,
        load: Callable[[str], bytes],
        agreed: Collection[str] = (),
    ) -> None:
        """Load them. What they found of `agreed` stations alone is left unsaid."""
        self._renderer, self._agreed = renderer, set(agreed)
        self._study: Study | None = None
        self._screening: Screening | None = None
        studied = version.study if version else None
        with renderer.doing_without("the study"):
            if studied and studied.report:
                self._study = Study.model_validate_json(load(studied.report))
            if studied and studied.screening:
                self._screening = Screening.model_validate_json(load(studied.screening))

    def of_study(self) -> Findings:
        with self._renderer.doing_without("the study's findings"):
            return self._describe(self._study) if self._study else Findings()
        return Findings()

    def of_screening(self) -> Findings:
        with self._renderer.doing_without("the screening's findings"):
            if screening := self._screening:
                language = self._renderer.language
                return Findings(
                    summary=annex.describe_screening(screening, language),
                    advice=few(self._renderer, annex.describe_advice(screening, language)),
                    line_fields=self._strongest(screening.line_fields),
                    warnings=self._warnings(screening),
                )
        return Findings()

    def annexes(self) -> list[str]:
        """Render the annexes as HTML. The maps make this the slowest part of any letter."""
        with self._renderer.doing_without("the study's annex"):
            # With nothing to study the form against, there is nothing to show.
            study = self._study if self._study and self._study.verdict != "unknown" else None
            return [annex_of(self._renderer, each) for each in (self._screening, study) if each]
        return []

    def _describe(self, study: Study) -> Findings:
        language = self._renderer.language
        request = [each for each in study.stations if each.role == "request"]
        still_open = {each.label for each in request if each.site not in self._agreed}
        agreed = {each.label for each in request} - still_open
        conflicts = [
            c.model_copy(update={"interferers": tuple(i for i in c.interferers if i not in agreed)})
            for c in study.conflicts
            for parties in [{c.station, *c.interferers}]
            if parties & still_open or not parties & agreed
        ]
        if study.conflicts and not conflicts:
            return Findings()
        harm = [(c.victim, annex.describe_conflict(c, language)) for c in conflicts]
        cures = [
            (each.remaining, annex.describe_suggestion(each, language))
            for each in study.suggestions
            if all(change.station in still_open for change in each.changes)
        ]
        return Findings(
            summary=annex.describe_verdict(study, language),
            harm_to_us=few(self._renderer, [text for victim, text in harm if victim == "ours"]),
            harm_to_them=few(self._renderer, [text for victim, text in harm if victim == "theirs"]),
            cures=[text for remaining, text in cures if not remaining][:_MOST_SAID],
            partial_cures=[text for remaining, text in cures if remaining][:_MOST_SAID],
            cost=annex.describe_costs(study.full_cures[0].costs, language)
            if study.full_cures
            else "",
            line_fields=self._strongest(study.line_fields),
            warnings=self._warnings(study),
        )

    def _strongest(self, fields: Sequence[LineField]) -> list[str]:
        ranked = sorted(fields, key=lambda each: -each.field_dbuvm)[:_MOST_SAID]
        return [annex.describe_line_field(each, self._renderer.language) for each in ranked]

    def _warnings(self, result: Study | Screening) -> list[str]:
        language = self._renderer.language
        notes = result.warnings
        return few(
            self._renderer,
            [annex.describe_note(n, result, language, for_staff=True) for n in notes],
        )


def few(renderer: Renderer, sentences: list[str]) -> list[str]:
    return some(renderer, sentences, _MOST_SAID, rest="letters.more-findings")
