"""Reads a graph of nav2's route server: a point for each node, a line for each one-way edge."""

from __future__ import annotations

from mapf_core.plugin import Document, Draft

from .._json._text import parse
from .._shared._tree import Node
from ._network import LaneNetwork

_Fields = dict[str, Node]
_NOTHING_TO_PLAN = ("id", "fid", "overridable", "frame")


def read_route_graph(document: Document) -> Draft:
    root = parse(document)
    # The files state a projection only to please GIS programs; nav2 reads metres.
    features = root.known(("features",), (), ("type", "name", "crs", "date_generated"))["features"]
    points, lines = [], []
    for feature in features.items():
        fields = feature.known(("properties", "geometry"), (), ("type", "id", "bbox"))
        if fields["geometry"].value is None:
            document.unused("features without a geometry")
            continue
        geometry = fields["geometry"].known(("type",), ("coordinates",))
        kind = geometry["type"].text()
        if kind == "Point":
            points.append(fields)
        elif kind in ("LineString", "MultiLineString"):
            lines.append(fields["properties"])
            if _is_bent(geometry.get("coordinates")):
                document.note("as in nav2, each edge is straight, although some are drawn bent")
        else:
            document.unused(f"{kind} features")
    if not points or not lines:
        raise features.error("a route graph has Point features for nodes, and lines for edges")
    network = LaneNetwork(document)
    _add_nodes(document, network, points)
    weighted = [_add_edge(document, network, line) for line in lines]
    if weight := document.options.weight:
        if (without := weighted.count(None)) == len(lines):
            raise document.error(f"no edge has the attribute {weight!r}")
        if without:
            document.note(f"{without:,} edges have no {weight!r}, and take their time")
        if placeholders := weighted.count(False):
            document.note(
                f"{placeholders:,} edges take their time, since in nav2 a cost is only a "
                'placeholder unless it is above 0 and has "overridable": false'
            )
    return network.draft()


def _is_bent(coordinates: Node | None) -> bool:
    points = coordinates.value if coordinates else None
    if not isinstance(points, list):
        return False
    return len(points) > 2 or (len(points) == 1 and _is_bent(coordinates and coordinates.child(0)))


def _properties(
    document: Document, node: Node, required: tuple[str, ...], *optional: str
) -> _Fields:
    """A feature's properties, with those in its metadata, where nav2 lets users put anything."""
    fields = node.known(required, ("metadata", *optional), _NOTHING_TO_PLAN)
    metadata = fields.get("metadata")
    entries = metadata.entries() if metadata and isinstance(metadata.value, dict) else {}
    for key, entry in entries.items():
        kinds = (str, int) if key == "name" else (int, float)
        if key in optional and key != "overridable" and type(entry.value) in kinds:
            fields.setdefault(key, entry)
        elif entry.value not in (None, "", [], {}):
            document.unused(key)
    return fields


def _id(node: Node) -> str:
    return node.value if isinstance(node.value, str) else str(node.whole(0, 2**63))


def _add_nodes(document: Document, network: LaneNetwork, points: list[_Fields]) -> None:
    frame = None
    for point in points:
        fields = _properties(document, point["properties"], ("id",), "name")
        own = point["properties"].entries().get("frame")
        stated = own.text() if own and own.value is not None else "map"
        if stated != (frame := frame or stated):
            raise point["properties"].error(
                f"this node is in the frame {stated!r:.40}, and the first in {frame!r:.40}; "
                "the file does not say how they lie to each other"
            )
        coordinates = point["geometry"].known(("type", "coordinates"))["coordinates"]
        if (position := coordinates.position()) is None:
            raise coordinates.expected("[x, y]")
        if (id := _id(fields["id"])) in network.positions:
            document.note(f"as in nav2, an id such as {id:.40} means the last node that has it")
        name = fields["name"].text() if "name" in fields else ""
        data = {"mapId": frame} if frame != "map" else None
        network.add_waypoint(id, complex(*position[:2]), name, data=data)


def _add_edge(document: Document, network: LaneNetwork, node: Node) -> bool | None:
    """Add an edge, and tell whether the chosen weight gave its duration; None if it has none."""
    weight = document.options.weight or "cost"
    optional = ("speed_limit", "abs_speed_limit", "overridable", weight)
    fields = _properties(document, node, ("startid", "endid"), *optional)
    source, target = ends = [_id(fields[key]) for key in ("startid", "endid")]
    for end in ends:
        if end not in network.positions:
            raise node.error(f"no node has the id {end:.40}")
    binds = weight in fields and not (weight == "cost" and _is_placeholder(fields))
    if binds and not document.options.weight:
        document.note("durations do not come from the edges' 'cost'; --weight cost would use it")
    seconds = fields[weight].number(0) if binds and document.options.weight else None
    network.add_lane(source, target, _limit(document, fields, network.speed), seconds=seconds)
    return binds if weight in fields else None


def _is_placeholder(fields: _Fields) -> bool:
    """nav2 computes the cost of an overridable edge anew, as every edge is by default."""
    return not fields["cost"].value or "overridable" not in fields or fields["overridable"].flag()


def _limit(document: Document, fields: _Fields, speed: float) -> float | None:
    limits = [fields["abs_speed_limit"].number()] if "abs_speed_limit" in fields else []
    if "speed_limit" in fields:
        share = fields["speed_limit"].number()
        if 0 < share <= 1:
            document.note("a speed_limit up to 1 is read as a fraction, and above 1 as per cent")
        limits.append(speed * (share if share <= 1 else share / 100))
    return min((limit for limit in limits if limit > 0), default=None)
