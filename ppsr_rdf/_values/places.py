"""Geographic coverage: boxes, WKT and GeoJSON become WKT in CRS84; anything else is a place name."""

import json
import re
import warnings
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ppsr_rdf._values.text import BadValue

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_WKT = re.compile(
    r"(?:<(?P<crs>[^>]*)>\s*|SRID=(?P<srid>\d+);\s*)?"
    r"(?P<wkt>(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:Z|M|ZM)?\s*(?:\(|EMPTY)",
    re.IGNORECASE,
)
_NUMBERS = re.compile(r"[\[(]?[-+\d.,;\s\u2212\u2013eE]*\d[-+\d.,;\s\u2212\u2013]*[\])]?")
# EPSG's geographic systems that lie within a few metres of WGS 84. EPSG puts latitude first.
_EPSG_DEGREES = frozenset({"4326", "4283", "4258", "4269", "4167", "4619", "7844", "4979"})
_OUTSIDE = "It lies outside the globe: longitude comes first, then latitude."
_MAX_NESTING = 20


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float


def parse_place(value: str | dict[str, Any]) -> str:
    if isinstance(value, dict):
        return _from_geojson(value)
    if match := _WKT.match(value):
        return _from_wkt(value[match.start("wkt") :], match["crs"], match["srid"])
    if value.startswith("{"):
        try:
            return _from_geojson(json.loads(value))
        except (json.JSONDecodeError, RecursionError):
            raise BadValue("It is not valid GeoJSON.") from None
    if looks_like_box(value):
        return box_wkt(parse_box(value))
    if value.startswith("<") and "</" in value:
        raise BadValue("GML and KML are not read.")
    return value


def respell(wkt: str) -> str:
    """WKT with the usual spacing, which some triple stores change."""
    tight = re.sub(r"\s*([(),])\s*", r"\1", wkt.upper())
    return re.sub(r"(?<=[A-Z])\(", " (", tight).replace(",", ", ")


def is_geometry(place: str) -> bool:
    return _WKT.match(place) is not None


def looks_like_box(text: str) -> bool:
    return len(text) < 200 and _NUMBERS.fullmatch(text) is not None and re.search(r"[,;\s]", text) is not None


def parse_box(text: str) -> Box:
    """Read W,S,E,N. West may be greater than east, across the 180th meridian."""
    text = text.strip("[]() ").replace("\u2212", "-").replace("\u2013", "-")
    splits = (re.split(pattern, text) for pattern in (r"\s*;\s*", r"\s*,\s*", r",?\s+"))
    try:
        box = Box(*(float(part.replace(",", ".")) for part in next(s for s in splits if len(s) == 4)))
    except (StopIteration, ValueError):
        raise BadValue("A box is four numbers: west, south, east, north.") from None
    _check_range(box)
    if box.south > box.north:
        raise BadValue("Its south is above its north.")
    return box


def split_at_antimeridian(box: Box) -> list[Box]:
    if box.west <= box.east:
        return [box]
    return [box._replace(east=180.0), box._replace(west=-180.0)]


def box_wkt(box: Box) -> str:
    if box[:2] == box[2:]:
        return f"POINT ({number(box.west)} {number(box.south)})"
    rings = [_ring(part) for part in split_at_antimeridian(box)]
    return f"POLYGON {rings[0]}" if len(rings) == 1 else f"MULTIPOLYGON ({', '.join(rings)})"


def _ring(box: Box) -> str:
    w, s, e, n = map(number, box)
    return f"(({w} {s}, {e} {s}, {e} {n}, {w} {n}, {w} {s}))"


def number(degrees: float) -> str:
    text = repr(degrees + 0.0)
    return (format(Decimal(text), "f") if "e" in text else text).removesuffix(".0")


@lru_cache(maxsize=2048)
def boxes_of(wkt: str) -> tuple[Box, ...]:
    """The bounds of each part of a geometry."""
    geometry = _read_wkt(wkt)
    boxes = tuple(Box(*part.bounds) for part in getattr(geometry, "geoms", [geometry]) if not part.is_empty)
    if not boxes:
        raise BadValue("The geometry is empty.")
    for box in boxes:
        _check_range(box)
    return boxes


def envelope(boxes: tuple[Box, ...]) -> Box:
    """The box around some boxes. It crosses the 180th meridian where they meet there."""
    if len(boxes) == 1:
        return boxes[0]
    wests, souths, easts, norths = zip(*boxes, strict=True)
    box = Box(min(wests), min(souths), max(easts), max(norths))
    if (box.west, box.east) == (-180, 180) and all(part.west >= 0 or part.east <= 0 for part in boxes):
        west, east = min(w for w in wests if w >= 0), max(e for e in easts if e <= 0)
        if west > east:
            return box._replace(west=west, east=east)
    return box


def _check_range(box: Box) -> None:
    if not all(abs(x) <= 180 for x in box[::2]) or not all(abs(y) <= 90 for y in box[1::2]):
        raise BadValue(_OUTSIDE)


def _read_wkt(wkt: str) -> "BaseGeometry":
    import shapely

    if wkt.upper().count("GEOMETRYCOLLECTION") > _MAX_NESTING or re.search(r"(?i)nan|inf|e\+?\d{3}|0x", wkt):
        raise BadValue("It is not valid WKT.")
    try:
        return shapely.from_wkt(wkt)
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise BadValue(f"It is not valid WKT: {str(error).rpartition('Exception: ')[2].strip()}.") from None


def _from_wkt(wkt: str, crs: str | None, srid: str | None) -> str:
    code = srid or (re.split("[/:]", crs.rstrip("/"))[-1] if crs else "CRS84")
    if code != "CRS84" and code not in _EPSG_DEGREES:
        raise BadValue(f"Its reference system, {crs or srid}, is not read. Give degrees in WGS 84.")
    if crs and code != "CRS84":
        import shapely

        wkt = shapely.transform(_read_wkt(wkt), lambda points: points[:, ::-1]).wkt
    boxes_of(wkt)
    return " ".join(wkt.split())


def _from_geojson(document: dict[str, Any]) -> str:
    import shapely

    if document.get("crs") and not re.search("CRS84|4326", str(document["crs"])):
        raise BadValue("Its reference system is not read. Give degrees in WGS 84.")
    try:
        # JSON numbers arrive as text, so that identifiers such as 1.10 stay whole.
        text = re.sub(r'"(-?\d[\d.eE+-]*)"', r"\1", json.dumps(document))
        with warnings.catch_warnings(action="ignore"):
            wkt = shapely.from_geojson(text).wkt
    except (shapely.errors.ShapelyError, ValueError, TypeError):
        raise BadValue("It is not valid GeoJSON.") from None
    boxes_of(wkt)
    return wkt
