"""Real gases, and results in SI."""

import math
import warnings

import numpy as np
import pytest

import parakin as pk
from driver import SMALL

pytestmark = pytest.mark.filterwarnings("ignore::parakin.ParakinWarning")


def test_argon_has_the_numbers_of_the_published_cavity():
    """John, Gu and Emerson's: a lid at 50 m/s, at 273 K."""
    gas = pk.Units("Ar", temperature=273, pressure=10, length=1e-3)
    assert gas.knudsen == pytest.approx(2.117e-5 * 238.4 / 1e-2, rel=1e-3)
    assert 50 / gas.speed == pytest.approx(0.21, rel=0.01)
    assert gas.delta == pytest.approx(10 * 1e-3 / (2.117e-5 * 337.2), rel=1e-3)
    for bad in (("air", 273, 1, 1), ("argon", -20, 1, 1)):
        with pytest.raises(pk.InputError):
            pk.Units(*bad)


def test_a_result_in_si_has_knudsens_heat_flux():
    """Without collisions, q = ΔT p √(2k / πmT) between diffuse plates."""
    gas = pk.Units("helium", temperature=300, pressure=2, length=0.01)
    overrides = {"mode": "kinetic", "model": {"collisions": "none"}, "output.marginal": [20]}
    result = gas.to_si(pk.run(pk.example("fourier"), overrides))
    exact = 0.3 * 2 * math.sqrt(2 * 1.380649e-23 / (math.pi * 6.65e-27 * 300))
    assert result.boundary_energy_flux[-1].values == pytest.approx(exact, rel=0.01)
    assert result.heat_flux_x.attrs["units"] == "W m-2" and result.x.max() < 0.01
    density = (result.marginal_f[0] * result.marginal_dvx).sum("marginal_vx")
    assert density.values == pytest.approx(2 * 6.65e-27 / (1.380649e-23 * 300), rel=0.01)
    with pytest.raises(pk.InputError, match="already"):
        gas.to_si(result)


def test_the_mean_free_path_is_that_of_hard_spheres():
    """Sone's Molecular Gas Dynamics has μ = γ₁ (√π/2) p λ / √(2RT), with γ₁ = 1.270042427."""
    gas = pk.Units("argon", temperature=273, pressure=10, length=1e-3)
    viscosity = 1.270042427 * math.sqrt(math.pi / 8) * 10 * gas.mean_free_path / gas.speed
    assert viscosity == pytest.approx(2.117e-5, rel=1e-6)


# In µPa s by the temperature. Up to 600 K from Huber and Harvey's table in the CRC Handbook of
# Chemistry and Physics; above, from the fits to Bich et al. (1990) in trans.inp of NASA's CEA.
VISCOSITIES = {
    "helium": {100: 9.6, 300: 19.9, 600: 32.2, 1000: 46.25, 2000: 76.82},
    "neon": {100: 14.4, 200: 24.1, 600: 50.6, 4000: 184.1, 8000: 301.6},
    "argon": {100: 8.1, 200: 15.9, 600: 38.8, 700: 43.36, 1000: 55.52, 2000: 88.52},
    "krypton": {200: 17.4, 400: 32.9, 600: 45.8, 1800: 100.0, 2000: 107.5},
    "xenon": {200: 15.7, 400: 30.5, 600: 43.5, 1800: 99.00, 2000: 106.5},
}


@pytest.mark.parametrize("name", VISCOSITIES)
def test_a_viscosity_is_near_the_published_one_or_else_there_is_a_warning(name):
    for temperature, published in VISCOSITIES[name].items():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            error = abs(1e6 * pk.Units(name, temperature, 1, 1).viscosity / published - 1)
        assert len(caught) == (error > 0.06), (temperature, error)


def test_temperatures_outside_the_range_are_named():
    with pytest.warns(pk.ParakinWarning, match="is 20 K, .* from 200 to 700 K") as caught:
        pk.Units("argon", 20, 1, 1)
    assert caught[0].filename == __file__

    result = pk.run(pk.example("sod"), [*SMALL, "mode=kinetic"])
    result.temperature[:] = 1
    result.temperature[0, :2] = [0, np.nan]  # vacuum, and a body
    gas, own = pk.Units("argon", 700, 1, 1), pk.units.Gas(66.3e-27, 8.852e-5, 0.67, 2000)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        gas.to_si(result)
        pk.Units(own, 2000, 1, 1).to_si(result)
    result.temperature[1, :2] = [0.25, 2]
    with pytest.warns(pk.ParakinWarning, match="reaches 175 K and 1400 K"):
        gas.to_si(result)
