"""Reaches from a table or a GIS layer."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import shapely

from railground.calc.text import InputError, Text, at, text
from railground.geometry.readers.listing import Listed, read_listing
from railground.geometry.readers.tables import LENGTH, Column
from railground.geometry.route import Route
from railground.plugin.project import Reach, ReachTable
from railground.plugin.toml_input import validated_row

_PLAIN = {"": 1.0}
_OWN = {
    "from": Column("from start startchainage 起点 起点里程 起始里程"),
    "to": Column("to end endchainage 终点 终点里程 终止里程 讫点里程"),
    "span": Column("起讫里程 起止里程 里程范围 段落里程"),
    "name": Column("name reach 名称 段落 段落名称 工点 工点名称"),
    "kind": Column("kind works 工程类型 类型"),
}
_PARTS = {
    "embankment": {
        "height": Column("height fillheight 填高 填土高度 路堤高度", LENGTH),
        "crest_width": Column("crestwidth crestwidt crest 路基面宽度 路基宽度 顶宽", LENGTH),
        "slope": Column("slope 边坡坡率 坡率", _PLAIN, ratio=True),
        "unit_weight": Column("unitweight unitweigh 填料重度", {"kn/m3": 1.0}),
        "cohesion": Column("cohesion 填料黏聚力", {"kpa": 1.0}),
        "friction_angle": Column("frictionangle frictiona 填料内摩擦角", {"°": 1.0, "deg": 1.0, "度": 1.0}),
    },
    "treatment": {
        "method": Column("method 处理方法 处理措施"),
        "length": Column("pilelength pilelengt 桩长", LENGTH),
        "diameter": Column("diameter 桩径", LENGTH),
        "spacing": Column("spacing 桩间距 桩距", LENGTH),
        "pattern": Column("pattern 布置形式"),
    },
}
_WORDS = {
    "路堤": "embankment",
    "填方": "embankment",
    "路堑": "cutting",
    "挖方": "cutting",
    "桥梁": "bridge",
    "桥": "bridge",
}
_WORDS |= {"隧道": "tunnel", "正方形": "square", "三角形": "triangular", "正三角形": "triangular"}
_WORDS |= {
    "CFG桩": "cfg",
    "CFG 桩": "cfg",
    "CFG": "cfg",
    "搅拌桩": "mixing",
    "水泥搅拌桩": "mixing",
    "水泥土搅拌桩": "mixing",
}
_WORDS |= {"旋喷桩": "jet_grouting", "碎石桩": "gravel_piles", "换填": "replacement", "强夯": "dynamic_compaction"}


def _ends(row: Listed, route: Route) -> tuple[float, float]:
    """From its chainages where it has them, else from where its shape lies along the line."""
    ends = [row.values[key] for key in ("from", "to") if key in row.values]
    if len(ends := ends or [*re.split("[~～〜至—–－-]+", str(row.values.get("span", "")))]) == 2:
        try:
            return route.stationing.distance(ends[0]), route.stationing.distance(ends[1])
        except InputError as error:
            raise InputError(*(at(row.place, problem) for problem in error.problems)) from None
    if row.shape is None:
        raise InputError(at(row.place, text("listing.blank", key="from, to")))
    distances, offsets = route.alignment.locate(shapely.get_coordinates(row.shape))
    if abs(offsets).min() > 10 * route.model.reach:
        raise InputError(at(row.place, text("reach_table.far", metres=float(abs(offsets).min()))))
    return max(float(distances.min()), 0.0), min(float(distances.max()), route.alignment.length)


def _keys(row: Listed, source: ReachTable) -> dict[str, Any]:
    values = {key: _WORDS.get(v, v) if isinstance(v, str) and key != "name" else v for key, v in row.values.items()}
    keys: dict[str, Any] = {key: values[key] for key in ("name", "kind") if key in values}
    for part, columns in _PARTS.items():
        own = {key: values[key] for key in columns if key in values}
        if own or (part == "embankment" and keys.get("kind", "embankment") == "embankment"):
            keys[part] = (
                source.embankment if part == "embankment" else source.treatments.get(str(own.get("method")), {})
            ) | own
    return keys


def read_reaches(source: ReachTable, folder: Path, route: Route) -> tuple[Reach, ...]:
    columns = _OWN | {key: column for part in _PARTS.values() for key, column in part.items()}
    wanted: tuple[Any, Text] = (lambda found: {"from", "to"} <= found or "span" in found, text("reach_table.headings"))
    rows = read_listing(folder / source.file, source.layer, route.crs, columns, wanted, route.warnings)
    placed = sorted(((*_ends(row, route), row) for row in rows), key=lambda entry: entry[:2])
    for (_, end, before), (start, _, row) in pairwise(placed):
        if start < end - (0.5 if row.shape else 0.001):
            raise InputError(at(row.place, text("reach_table.overlap", other=before.place)))
    reaches, reached = [], None
    for start, end, row in placed:
        if end < start + 0.01:
            raise InputError(at(row.place, text("reach.backwards")))
        start = reached if reached is not None and row.shape and abs(start - reached) <= 0.5 else start
        ends = {"from": route.stationing.chainage(start), "to": route.stationing.chainage(reached := end)}
        reaches.append(validated_row(Reach, ends | _keys(row, source), row.place))
    return tuple(reaches)
