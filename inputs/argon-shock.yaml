# A standing Mach 3 shock in argon. The ends hold the Rankine-Hugoniot states, and the unit of length
# is the mean free path upstream.
mode: steady
model:
  knudsen: 5*sqrt(2*pi)/16
  collisions: shakhov
  viscosity_index: 0.81
space:
  range: [-20, 20]
  cells: 160
  boundary:
    left: {type: inflow, density: 1, velocity: sqrt(15), temperature: 1}
    right: {type: inflow, density: 3, velocity: sqrt(15)/3, temperature: 11/3}
velocity:
  range: [[-9, 12], [-10, 10], [-10, 10]]
  cells: [42, 24, 24]
initial:
  density: "x < 0 ? 1 : 3"
  velocity: "x < 0 ? sqrt(15) : sqrt(15)/3"
  temperature: "x < 0 ? 1 : 11/3"
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 40
  slices: 32
kinetic:
  order: 2
