"""From a real gas to Parakin's numbers, and from a result back to SI."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from parakin.errors import InputError
from parakin.listener import warn

if TYPE_CHECKING:
    import xarray

BOLTZMANN = 1.380649e-23  # J/K, exact in the SI
# The viscosity of hard spheres, over Chapman and Enskog's first approximation to it.
HARD_SPHERE_CORRECTION = 1.016034


class Gas(NamedTuple):
    """A monatomic gas, whose viscosity goes as the power `viscosity_index` of the temperature."""

    mass: float  #: of an atom, in kg
    viscosity: float  #: in Pa s, at `temperature`
    viscosity_index: float
    temperature: float = 273.0
    temperature_range: tuple[float, float] = (0, math.inf)  #: in K, where the power law holds


# Table A1 of G. A. Bird, Molecular Gas Dynamics and the Direct Simulation of Gas Flows (1994).
# In each range the power law is within 6% of published viscosities: up to 600 K those of Huber and
# Harvey in the CRC Handbook of Chemistry and Physics, and from 200 K those of Bich et al. (1990),
# as fitted in the file trans.inp of NASA's program CEA.
GASES = {
    "helium": Gas(6.65e-27, 1.865e-5, 0.66, temperature_range=(100, 1000)),
    "neon": Gas(33.5e-27, 2.975e-5, 0.66, temperature_range=(200, 4000)),
    "argon": Gas(66.3e-27, 2.117e-5, 0.81, temperature_range=(200, 700)),
    "krypton": Gas(139.1e-27, 2.328e-5, 0.80, temperature_range=(200, 1800)),
    "xenon": Gas(218e-27, 2.107e-5, 0.85, temperature_range=(200, 1800)),
}
SYMBOLS = dict(zip(("he", "ne", "ar", "kr", "xe"), GASES))


@dataclass(frozen=True, init=False)
class Units:
    """The SI values of Parakin's units. Divide an SI value by its unit to get that of an input.

    Args:
        gas: helium, neon, argon, krypton or xenon, by name or symbol; or a `Gas` of your own.
        temperature, pressure: In K and Pa, of the state that has ρ = θ = 1.
        length: In m, of x = 1.
    """

    gas: Gas
    temperature: float
    pressure: float
    length: float

    def __init__(self, gas: str | Gas, temperature: float, pressure: float, length: float) -> None:
        if isinstance(gas, str):
            name = SYMBOLS.get(gas.strip().lower(), gas.strip().lower())
            if name not in GASES:
                raise InputError(f"{gas} is not among the monatomic gases {', '.join(GASES)}")
            gas = GASES[name]
        given = {"temperature": temperature, "pressure": pressure, "length": length}
        for name, value in given.items():
            if not 0 < value < math.inf:
                raise InputError(f"the {name} must be > 0, in K, Pa or m; not {value}")
        vars(self).update(given, gas=gas)
        self.check_temperatures("the reference temperature is", temperature, temperature)

    def check_temperatures(self, subject: str, coldest: float, hottest: float) -> None:
        """Warns if a temperature, in K, lies outside the gas's range by more than round-off."""
        low, high = self.gas.temperature_range
        outside = {coldest} if coldest < low * (1 - 1e-6) else set()
        outside |= {hottest} if hottest > high * (1 + 1e-6) else set()
        if outside:
            warn(
                f"{subject} {' and '.join(f'{each:.5g} K' for each in sorted(outside))}, but the "
                f"power law of this gas's viscosity holds only from {low:g} to {high:g} K. Give "
                "Units a parakin.units.Gas with the viscosity and its index at your temperatures"
            )

    @property
    def speed(self) -> float:
        """v₀ = √(kT/m), in m/s."""
        return math.sqrt(BOLTZMANN * self.temperature / self.gas.mass)

    @property
    def time(self) -> float:
        """L/v₀, in s."""
        return self.length / self.speed

    @property
    def density(self) -> float:
        """p/v₀², in kg/m³."""
        return self.pressure / self.speed**2

    @property
    def acceleration(self) -> float:
        """v₀²/L, in m/s²: the unit of model.force."""
        return self.speed / self.time

    @property
    def heat_flux(self) -> float:
        """p v₀, in W/m²."""
        return self.pressure * self.speed

    @property
    def viscosity_index(self) -> float:
        """ω, for model.viscosity_index."""
        return self.gas.viscosity_index

    @property
    def viscosity(self) -> float:
        """μ at the temperature, in Pa s."""
        return self.gas.viscosity * math.pow(
            self.temperature / self.gas.temperature, self.viscosity_index
        )

    @property
    def knudsen(self) -> float:
        """ε = μ v₀ / (p L), for model.knudsen."""
        return self.viscosity / (self.pressure * self.time)

    @property
    def mean_free_path(self) -> float:
        """λ = (16/5) μ / (1.016 ρ √(2π) v₀), in m, for hard spheres with this viscosity."""
        first_approximation = self.viscosity / HARD_SPHERE_CORRECTION
        return 3.2 * first_approximation / (self.density * math.sqrt(2 * math.pi) * self.speed)

    @property
    def kn(self) -> float:
        """The usual Knudsen number Kn = λ/L, which is 1.2565 ε."""
        return self.mean_free_path / self.length

    @property
    def delta(self) -> float:
        """The rarefaction parameter δ = p L / (μ √2 v₀), which is 1/(√2 ε)."""
        return 1 / (math.sqrt(2) * self.knudsen)

    @property
    def model(self) -> dict[str, Any]:
        """The section model of a case, with Shakhov's operator for the Prandtl number 2/3."""
        return {
            "knudsen": self.knudsen,
            "collisions": "shakhov",
            "viscosity_index": self.viscosity_index,
        }

    def unit_of(
        self, name: str, dimensions: tuple[Any, ...], is_plane: bool = False
    ) -> tuple[float, str] | None:
        """The SI value and symbol of a variable's unit, found from the words of its name."""
        words = set(name.split("_"))
        # Only the keys of a sweep have a dot.
        if "." in name or words & {"timing", "accuracy", "has", "normal"}:
            return None
        if "f" in words:
            axes = sum(str(axis)[-3:] in ("_vx", "_vy", "_vz") for axis in dimensions)
            is_sums = str(dimensions[-1]).endswith("sum")
            return (
                None if is_sums else (self.density / self.speed**axes, f"kg s{axes} m-{3 + axes}")
            )
        depth, flow_symbol = (self.length, "kg m-1 s-1") if is_plane else (1, "kg m-2 s-1")
        for marks, unit, symbol in (
            ({"solids", "force"}, self.pressure * self.length, "N m-1"),
            ({"solids", "heat"}, self.heat_flux * self.length, "W m-1"),
            ({"torque"}, self.pressure * self.length**2, "N"),
            ({"mass", "flow"}, self.density * self.speed * depth, flow_symbol),
            ({"mass", "flux"}, self.density * self.speed, "kg m-2 s-1"),
            ({"momentum", "flux"}, self.pressure, "Pa"),
            ({"flux"}, self.heat_flux, "W m-2"),
            *(({word}, self.pressure, "Pa") for word in ("stress", "pressure", "shear")),
            ({"density"}, self.density, "kg m-3"),
            ({"temperature"}, self.temperature, "K"),
            ({"field"}, self.acceleration, "m s-2"),
            ({"potential"}, self.speed**2, "m2 s-2"),
            *(
                ({word}, self.speed, "m s-1")
                for word in ("velocity", "vx", "vy", "vz", "dvx", "dvy", "dvz")
            ),
            *(({word}, self.length, "m") for word in ("x", "y", "dx", "dy", "area")),
            *(({word}, self.time, "s") for word in ("t", "time")),
        ):
            if marks <= words:
                return unit, symbol
        return None

    def to_si(self, result: xarray.Dataset) -> xarray.Dataset:
        """A copy of a result in SI, each of whose variables names its units.

        Errors of the iteration, the sums of a saved state and the keys of a sweep stay as they are.
        A temperature outside the gas's range gives a warning.
        """
        from parakin.merging import ScaledArray

        if "units" in result["t"].attrs:
            raise InputError("this result is in SI already")
        coldest, hottest = extreme_temperatures(result)
        self.check_temperatures(
            "the result reaches", coldest * self.temperature, hottest * self.temperature
        )
        has_merged_grids = any(f"has_{axis}" in result for axis in result.dims)
        converted = result.copy()
        for name, variable in result.variables.items():
            unit = self.unit_of(str(name), variable.dims, "y" in result.dims)
            if unit and np.issubdtype(variable.dtype, np.number):
                factor, symbol = unit
                if has_merged_grids and name in result.data_vars:
                    values = ScaledArray(variable, factor).data()
                else:
                    values = factor * variable.values
                converted[name] = variable.dims, values, {**variable.attrs, "units": symbol}
        return converted


def extreme_temperatures(result: xarray.Dataset) -> tuple[float, float]:
    """The least and the greatest θ of a result or a sweep. Bodies and vacuum have none."""
    from parakin.merging import split

    coldest, hottest = math.inf, 0.0
    for _, run in split(result):
        for name in run.data_vars:
            if name.startswith("temperature"):
                values = run[name].values
                coldest = values.min(where=values > 0, initial=coldest)
                hottest = values.max(where=values > 0, initial=hottest)
    return coldest, hottest
