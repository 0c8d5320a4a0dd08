"""The land that each sector of a form serves, which is what a change to it costs."""

from collections.abc import Sequence

from bot.study.criteria.cochannel import Cast
from bot.study.criteria.limits import is_cellular
from bot.study.criteria.networks import NetworkTest
from bot.study.ground import Ground
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Roster, without_twins
from bot.study.results import Station
from config.rulebook import Rulebook


def served_km2(
    form: Sequence[Station], network: Sequence[Station], rules: Rulebook, ground: Ground
) -> dict[int, tuple[str, float]]:
    """Return the label and the area of each cellular sector, by its place in the form from 0."""
    roster = Roster(rules)
    radios = [r for r in without_twins(roster.form(form, "ours")) if is_cellular(r, rules.study)]
    rivals = [r for r in roster.register(network, "ours") if is_cellular(r, rules.study)]
    test = NetworkTest(Cast(radios, rivals), Levels(rules.study, ground), effort=1)
    return {
        (radio.inputs.number or 1) - 1: (radio.label, round(test.served_km2(radios, radio), 2))
        for radio in radios
    }
