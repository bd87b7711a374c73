"""The paper's three tests at full size, against an independent NumPy model of the scheme.

reference.csv holds that model's state at t = 0.5 in seven cells of each run.
"""

import csv
from pathlib import Path

import pytest

CASES = ["sod", "blast", "beams"]
SUCCESSIVE_ERRORS = {
    "sod": {1: 1.271e-1, 10: 1.124e-3, 20: 8.387e-6},
    "blast": {1: 3.040e-1, 5: 1.114e-2, 10: 6.989e-4},
    "beams": {3: 1.268e-5, 6: 2.730e-7, 9: 2.035e-8},
}


def assert_matches(result, run):
    with open(Path(__file__).with_name("reference.csv")) as file:
        rows = [row for row in csv.DictReader(file) if row.pop("run") == run]
    assert len(rows) == 7
    for row in rows:
        cell = int(row.pop("cell"))
        for name, value in row.items():
            if value:
                assert result[name][-1, cell] == pytest.approx(float(value), abs=1e-10, rel=0)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
@pytest.mark.parametrize("case", CASES)
def test_serial_modes(parakin, case, mode):
    assert_matches(parakin.solve(f"paper/{case}", f"mode={mode}"), f"{case}_{mode}")


@pytest.mark.parametrize("layout", ["full", "reduced"])
@pytest.mark.parametrize("case", CASES)
def test_conservative_maxwellian(parakin, case, layout):
    result = parakin.solve(
        case, "mode=kinetic", f"velocity.layout={layout}", "kinetic.force_flux=rusanov"
    )
    assert result.attrs["layout"] == layout
    assert_matches(result, f"{case}_conservative")


@pytest.mark.parametrize("layout", ["reduced", pytest.param("full", marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", CASES)
def test_successive_errors_of_the_paper(parakin, case, layout):
    result = parakin.solve(f"paper/{case}", f"velocity.layout={layout}", ranks=2)
    for iteration, error in SUCCESSIVE_ERRORS[case].items():
        assert result["convergence/successive_error"][iteration - 1] == pytest.approx(
            error, rel=0.01
        )
    assert result.attrs["iterations"] == {"sod": 36, "blast": 10, "beams": 9}[case]


@pytest.mark.parametrize("case", CASES)
def test_limit_without_matching_is_the_relifted_chain(parakin, case):
    result = parakin.solve(
        f"paper/{case}",
        "velocity.layout=reduced",
        "parareal.tolerance=1e-12",
        "parareal.max_iterations=200",
        ranks=2,
    )
    assert_matches(result, f"{case}_relifted")


@pytest.mark.parametrize(
    "case, knudsen, with_800_steps, with_fewest",
    [
        ("beams", 1e-5, 3, 3),
        ("sod", 1e-4, 4, 4),
        ("sod", 1e-3, 6, 7),
        ("sod", 1e-2, 14, 15),
        ("blast", 1e-2, 18, 18),
        ("sod", 1, 32, 32),
    ],
)
def test_iteration_counts(parakin, case, knudsen, with_800_steps, with_fewest):
    for steps, most in ((800, with_800_steps), (1, with_fewest)):
        settings = [f"model.knudsen={knudsen}", f"time.fine_steps={steps}"]
        result = parakin.solve(case, *settings)
        assert result.attrs["status"] == "converged"
        assert result.attrs["iterations"] <= most
        assert result.distance(parakin.solve(case, *settings, "mode=kinetic")) < 1e-5
