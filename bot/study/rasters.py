"""Pack whole decibels into a stored result, and unpack them for a map."""

import base64
import zlib

import numpy as np

from bot.study.results import Raster
from propagation.arrays import Floats

_NONE = np.iinfo(np.int8).min


def packed(values_db: Floats) -> Raster:
    """Round down, so that a failure never reads as a pass. NaN stands for no value."""
    whole = np.nan_to_num(np.clip(np.floor(values_db), _NONE + 1, -_NONE - 1), nan=_NONE)
    text = base64.b64encode(zlib.compress(whole.astype(np.int8).tobytes())).decode()
    return Raster(rows=values_db.shape[0], columns=values_db.shape[1], packed=text)


def unpacked(raster: Raster) -> Floats:
    whole = np.frombuffer(zlib.decompress(base64.b64decode(raster.packed)), np.int8)
    return np.where(whole == _NONE, np.nan, whole).reshape(raster.rows, raster.columns)
