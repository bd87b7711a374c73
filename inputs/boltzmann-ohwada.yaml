# Ohwada's standing shock of hard spheres at Mach 1.59, with x in upstream mean free paths. Behind
# it, the density is 4M²/(M² + 3) and the temperature (5M² − 1)(M² + 3)/16M².
mode: steady
model:
  knudsen: 1/1.2565
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [-14, 12]
  cells: 52
  boundary:
    left: {type: inflow, density: 1, velocity: 2.0526812, temperature: 1}
    right: {type: inflow, density: 1.8292723, velocity: 1.1221299, temperature: 1.5908649}
velocity:
  range: [[-7, 10.2], [-8.6, 8.6], [-8.6, 8.6]]
  cells: 24
initial:
  - {density: (1 - tanh(x/3)) / 2, velocity: 2.0526812, temperature: 1}
  - {density: 1.8292723 * (1 + tanh(x/3)) / 2, velocity: 1.1221299, temperature: 1.5908649}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 24
  slices: 8
kinetic:
  order: 2
