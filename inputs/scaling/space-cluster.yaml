# The split of space on up to 512 ranks, for --mode kinetic: 4 steps, 1.1 GB a distribution.
# ES-BGK needs the full layout, so no cheaper serial run gives this answer. The run is short enough for
# the simulated cluster; on a real one, lengthen it with --set time.end=0.1.
mode: kinetic
model:
  knudsen: 1.0e-2
  collisions: es_bgk
space:
  range: [0, 2]
  cells: 16384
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
  end: 3.2e-5
  slices: 2
accuracy:
  check: false
