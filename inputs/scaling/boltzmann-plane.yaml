# Hard spheres in 2D, for a simulated cluster: a blast on 8 × 8 cells, in 256 steps.
model:
  knudsen: 1.0e-2
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [[0, 1], [0, 1]]
  cells: 8
  boundary: periodic
velocity:
  range: [-7, 7]
  cells: 24
initial:
  density: 1 + 0.5 * cos(2*pi*x) * cos(2*pi*y)
  temperature: 1
kinetic:
  order: 1
  integral: carleman
time:
  end: 1.92
  slices: 32
  fine_steps: 256
parareal:
  coarse: kinetic
  tolerance: 1.0e-4
accuracy:
  check: false
