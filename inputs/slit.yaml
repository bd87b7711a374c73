# Gas leaves a vessel through a slit of width 1 in the left side, and meets a plate without thickness
# at 45 degrees. The plate takes no heat. All else is vacuum.
mode: steady
model:
  knudsen: 0.2
  viscosity_index: 0.81
space:
  range: [[0, 5], [-2, 3]]
  cells: 40
  boundary:
    left:
      - {where: "abs(y) < 0.5", type: inflow, density: 1, velocity: 1.291, temperature: 1}
      - {type: diffuse, temperature: 1}
    right: vacuum
    bottom: vacuum
    top: vacuum
  solids:
    - {points: [[1.2, -1], [3.2, 1]], temperature: adiabatic}
velocity:
  range: [-7, 7]
  cells: [40, 40, 24]
initial: {density: 0.01, temperature: 1}
