"""Ground heights and path profiles, from a folder of SRTM and GeoTIFF tiles."""

from propagation.terrain.folder import Ground, Terrain
from propagation.terrain.profiles import GroundProfiles, ground_profiles

__all__ = ["Ground", "GroundProfiles", "Terrain", "ground_profiles"]
