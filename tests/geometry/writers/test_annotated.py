import ezdxf
import pytest
import shapely
from ezdxf.enums import TextEntityAlignment
from pytest import approx

from railground.geometry.writers.annotated import write_annotated
from railground.geometry.writers.users_text import users_text
from railground.plugin.messages import Voice
from support.drawings import texts
from support.projects import FIRM, ORIGIN, SOFT, checked_job, plan, write_project

X, Y = ORIGIN


def annotated(project):
    write_annotated(checked_job(project).route, project.parent / "annotated.dxf", Voice("en"), scale=2000)
    return ezdxf.readfile(project.parent / "annotated.dxf")


def test_words_are_found_wherever_a_drawing_keeps_them():
    """Each is 10 letters of height 1, so 8 wide."""
    document = ezdxf.new()
    space, block = document.modelspace(), document.blocks.new("TAG")
    space.add_text("right-----", height=1).set_placement((10, 0), align=TextEntityAlignment.TOP_RIGHT)
    space.add_mtext("middle----", {"char_height": 1}).set_location((0, 10), attachment_point=5)
    block.add_text("block-----", height=1)
    block.add_blockref("TAG", (0, 1e12))  # A block that holds itself must not hang the run.
    space.add_blockref("TAG", (20, 20), {"xscale": 2, "yscale": 2, "rotation": 90})
    found = {words[:5]: shape.bounds for words, shape in users_text(document, 1.0)}
    assert found == {
        "right": approx((2, -1, 10, 0)),
        "middl": approx((-4, 9.5, 4, 10.5)),
        "block": approx((18, 20, 20, 36)),
    }


def test_labels_keep_off_the_words_in_a_block_and_a_named_hole_is_not_named_again(tmp_path):
    project, document = write_project(tmp_path, {50: SOFT, 150: SOFT}), plan(200)
    document.blocks.new("NOTE").add_text("a note across the labels", height=8)
    document.modelspace().add_blockref("NOTE", (X + 20, Y - 60))
    document.modelspace().add_text("ZK1", height=2).set_placement((X + 53, Y + 4))
    document.saveas(tmp_path / "plan.dxf")
    drawn = annotated(project)
    shapes = [shape for _, shape in users_text(drawn, 1.0)]
    assert shapely.union_all(shapes).area == approx(sum(shape.area for shape in shapes))
    assert [words for words in texts(drawn.modelspace()) if words.startswith("ZK")] == ["ZK1", "ZK2"]


def test_a_second_run_drops_our_stale_layers_and_keeps_all_that_is_the_users(tmp_path):
    project, document = write_project(tmp_path, {50: SOFT, 150: SOFT}), plan(200)
    document.layers.add("空图层", color=3).off()
    document.blocks.new("图框").add_circle((0, 0), 1)
    document.layouts.new("出图").add_blockref("图框", (5, 5))
    document.saveas(tmp_path / "plan.dxf")
    first = annotated(project)
    assert "RG_FAILING" in first.layers
    write_project(tmp_path, {50: FIRM, 150: FIRM})
    first.saveas(tmp_path / "plan.dxf")
    second = annotated(project)
    assert "RG_FAILING" not in second.layers
    assert second.layers.get("空图层").is_off()
    assert [entity.dxf.name for entity in second.layouts.get("出图").query("INSERT")] == ["图框"]
    assert (len(second.blocks["图框"]), second.units) == (1, ezdxf.units.M)


@pytest.mark.parametrize(("aside", "radius"), [(3, 0.65), (-3, 2.0)])
def test_a_hole_drilled_at_a_pile_is_a_ring_round_it(tmp_path, aside, radius):
    tables = '[[reaches]]\nkind = "bridge"\n[foundations]\nfile = "piles.csv"\ndiameter = 1\nlength = 10'
    project = write_project(tmp_path, {50: FIRM}, tables=tables)
    (tmp_path / "piles.csv").write_text(f"x,y\n{X + 50},{Y + aside}", encoding="utf-8")
    [ring] = annotated(project).query("CIRCLE[layer=='RG_BOREHOLE']")
    assert ring.dxf.radius == approx(radius)


@pytest.mark.parametrize(("own", "shown"), [((0, 0), (X + 100, Y)), ((X + 20, Y + 5), (X + 20, Y + 5))])
def test_it_opens_on_its_own_view_unless_that_misses_the_line(tmp_path, own, shown):
    project, document = write_project(tmp_path, {50: FIRM}), plan(200)
    document.set_modelspace_vport(30, own)
    document.saveas(tmp_path / "plan.dxf")
    [view] = annotated(project).viewports.get("*Active")
    assert (view.dxf.center.x, view.dxf.center.y) == approx(shown, abs=0.01)
    assert view.dxf.height == 30 if own == shown else view.dxf.height * 1.6 > 200
