from math import cos, pi, radians, sin

import ezdxf
import numpy as np
import pytest
import shapely
from pyogrio import raw
from pytest import approx

from railground.plugin import InputError, calc, run
from railground.plugin.summary import route_summary
from support.projects import FILL, ORIGIN, checked_job, write_project

X, Y = ORIGIN
CAVE = (("黏土", 8), ("灰岩", 15), ("溶洞", 21), ("灰岩", 40))
ROCK = (("黏土", 8), ("灰岩", 40))
MATERIALS = """name,unit_weight,cohesion,friction_angle,modulus,bearing,ultimate_side,rock_strength,integrity,weathering
黏土,19.5,45,16,12,220,60,,,
灰岩,26,500,42,,1500,,30,intact,slight
"""
SOCKETS = 'type = "rock_socket"\ndiameter = 1\nlength = 9.5\nload = 3000'


def project(folder, table, keys=SOCKETS, holes=None, file="piles.csv", **files):
    tables = f'[[reaches]]\nkind = "bridge"\n[foundations]\nfile = "{file}"\n{keys}'
    path = write_project(folder, holes or {50: CAVE, 150: ROCK}, tables=tables)
    for name, content in {"materials": MATERIALS, "piles": table, **files}.items():
        (folder / f"{name}.csv").write_text(content, encoding="utf-8")
    return path


def piles(path):
    return {pile.id: pile for pier in checked_job(path).route.piers for pile in pier.piles}


def failing(pile):
    return {check.id for check in pile.result.checks if check.status == "fail"}


def test_each_pile_stands_on_its_own_hole(tmp_path):
    rows = [("thin", 50, 13), ("alone", 54, 9.5), ("sound", 150, 9.5)]
    table = "id,x,y,length\n" + "".join(f"{id},{X + d},{Y + 3},{length}\n" for id, d, length in rows)
    found = piles(project(tmp_path, table))
    assert found["thin"].result.values["karst.roof_thickness"] == approx(2)
    assert "karst.tip_roof" in failing(found["thin"])
    assert (found["alone"].site.hole_distance, "karst.own_hole" in failing(found["alone"])) == (4, True)
    # Bored in intact rock: c₁ = 0.48, c₂ = 0.04; ζ_s = 0.2 above 30 MPa and 0.5 at it.
    rock = 0.48 * pi / 4 * 30000 + pi * 0.04 * 1.5 * 30000
    assert rock < found["sound"].result.values["pile.compression"] <= rock + 0.5 * pi * 8 * 60 / 2 + 1
    assert found["sound"].result.status == "pass"


@pytest.mark.parametrize("length", [17, 45])
def test_a_tip_in_a_cave_or_below_the_hole_never_passes(tmp_path, length):
    [pile] = piles(project(tmp_path, f"x,y,length\n{X + 50},{Y + 3},{length}")).values()
    assert pile.result.status in ("fail", "unchecked")
    assert pile.result.values["pile.proposed_length"] < 11  # 2.5 d and 4 m of roof over the cave at 15 m.


def test_a_pile_beyond_every_hole_is_unchecked(tmp_path):
    [pile] = piles(project(tmp_path, f"x,y\n{X + 190},{Y}", holes={0: ROCK})).values()
    assert pile.result.status == "unchecked"


@pytest.mark.parametrize(
    "footings",
    [
        "TYPE,Point,CH,OS,Point,CH,OS,Point,CH,OS\nF,1,2,-3,2,-2,3,3,N/A,N/A",
        "基础类型,纵向(cm),横向(cm)\nF,200,-300\n,-200,300",
    ],
)
def test_setting_out_by_azimuth_and_skew(tmp_path, footings):
    schedule = f"PIER NO.,NORTHING,EASTING,PIER AZIMUTH,FOOTING SKEW,FOUNDATION TYPE\nA,{Y},{X + 50},88-30-00,11.5,F\n"
    path = project(
        tmp_path, schedule + f"B,{Y},{X + 90},90,0,N/A", f'footings = "types.csv"\n{SOCKETS}', types=footings
    )
    job, turn = checked_job(path), radians(100)
    [pier] = job.route.piers
    assert pier.piles[0].id == "A/1"
    assert pier.piles[0].point == approx(
        (X + 50 + 2 * sin(turn) - 3 * cos(turn), Y + 2 * cos(turn) + 3 * sin(turn)), abs=1e-6
    )
    assert "foundations.no_type" in repr(job.route.warnings)


def test_a_caps_loads_are_shared_and_the_worst_is_kept(tmp_path):
    table = "墩号,里程,基础类型\nA,DK10+150,F"
    files = {"types": "type,along,across\nF,0,-2\nF,0,2", "loads": "pier,force,moment_x\nA,6000,4000\nA,5000,-8000"}
    keys = 'footings = "types.csv"\ncap_loads = "loads.csv"\ndiameter = 1\nlength = 9.5'
    found = piles(project(tmp_path, table, keys, **files))
    assert [pile.result.values["pile.load"] for pile in found.values()] == approx([2500 + 2000, 3000 + 1000])


def test_a_drawing_gives_diameters_attributes_and_caps(tmp_path):
    document = ezdxf.new(units=6)
    document.blocks.new("桩").add_circle((0, 0), 0.75)
    for name, distance in (("Z1", 48), ("Z2", 52)):
        document.modelspace().add_blockref("桩", (X + distance, Y), {"layer": "桥桩"}).add_attrib("桩号", name)
    document.modelspace().add_circle((X + 150, Y + 3), 0.6, {"layer": "桥桩"})
    document.saveas(tmp_path / "bridge.dxf")
    piers = checked_job(project(tmp_path, "", f'layer = "桥桩"\n{SOCKETS}', file="bridge.dxf")).route.piers
    assert [[(pile.id, pile.pile.diameter) for pile in pier.piles] for pier in piers] == [
        [("Z1", 1.5), ("Z2", 1.5)],
        [("DK10+150/1", 1.2)],
    ]


@pytest.mark.parametrize(
    ("table", "keys", "told"),
    [
        (f"id,x,y\na,{X},{Y}\na,{X + 5},{Y}", SOCKETS, "line 3.*twice"),
        (f"id,x,y\na,{X},{Y}\nb,{X},{Y}", SOCKETS, "one place"),
        (f"id,x,y,diameter\na,{X},{Y},1250", SOCKETS, "line 2.*diameter"),
        (f"id,x,y,length\na,{X},{Y},long", SOCKETS, "line 2.*long"),
        (f"id,x,y\na,{X},", SOCKETS, "line 2.*y is blank"),
        (f"x,y\n{X},{Y}", SOCKETS + "\nlenght = 3", "project.toml.*length"),
        (f"x,y\n{X},{Y}", SOCKETS + "\ngroups.P9.length = 3", "no “P9”"),
        ("x,y\n100,200", SOCKETS, "km"),
    ],
)
def test_bad_piles_are_refused_with_their_place(tmp_path, table, keys, told):
    with pytest.raises(InputError, match=told):
        run(project(tmp_path, table, keys), tmp_path / "out")


def test_piles_reach_every_output(tmp_path):
    path = project(tmp_path, f"桩号,墩号,X,Y,桩长\n1,=A,{Y + 3},{X + 50},13\n1,B,{Y + 3},{X + 150},9.5")
    record = run(path, tmp_path / "out")
    assert [(p["id"], p["group"], p["status"]) for p in record["piles"]] == [
        ("=A/1", "=A", "fail"),
        ("B/1", "B", "pass"),
    ]
    statuses = {section["distance"]: section["status"] for section in record["sections"]}
    assert (statuses[60], statuses[200]) == ("fail", "pass")
    drawn = ezdxf.readfile(tmp_path / "out/annotated.dxf").query("CIRCLE[layer ? 'RG_PILE_.*']")
    assert {(circle.dxf.layer, circle.dxf.center.x - X) for circle in drawn} == {
        ("RG_PILE_FAIL", 50),
        ("RG_PILE_PASS", 150),
    }
    assert raw.read(tmp_path / "out/results.gpkg", layer="piles", columns=["status"])[3][0].tolist() == ["fail", "pass"]
    assert calc(path, at="B/1")["values"] == record["piles"][1]["values"]
    assert calc(path, at="DK10+060")["status"] == "fail"


def layer(file, shapes, **fields):
    columns = [np.array(column, dtype=object if isinstance(column[0], str) else float) for column in fields.values()]
    wkb = shapely.to_wkb(np.array(shapes, dtype=object))
    raw.write(str(file), wkb, columns, list(fields), geometry_type=shapes[0].geom_type, crs="EPSG:4547")


def test_a_geological_map_feeds_the_zones(tmp_path):
    layer(tmp_path / "rock.gpkg", [shapely.box(X + 300, Y - 50, X + 400, Y + 50)])
    layer(tmp_path / "forms.gpkg", [shapely.box(X - 10, Y - 50, X + 100, Y + 50)], 地貌=["丘陵"])
    layer(tmp_path / "sinks.geojson", [shapely.Point(X + 600, Y + 40)])
    tables = f"""[[reaches]]\nembankment = {FILL}\n[geology]\nsoluble_rock = {{ file = "rock.gpkg", complete = true }}
landform = {{ file = "forms.gpkg" }}\ncollapses = {{ file = "sinks.geojson" }}"""
    path = write_project(tmp_path, {0: (("黏土", 8),)}, length=700, top='crs = "EPSG:4547"', tables=tables)
    sections = {section.distance: section for section in checked_job(path).route.sections}
    assert [sections[distance].zone for distance in (200, 340, 500, 600)] == ["none", "unknown", "none", "high"]
    assert [sections[distance].karst.landform for distance in (40, 200)] == ["hill", None]


def test_reaches_and_treatment_piles_from_layers(tmp_path):
    lines = [shapely.LineString([(X + a, Y), (X + b, Y)]) for a, b in ((0, 100.2), (200, 100))]
    layer(tmp_path / "reaches.shp", lines, kind=["路堤", "桥梁"], height=[6, np.nan], method=["cfg", ""])
    grid = [shapely.Point(X + 2 * i, Y + 2 * j) for i in range(50) for j in range(-7, 8)]
    layer(tmp_path / "piles.gpkg", grid, diameter=[0.5] * len(grid))
    tables = f"""piles = {{ file = "piles.gpkg" }}\n[reach_table]\nfile = "reaches.shp"\nembankment = {FILL}
treatments.cfg = {{ length = 7, concrete = "C20" }}"""
    record = run(write_project(tmp_path, {50: ROCK}, top='crs = "EPSG:4547"', tables=tables), tmp_path / "out")
    assert [section["works"] for section in record["sections"]] == ["embankment"] * 6 + ["bridge"] * 5
    assert record["sections"][2]["values"]["layout.spacing"] == approx(2)
    assert {row["piles"] for row in record["inspection"]} == {len(grid)}


def test_settlement_steps_at_a_bridge_and_grouting_on_a_reach(tmp_path):
    tables = f"""[[reaches]]\nto = 10100\nembankment = {FILL}\nfactors = {{ differential_limit = 1 }}
grouting = {{ spacing = 3.5, orders = 3, into_rock = 5, below_cave = 2 }}\n[[reaches]]\nkind = "bridge"\n"""
    path = write_project(tmp_path, {50: (("细砂", 2), ("淤泥", 5), ("灰岩", 20))}, tables=tables)
    before, last = checked_job(path).route.sections[3:5]
    steps = [{c.id: c for c in s.result.checks}["settlement.differential"] for s in (before, last)]
    assert [step.value for step in steps] == approx([0, last.result.values["settlement.after_construction"]])
    assert steps[1].status != "pass"
    assert last.result.values["grouting.depth"] == 10
    assert calc(path, at=last.chainage)["values"] == approx(last.result.values, rel=1e-6)


def test_proposed_lengths_under_a_cap_pass_when_they_are_drawn(tmp_path):
    table = "id,x,y\n" + "".join(f"{i},{X + 50 + 4 * (i % 2)},{Y + 4 * (i // 2)}\n" for i in range(4))
    keys = 'type = "bored"\ndiameter = 1\nconcrete = "C30"\ncap = { force = 9000 }'

    def first(more):
        return piles(project(tmp_path, table, keys + more, holes={50: (("黏土", 80),)}))["0"]

    length = first("").result.values["pile.proposed_length"]
    assert failing(first(f"\nlength = {length}")) == set()
    assert failing(first(f"\nlength = {length - 0.5}")) == {"group.settlement"}


def test_a_pier_named_on_its_first_row_alone(tmp_path):
    rows = [("1#墩", 1, 50), ("", 2, 53), ("2#墩", 1, 80), ("", 2, 83), ("", "far", 150)]
    table = "墩台号,桩号,x,y,单桩设计荷载(kN)\n" + "".join(f"{pier},{id},{X + d},{Y},3200\n" for pier, id, d in rows)
    piers = checked_job(project(tmp_path, table)).route.piers
    assert [[pile.id for pile in pier.piles] for pier in piers] == [["1#墩/1", "1#墩/2"], ["2#墩/1", "2#墩/2"], ["far"]]
    assert {pile.pile.load for pier in piers for pile in pier.piles} == {3200}


def test_the_summary_says_why_piles_fail(tmp_path):
    path = project(tmp_path, f"id,x,y\nA,{X + 154},{Y + 3}\nB,{X + 157},{Y + 3}\n")
    path.write_text("output.files = []\n" + path.read_text("utf-8"), "utf-8")
    lines = list(route_summary(run(path, tmp_path / "out"), "out"))
    assert any(line.startswith("  2 × ") and "3.2]" in line and line.endswith("(A)") for line in lines)


def test_reaches_with_both_chainages_in_one_cell(tmp_path):
    tables = f"""[reach_table]\nfile = "reaches.csv"\nembankment = {FILL}
treatments.cfg = {{ length = 7, concrete = "C20", diameter = 0.5, spacing = 2, pattern = "square" }}"""
    path = write_project(tmp_path, {20: ROCK}, length=60, tables=tables)
    rows = "起讫里程,填高,处理措施\nDK10+000～DK10+030,5,CFG桩\nDK10+030 - DK10+060,3,\n"
    (tmp_path / "reaches.csv").write_text(rows, encoding="gbk")
    sections = checked_job(path).route.sections
    assert {(s.distance < 30, s.treatment and s.treatment.method) for s in sections if s.distance != 30} == {
        (True, "cfg"),
        (False, None),
    }


def test_piers_checked_while_sections_are_cut_get_the_same_results(tmp_path, monkeypatch):
    table = "id,group,x,y\n" + "".join(f"{n},P{n},{X + 10 * n},{Y + 3}\n" for n in range(4, 17))
    path = project(tmp_path, table)
    after = run(path, tmp_path / "after", jobs=1)["piles"]
    monkeypatch.setattr("railground.plugin.foundations.checking._MANY", 1)
    assert len({pile["status"] for pile in after}) > 1
    for jobs in (1, 2):
        assert run(path, tmp_path / f"meanwhile{jobs}", jobs=jobs)["piles"] == after


@pytest.mark.parametrize(("written", "slope"), [("1:1.75", 1.75), ("1 ： 2", 2), ("1.25", 1.25), ("2:1", None)])
def test_a_reach_may_give_its_slope_as_a_ratio(tmp_path, written, slope):
    tables = f'[reach_table]\nfile = "reaches.csv"\nembankment = {FILL}'
    path = write_project(tmp_path, {20: ROCK}, length=60, tables=tables)
    (tmp_path / "reaches.csv").write_text(f"起点,终点,填高,坡率\nDK10+000,DK10+060,3,{written}\n", encoding="utf-8")
    if slope is None:
        with pytest.raises(InputError, match="2:1"):
            run(path, tmp_path / "out")
    else:
        assert checked_job(path).project.reaches[0].embankment.slope == slope
