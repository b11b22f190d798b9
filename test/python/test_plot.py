from xml.etree import ElementTree

import pytest

import fcl_curves as fc

LINE = fc.Bezier([[-2, 0, 0], [2, 0, 0]])


def elements(plot, tag):
    return ElementTree.fromstring(plot._repr_svg_()).findall("{http://www.w3.org/2000/svg}" + tag)


def test_plot_shows_the_obstacle_where_it_is(tmp_path):
    name = "<b>&'\x01"
    plot = fc.plot(LINE, fc.Sphere(0.4, position=[1, 0.5, 0], name=name), 0.2)
    assert plot.violations.verdict == fc.Verdict.VIOLATION
    title = elements(plot, "text")[0].text
    assert title.startswith("violation") and title.endswith("<b>&'\ufffd")

    # In the view from above it lies over the right half of the path.
    path = elements(plot, "polyline")[0].get("points").split()
    (left, level), (right, _) = (map(float, path[i].split(",")) for i in (0, -1))
    shaded = [rect for rect in elements(plot, "rect") if rect.get("fill") == "#9aa0a6"]
    corners = [(float(rect.get("x")), float(rect.get("y"))) for rect in shaded]
    above = [(x, y) for x, y in corners if x < 456]
    assert above and all((left + right) / 2 < x < right and y < level for x, y in above)

    plot.save(tmp_path / "check.svg")
    assert (tmp_path / "check.svg").read_text(encoding="utf-8") == plot.svg


@pytest.mark.parametrize("path, world", [
    (LINE, []),
    (fc.make_polyline([[1e6, 0, 0]]), fc.Sphere(1)),
    (fc.Vehicle(LINE), fc.Vehicle(LINE, time_offset=2, hovers_before=False)),
    (fc.RobotMotion(fc.Robot([fc.Link("base", shapes=[fc.Sphere(1)])])), fc.Sphere(1)),
])
def test_any_check_gives_a_picture(path, world):
    plot = fc.plot(path, world)
    assert elements(plot, "polyline") and "nan" not in plot.svg and "inf" not in plot.svg
