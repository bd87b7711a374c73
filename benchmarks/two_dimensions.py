"""The benchmark's figures in two space dimensions."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import Line, Meter, kernel
from benchmarks.time_parallel import gain_line, serial_timing
from parakin.scaling.backends import Simulated

DEPTH = 12  # the nodes along vz, which the reduced layout does not store


def cavity(cells: int, steps: int, slices: int = 1) -> tuple[str, ...]:
    """Each step is shorter than the stable one of any grid here."""
    return (
        f"space.cells={cells}",
        f"velocity.cells=[32,32,{DEPTH}]",
        f"time={{end: {steps * slices * 2e-4}, slices: {slices}, fine_steps: {steps * slices}}}",
    )


def speed(meter: Meter) -> Iterator[Line]:
    def step(cells: int, steps: int) -> float:
        return DEPTH * kernel("fastest", "cavity", *cavity(cells, steps, 2))

    plain, ours, larger = meter.least(
        partial(kernel, "cavity"), partial(step, 64, 8), partial(step, 202, 2)
    )
    detail = f"{ours:.3g} ns against {plain:.3g} ns for a node and step"
    yield Line("Shakhov cavity at order 2, against plain loops", plain / ours, ">=", 3.5, detail)
    yield Line("Time for ten times the cells", 10 * larger / ours, "<=", 12, "202² against 64²")
    small, large = (meter.peak_megabytes(1, "cavity", cavity(n, 1))[0] for n in (64, 202))
    detail = f"{large:.0f} MB against {small:.0f} MB"
    yield Line("Memory for ten times the cells", large / small, "<=", 12, detail)

    run = partial(meter.step_seconds, "cavity", cavity(64, 40), 0)
    separate, split = meter.least(partial(meter.side_by_side, run), partial(run, 2, 1))
    detail = f"{split:.3g} s against {separate:.3g} s"
    yield Line("Two ranks, against two separate runs", separate / split, ">=", 0.85, detail)


def gain(meter: Meter) -> Iterator[Line]:
    """The rival has one cell on each rank."""
    name, cells, slices = "scaling/boltzmann-plane", 64, 32
    short = serial_timing(meter, name, "{end: 0.24, slices: 4, fine_steps: 32}", cells, rounds=2)
    for knudsen in (1e-4, 1e-2, 1):
        words = (f"model.knudsen={knudsen}", f"space.ranks={cells}")
        yield gain_line(
            f"ε = {knudsen:g} on {slices} × {cells} ranks, against mode: kinetic on {cells}",
            short,
            meter.timing(name, *words, ranks=cells * slices, backend=Simulated()),
        )
