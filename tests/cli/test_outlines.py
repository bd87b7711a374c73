"""Bodies from points and from files, sides in parts, and what is refused of them."""

import numpy as np
import pytest

from driver import assert_same_bits

CORNERS = [(0.2, 0.15), (0.75, 0.25), (0.5, 0.625)]
INLINE = f"space.solids={{points: {[list(corner) for corner in CORNERS]}, temperature: 1.2}}"
BRIEF = "time={end: 0.01, slices: 1}"
POINTS = "3 points\n3 lines\n\nPoints\n\n1 0.2 0.15\n2 0.75 0.25\n3 0.5 0.625\n\nLines\n\n"


def table(row, head=""):
    return head + "".join(row.format(x=x, y=y, n=n) for n, (x, y) in enumerate(CORNERS, 1))


def from_file(parakin, contents, *keys):
    parakin.write("shape.txt", contents)
    return f"space.solids={{file: shape.txt, {', '.join(('temperature: 1.2', *keys))}}}"


@pytest.mark.parametrize(
    "contents",
    [
        table("{x},{y}\n"),
        table("{x},{y}\r\n", "\ufeffx,y\r\n") + "0.2,0.15\r\n,\r\n,\r\n",
        table("{x};{y};\r\n", "sep=;\r\nX [mm];Y [mm];\r\n").replace(".", ","),
        table('"{x}","{y}"\n').replace(".", ","),
        table("{x}\t{y}\r\n", "Höhe\tBreite\r\n").encode("utf-16"),
        table("P{n}, {y}, {x}\n", "Nr. (µ), y, x\n").encode("cp1252"),
        table("{n},{x},{y}\n", ",x,y\n"),
        table("  {x:.4E}   {y:+.4f}  0  # a corner\n\n", "NACA 0012\n"),
        "a title\n\n" + POINTS + "1 1 2\n2 2 3\n3 3 1\n",
        "# clockwise, in no order, with types\r\n" + POINTS + "1 7 3 2\n2 7 2 1 # one\n3 7 1 3",
        "title\n3 lines\nLines\n1 .2 .15 .75 .25\n2 .5 .625 .2 .15\n3 .75 .25 .5 .625\n",
    ],
)
def test_a_file_gives_the_body_of_its_points(parakin, plane, contents):
    expected = parakin.solve(plane, INLINE, BRIEF)
    assert 0.8 - expected.volumes.sum() == pytest.approx(0.115625, abs=1e-14)
    assert_same_bits(parakin.solve(plane, from_file(parakin, contents), BRIEF), expected)


@pytest.mark.parametrize(
    "contents, words",
    [
        ("", "shape.txt: holds no points"),
        ("x,y\n0.2,0.1\n0.7,O.2\n0.5,0.6\n", "shape.txt:3: 'O.2' is not a number"),
        ("0.2,0.1\n#REF!,0.2\n0.5,0.6\n0.1,0.6\n", "shape.txt:2: '#REF!' is not a number"),
        ("x,y\nn/a,1\n0.7,0.2\n0.5,0.6\n0.1,0.6\n", "shape.txt:2: 'n/a' is not a number"),
        ("O.2 0.1\n0.7 0.2\n0.5 0.6\n0.1 0.6\n", "shape.txt:1: 'O.2' is not a number"),
        ("#N/A;#N/A\n0.7;0.2\n0.5;0.6\n0.1;0.6\n", "shape.txt:1: '#N/A' is not a number"),
        ("0.2,0.1\n0.7\n0.5,0.6\n", "shape.txt:2: a point needs x and y"),
        ("0.2,0.1\nnan,0.2\n0.5,0.6\n", "shape.txt:2: 'nan' is not a number"),
        ("0,2,0,1\n0,7,0,2\n0,5,0,6\n", "shape.txt:1: has 4 numbers"),
        ("x,y\n0,2,0,1\n0,7,0,2\n0,5,0,6\n", "shape.txt:2: has 4 numbers"),
        (table("{n} {x} {y}\n"), "shape.txt:2: has 3 numbers"),
        ("0.2,0.1\n0.2,0.1\n", "needs two different points"),
        ("0.2,0.2\n0.6,0.6\n0.6,0.2\n0.2,0.6\n", "touches itself at x = 0.4, y = 0.4"),
        ("title\n" + POINTS + "1 1 2\n2 2 4\n3 3 1\n", "shape.txt:14: there is no point 4"),
        ("title\n" + POINTS + "1 1 2\n2 2 3\n", "ends with 2 lines, and its header says 3"),
        ("title\n3 points\n1 triangles\nTriangles\n", "shape.txt:3: the surface has triangles"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00", "shape.txt: not a text file"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_or_place(parakin, plane, contents, words):
    assert words in parakin.refuse(plane, from_file(parakin, contents))


@pytest.mark.parametrize(
    "override, words",
    [
        ("space.solids={file: none.csv, temperature: 1}", "none.csv: cannot read"),
        ("space.solids={points: [[0, 0], [1]], temperature: 1}", "point 2, at command line, is no"),
        ("space.solids={points: [[0, 0], [1, 0], [0.5, 0]], temperature: 1}", "touches itself"),
        ("space.solids={points: [[2, 2], [3, 3]], temperature: 1}", "holds no part of the domain"),
        (
            "space.solids={where: y == 0.3, temperature: 1}",
            "a wall without thickness by its points",
        ),
        ("space.solids={where: x > 0.5, points: [[0, 0], [1, 1]], type: specular}", "one of where"),
        ("space.solids={points: [[0, 0], [1, 1]], invert: true, type: specular}", "has no inside"),
        ("space.solids={where: x < 0.25, temperature: 1, velocity: 0.3}", "across itself"),
        ("space.solids={where: x < 0.25, temperature: 1, velocity: [0.3, sin(t), 0]}", "across it"),
        ("space.solids={where: x < 0.25, temperature: 1, velocity: sin(t+1)}", "within 0.3 √θ"),
        ("space.solids={where: x < y, temperature: adiabatic, velocity: t/9}", "can vibrate"),
        ("space.solids={where: x < y, temperature: 1, accommodation: 2*x}", "must be from 0 to 1"),
        ("space.boundary={type: inflow, density: 1, temperature: adiabatic}", "only a diffuse"),
        ("space.boundary={type: pressure, temperature: 1}", "missing key space.boundary.left.pres"),
        ("space.boundary.left=[{type: vacuum}, {type: specular}]", "space.boundary.left.0.where"),
        ("space.boundary.left=[{where: y < 0.3, type: vacuum}, periodic]", "only a whole side"),
        ("space.boundary.left=[{where: y < 0.3, type: periodic}]", "no part of the side holds at"),
    ],
)
def test_bad_bodies_and_sides_are_refused(parakin, plane, override, words):
    assert words in parakin.refuse(plane, override)


def test_check_refuses_a_wall_that_moves_across_itself(parakin, plane):
    piston = "space.solids={where: x < 0.25, temperature: 1, velocity: 0.3}"
    assert parakin.call("check", plane, piston).returncode == 2


def test_an_inverted_outline_holds_the_gas(parakin, plane):
    result = parakin.solve(plane, from_file(parakin, table("{x},{y}\n"), "invert: true"), BRIEF)
    assert result.volumes.sum() == pytest.approx(0.115625, abs=1e-14)


@pytest.mark.parametrize(
    "corners, area",
    [
        ([(0.2, 0), (0.5, 0.4), (0.8, 0)], 0.12),
        ([(0.8, 0), (0.5, 0.4), (0.2, 0)], 0.12),
        ([(0.4, 0), (0.7, 0.3), (1, 0.3)], 0.135),
        ([(0.2, 0.1), (0.5, 0.4), (0.8, 0.1)], 0),
    ],
)
def test_an_open_surface_ends_on_the_sides_or_is_a_thin_wall(parakin, plane, corners, area):
    rows = [
        f"{n} {a[0]} {a[1]} {b[0]} {b[1]}\n" for n, (a, b) in enumerate(zip(corners, corners[1:]))
    ]
    body = from_file(parakin, "title\n2 lines\nLines\n" + "".join(rows))
    result = parakin.solve(plane, "space.boundary=specular", body, BRIEF)
    assert 0.8 - result.volumes.sum() == pytest.approx(area, abs=1e-6)


def test_a_file_beside_the_input_is_found_and_watched(parakin, plane):
    folder = parakin.folder / "case"
    folder.mkdir()
    (folder / "shape.csv").write_text(table("{x},{y}\n"))
    case = (plane.rename(folder / "plane.yaml"), "space.solids={file: shape.csv, type: specular}")
    assert parakin.attempt(*case, "checkpoint.wall_time=1e-9").returncode == 4
    (folder / "shape.csv").write_text(table("{y},{x}\n"))
    assert "holds another outline" in parakin.refuse(*case, "--resume")


def test_the_record_of_many_points_and_of_parts_runs_again(parakin, plane):
    angles = np.linspace(0, 2 * np.pi, 10_000, endpoint=False)
    circle = 0.4 + 0.25 * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    body = f"  solids: {{points: {circle.tolist()}, temperature: adiabatic}}\n"
    space = "space:\n  range: [[0, 1], [0, 0.8]]\n  cells: 8\n  boundary: specular\n" + body
    lines = [line for line in plane.read_text().splitlines(True) if not line.startswith("space")]
    parts = (
        "space.boundary.top=[{where: x < 0.3, type: pressure, pressure: 2, temperature: 1}, vacuum]"
    )
    first = parakin.solve(parakin.write("many.yaml", "".join(lines) + space), parts, BRIEF)
    assert first.volumes.sum() == pytest.approx(0.8 - np.pi / 16, rel=1e-6)
    assert_same_bits(parakin.solve(parakin.write("again.yaml", first.attrs["input"])), first)


def test_a_passage_narrower_than_a_cell_gets_a_warning(parakin, plane):
    def warnings(where):
        body = f"space.solids={{where: '{where}', type: specular}}"
        return parakin.solve(plane, body, "space.cells=[18, 7]", BRIEF).stderr

    assert "narrower than the cells" in warnings("abs(x - 0.5) < 0.3 && abs(y - 0.43) > 0.01")
    assert "narrower than the cells" not in warnings("(abs(x - 0.5) - 0.2)^2 + (y - 0.4)^2 < 0.04")
