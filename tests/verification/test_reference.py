"""The paper's three tests at full size, against the model in verification/reference/scheme.py."""

import pytest

from verification.reference.values import (
    ITERATIONS,
    PAPER_ITERATIONS,
    SUCCESSIVE_ERRORS,
    final_cells,
)

CASES = ["sod", "blast", "beams"]


def assert_matches(result, case, run):
    cells = final_cells(case, run)
    assert len(cells) == 7
    for cell, row in cells.items():
        for name, value in row.items():
            assert result[name][-1, cell] == pytest.approx(value, abs=1e-10, rel=0)


@pytest.mark.parametrize("mode", ["kinetic", "fluid"])
@pytest.mark.parametrize("case", CASES)
def test_serial_modes(parakin, case, mode):
    assert_matches(parakin.solve(f"paper/{case}", f"mode={mode}"), case, mode)


@pytest.mark.parametrize("layout", ["full", "reduced"])
@pytest.mark.parametrize("case", CASES)
def test_conservative_maxwellian(parakin, case, layout):
    result = parakin.solve(
        case, "mode=kinetic", f"velocity.layout={layout}", "kinetic.force_flux=rusanov"
    )
    assert result.attrs["layout"] == layout
    assert_matches(result, case, "conservative")


@pytest.mark.parametrize("layout", ["reduced", pytest.param("full", marks=pytest.mark.slow)])
@pytest.mark.parametrize("case", CASES)
def test_successive_errors_of_the_paper(parakin, case, layout):
    result = parakin.solve(f"paper/{case}", f"velocity.layout={layout}", ranks=2)
    for iteration, error in SUCCESSIVE_ERRORS[case].items():
        assert result["convergence/successive_error"][iteration - 1] == pytest.approx(
            error, rel=0.01
        )
    assert result.attrs["iterations"] == PAPER_ITERATIONS[case]


@pytest.mark.parametrize("case", CASES)
def test_limit_without_matching_is_the_relifted_chain(parakin, case):
    result = parakin.solve(
        f"paper/{case}",
        "velocity.layout=reduced",
        "parareal.tolerance=1e-12",
        "parareal.max_iterations=200",
        ranks=2,
    )
    assert_matches(result, case, "relifted")


@pytest.mark.parametrize("case, knudsen", ITERATIONS)
def test_iteration_counts(parakin, case, knudsen):
    for steps, most in ITERATIONS[case, knudsen].items():
        settings = [f"model.knudsen={knudsen}", f"time.fine_steps={steps}"]
        result = parakin.solve(case, *settings)
        assert result.attrs["status"] == "converged"
        assert result.attrs["iterations"] <= most
        assert result.distance(parakin.solve(case, *settings, "mode=kinetic")) < 1e-5


@pytest.mark.parametrize("steps", [800, 1])
def test_a_rarefied_gas_gains_exactly_one_slice_in_each_iteration(parakin, steps):
    """After k iterations the first k slices are exact. The fluid model does not carry the
    non-equilibrium part, and at ε = 1 collisions remove only 40% of it in the whole run. So the
    later slices stay wrong, and a run that stops before its last iteration has stopped too soon."""
    settings = ["sod", "model.knudsen=1", f"time.fine_steps={steps}"]
    result = parakin.solve(*settings, "output.iterates=true")
    kinetic = parakin.solve(*settings, "mode=kinetic")
    assert (result.attrs["status"], result.attrs["iterations"]) == ("converged", 32)
    errors = abs(result["iterates/temperature"] - kinetic["temperature"]).max(axis=2)
    for k in range(32):
        assert errors[k, : k + 1].max() < 1e-12 < errors[k, k + 1], k
    assert result.distance(kinetic) < 1e-12
