"""The names of the Copernicus GLO-90 tiles."""

from pathlib import Path

from propagation.terrain.srtm import tile_name

BASE_URL = "https://copernicus-dem-90m.s3.amazonaws.com"
CREDIT = (
    "produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space"
    " GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved"
)
_PREFIX = "Copernicus_DSM_COG_30_"


def name_of(south_deg: int, west_deg: int) -> str:
    corner = tile_name(south_deg, west_deg)
    return f"{_PREFIX}{corner[:3]}_00_{corner[3:]}_00_DEM"


def is_copernicus(path: Path) -> bool:
    return path.name.startswith(_PREFIX)
