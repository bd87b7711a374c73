# Argon in a square cavity whose lid slides at 50 m/s, at Kn = 0.075 (John, Gu and Emerson, 2011).
# Its heat flows from the cold corner to the hot one: tools/plot.py cavity.steady.h5 --lines heat
mode: steady
model:
  knudsen: 0.058749
  collisions: shakhov
  viscosity_index: 0.81
space:
  range: [[0, 1], [0, 1]]
  cells: 24
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1}
    bottom: {type: diffuse, temperature: 1}
    top: {type: diffuse, temperature: 1, velocity: [0.21213, 0, 0]}
velocity:
  range: [-5.4, 5.4]
  cells: [24, 24, 12]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 20
  slices: 80
  steady: 1.0e-2
kinetic:
  order: 2
