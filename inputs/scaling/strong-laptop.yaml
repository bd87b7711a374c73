# Strong scaling on a laptop, up to 16 ranks: two beams of hard spheres relax in a uniform gas.
# There is one cell, so time is all that ranks can share. One iteration meets the tolerance.
model:
  knudsen: 1
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 1]
  cells: 1
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: 24
initial:
  - {density: 0.5, velocity: [0.8, 0.4, 0], temperature: 1}
  - {density: 0.5, velocity: [-0.8, -0.4, 0], temperature: 1}
kinetic:
  order: 2
time:
  end: 2
  slices: 16
  fine_steps: 512
parareal:
  tolerance: 1.0e-3
accuracy:
  check: false
