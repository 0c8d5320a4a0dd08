"""The changes that may be tried on a sector, as ladders that run from the least to the most."""

from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from bot.study.changes import applied
from bot.study.radio.sectors import Radio, prepare
from bot.study.results import Change
from config.rulebook import Rulebook
from config.study import Cures
from forms.sector import Technology
from propagation.antenna.patterns import FULL_CIRCLE_DEG


class Knob(Enum):
    """A setting that a cure may alter. Each is a field of a Change."""

    TILT = "more_tilt_deg"
    POWER = "less_power_db"
    AZIMUTH = "azimuth_deg"


# In the order in which an operator would rather hear them: 5.6 names downtilt first.
SINGLES = ((Knob.TILT,), (Knob.POWER,), (Knob.AZIMUTH,))
PAIRS = ((Knob.TILT, Knob.POWER), (Knob.TILT, Knob.AZIMUTH), (Knob.POWER, Knob.AZIMUTH))


def change_of(radio: Radio, **fields: Any) -> Change:
    """Make a change to a radio. With no fields, it leaves the radio as it is."""
    return Change(station=radio.label, number=radio.inputs.number or 0, **fields)


class Ladders(NamedTuple):
    """The ladders of changes for one sector, which turns one way."""

    radio: Radio
    rule: Cures
    clockwise: bool

    def up_from(self, start: Change, knobs: Sequence[Knob]) -> list[Change]:
        """Return the ladder whose rung 0 is `start`.

        Knobs turn together, a step each, until each is at its end.
        """
        settings = {knob.value: steps for knob in knobs if (steps := self._settings(knob))}
        rungs = [start]
        for rung in range(max(map(len, settings.values()), default=0)):
            update = {name: steps[min(rung, len(steps) - 1)] for name, steps in settings.items()}
            rungs.append(start.model_copy(update=update))
        return rungs

    def up_to(self, end: Change, knob: Knob) -> list[Change]:
        """Return the ladder whose last rung is `end`. The rungs below it ask less of one knob."""
        at_rest = end.model_copy(update={knob.value: Change.model_fields[knob.value].default})
        rungs = self.up_from(at_rest, [knob])
        return rungs[: rungs.index(end) + 1]

    def _settings(self, knob: Knob) -> list[float]:
        rule, inputs = self.rule, self.radio.inputs
        if knob is Knob.POWER:
            return _steps(rule.power_step_db, rule.most_power_cut_db)
        if inputs.technology is Technology.P2P:  # its antenna must point at the other end
            return []
        if knob is Knob.TILT:
            return _steps(rule.tilt_step_deg, rule.most_tilt_deg - inputs.tilt_deg)
        if inputs.azimuth_deg is None:
            return []
        return [
            (inputs.azimuth_deg + (deg if self.clockwise else -deg)) % FULL_CIRCLE_DEG
            for deg in _steps(rule.turn_step_deg, rule.most_turn_deg)
        ]


def _steps(step: float, most: float) -> list[float]:
    return [round(step * count, 6) for count in range(1, int(round(most / step, 6)) + 1)]


def changed(radio: Radio, change: Change, rules: Rulebook) -> Radio:
    if change == change_of(radio):
        return radio
    station = radio.station.model_copy(update={"sector": applied(change, radio.sector)})
    channels = None if change.centres_mhz or change.band else radio.channels
    return prepare(station, rules, radio.label, radio.inputs.side, radio.inputs.number, channels)
