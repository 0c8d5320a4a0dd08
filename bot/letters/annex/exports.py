"""A result's stations and shapes as GeoJSON and KML. They disclose what the annex does."""

import json
from collections.abc import Iterator
from typing import Any

import templates
from bot.letters.annex.wording import say
from bot.study.results import Result, Study
from forms.sites import Located

Feature = dict[str, Any]


def geojson(result: Result, language: str = "en") -> str:
    """Return a result as GeoJSON. Each feature has a `layer`, and a `name` in the language."""
    from propagation.borders import CREDIT

    features = list(_features(result, language))
    collection = {"type": "FeatureCollection", "attribution": CREDIT, "features": features}
    return json.dumps(collection, ensure_ascii=False)


def kml(result: Result, language: str = "en") -> str:
    collection = json.loads(geojson(result, language))
    return templates.environment(language).get_template("annex.kml").render(collection)


def _features(result: Result, language: str) -> Iterator[Feature]:
    import shapely

    for drawing in result.drawings:
        for layer, wkt in drawing.layers.items():
            # RFC 7946 wants outer rings anticlockwise.
            if not (shape := shapely.orient_polygons(shapely.from_wkt(wkt))).is_empty:
                name = layer_name(layer, result, language)
                yield _feature(json.loads(shapely.to_geojson(shape)), layer=layer, name=name)
    for station in result.stations:
        details = station.model_dump(mode="json", exclude={"label", "side", "lat_deg", "lon_deg"})
        yield _feature(_point(station), layer=station.role, name=station.label, **details)
    existing = result.existing if isinstance(result, Study) else ()
    for layer, prefix, failures in (("worst", "", result.conflicts), ("existing", "E", existing)):
        for number, each in enumerate(failures, 1):
            details = each.model_dump(mode="json", exclude={"victim", "lat_deg", "lon_deg"})
            name = f"{prefix}{number}: {each.station}"
            yield _feature(_point(each), layer=layer, name=name, **details)


def layer_name(layer: str, result: Result, language: str) -> str:
    rules = result.rules
    return say(language, f"map.{layer}", km=rules.zone.width_km, dbm=rules.reference_level.dbm)


def _point(place: Located) -> dict[str, object]:
    return {"type": "Point", "coordinates": [place.lon_deg, place.lat_deg]}


def _feature(geometry: dict[str, object], **properties: object) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": geometry}
