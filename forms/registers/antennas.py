"""Work out a row's antenna and its e.r.p., with a cautious default for what the table lacks."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import numpy as np

from forms.form import File
from forms.values.cell import folded
from propagation.antenna import DIPOLE_DBI, FULL_CIRCLE_DEG, MeasuredPattern, read_msi
from propagation.validity import PropagationError

# Each errs toward more interference than a usual sector gives.
_DEFAULTS = {"G": 16.0, "HA": 60.0, "TE": 0.0, "TM": 0.0}
_TRANSMITTER_DBW, _PANEL_DEG = 19.0, 120.0
_LEAST_PANEL_DBD = 8
_HALF_POWER_DB = 3
_STEEPEST_DEG = 30  # a greater tilt is a slip, and would hide the sector


class Model(NamedTuple):
    """What a pattern file says of its antenna."""

    file: str
    gain_dbd: float | None
    beamwidth_deg: float
    tilt_deg: float


class Antennas:
    """The pattern files that came with a table."""

    def __init__(self, files: Sequence[File]) -> None:
        self._files = dict(sorted(files))
        self.named = lru_cache(None)(self._find)

    def _find(self, name: str) -> Model | None:
        """Return the pattern whose file has this name, or else the only one that begins with it."""
        wanted = folded(name)
        stems = {file: folded(PurePosixPath(file).stem) for file in self._files}
        exact = [file for file, stem in stems.items() if wanted in (stem, folded(file))]
        found = exact or [file for file, stem in stems.items() if stem.startswith(wanted)]
        try:
            return _model(found[0], read_msi(self._files[found[0]])) if len(found) == 1 else None
        except PropagationError:
            return None


def settle_antenna(values: dict[str, Any], guessed: list[str], antennas: Antennas) -> None:
    """Leave in `values` every field of the antenna that a study needs, and POT."""
    if model := antennas.named(name) if (name := values.pop("DIAG", None)) else None:
        values["DIAG"] = model.file
        if "G" not in values and model.gain_dbd is not None:
            values |= {"G": model.gain_dbd, "TE": max(values.get("TE", 0) + model.tilt_deg, 0)}
        values.setdefault("AH", model.beamwidth_deg)
    for symbol in ("TE", "TM"):
        if abs(values.get(symbol, 0)) > _STEEPEST_DEG:
            del values[symbol]
    for symbol, default in _DEFAULTS.items():
        if symbol not in values:
            values[symbol] = default
            guessed.append(symbol)
    _settle_aim(values, guessed)
    power_dbw, loss_db = values.pop("power", None), values.pop("loss", 0)
    if "POT" not in values:
        fed_dbw = (_TRANSMITTER_DBW if power_dbw is None else power_dbw) - loss_db
        values["POT"] = round(fed_dbw + values["G"], 2)
        guessed += ["POT"] * (power_dbw is None or "G" in guessed)


def _settle_aim(values: dict[str, Any], guessed: list[str]) -> None:
    if "ACU" not in values:
        guessed += ["ACU", "AH"] * (values.get("AH") != FULL_CIRCLE_DEG)
        values["AH"] = FULL_CIRCLE_DEG
    elif "AH" not in values:
        values["AH"] = _PANEL_DEG if values["G"] >= _LEAST_PANEL_DBD else FULL_CIRCLE_DEG
        guessed.append("AH")
    # Outside the form, 360 on a directional antenna is north.
    is_round = values["AH"] == FULL_CIRCLE_DEG
    values["ACU"] = FULL_CIRCLE_DEG if is_round else values["ACU"] % FULL_CIRCLE_DEG


def _model(file: str, pattern: MeasuredPattern) -> Model:
    degrees = np.arange(0, FULL_CIRCLE_DEG, 0.1)
    beamwidth_deg = round((pattern.horizontal.at(degrees) <= _HALF_POWER_DB).sum() / 10)
    gain_dbd = None if pattern.gain_dbi is None else round(pattern.gain_dbi - DIPOLE_DBI, 2)
    return Model(file, gain_dbd, float(max(beamwidth_deg, 1)), pattern.tilt_deg)
