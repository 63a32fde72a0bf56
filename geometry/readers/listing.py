"""A list of things with attributes, alike whether it is a table or a GIS layer."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import shapely

from railground.calc.text import InputError, Text, at, text
from railground.geometry.readers import gis
from railground.geometry.readers.tables import SURPLUS, Column, Table, identify, is_blank, read_table


@dataclass(frozen=True)
class Listed:
    place: Text
    values: dict[str, float | str]  # A column with units gives numbers. Blank cells are left out.
    shape: shapely.Geometry | None = None

    def number(self, key: str) -> float:
        if key not in self.values:
            raise InputError(at(self.place, text("listing.blank", key=key)))
        return float(self.values[key])


def is_layer(path: Path) -> bool:
    return path.suffix.lower() in gis.SUFFIXES


def _values(table: Table, place: Text, row: Mapping[str, str], columns: Mapping[str, Column]) -> dict[str, float | str]:
    values: dict[str, float | str] = {}
    if not is_blank(row.get(SURPLUS, "")):
        raise InputError(at(place, text("listing.surplus", given=row[SURPLUS])))
    for key in table.factors:
        if is_blank(row[key]):
            continue
        cell = re.sub(r"^\s*[1１]\s*[:：∶]", "", row[key]) if columns[key].ratio else row[key]
        value = table.measure(cell, key) if columns[key].units else cell.strip()
        if value is None:
            raise InputError(at(place, text("series.number", key=key, given=row[key])))
        values[key] = value
    return values


def _features(layer: gis.GisLayer, columns: Mapping[str, Column]) -> tuple[Table, list[dict[str, str]]]:
    names: dict[str, str] = {}
    factors = {}
    for name in layer.field_names:
        if found := identify(name, columns):
            key, unit = found
            if key in names:
                raise InputError(at(layer.place(), text("table.twice", first=names[key], second=name)))
            if unit and columns[key].units and unit not in columns[key].units:
                raise InputError(at(layer.place(), text("table.unit", heading=name, units=tuple(columns[key].units))))
            names[key], factors[key] = name, columns[key].units.get(unit, 1.0)
    unread = tuple(name for name in layer.field_names if name not in names.values() and name.lower() != "fid")
    rows = [
        {key: "" if (value := feature.fields[name]) is None else str(value) for key, name in names.items()}
        for feature in layer.features
    ]
    return Table(layer.path, [], factors, unread, "."), rows


def read_listing(
    path: Path,
    layer: str | None,
    crs: str | None,
    columns: Mapping[str, Column],
    wanted: tuple[Callable[[set[str]], bool], Text],
    warnings: list[Text],
    *,
    other_fields: bool = False,
) -> Iterator[Listed]:
    """`layer` also names a workbook's sheet. `wanted` tells if a table's columns will do, and says what would.

    Columns that are not read are reported, unless `other_fields` are to be expected.
    """
    if is_layer(path):
        found = gis.read_layer(path, layer, crs, warnings)
        table, rows = _features(found, columns)
        entries = [
            (found.place(feature), row, feature.shape) for feature, row in zip(found.features, rows, strict=True)
        ]
    else:
        table = read_table(path, columns, *wanted, sheet=layer)
        entries = [(place, row, None) for place, row in table.rows]
    warnings += table.warnings
    if table.unread and not other_fields:
        warnings.append(at(str(path), text("listing.unread", headings=table.unread[:20])))
    if not entries:
        raise InputError(at(str(path), text("listing.empty")))
    return (Listed(place, _values(table, place, row, columns), shape) for place, row, shape in entries)
