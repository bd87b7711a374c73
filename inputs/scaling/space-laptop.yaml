# The split of space on a laptop, for --mode kinetic: 48 steps, 13 MB a distribution.
# ES-BGK needs the full layout, so no cheaper serial run gives this answer.
# The formulas repeat in x, as a weak study needs.
mode: kinetic
model:
  knudsen: 1.0e-2
  collisions: es_bgk
space:
  range: [0, 2]
  cells: 200
  boundary: periodic
velocity:
  range: [-7, 7]
  cells: [32, 16, 16]
initial:
  density: 1 + 0.5 * sin(pi * x)
  velocity: [0.5 * cos(pi * x), 0.3 * sin(2 * pi * x), 0]
  temperature: 1
kinetic:
  order: 2
time:
  end: 0.03125
  slices: 4
accuracy:
  check: false
