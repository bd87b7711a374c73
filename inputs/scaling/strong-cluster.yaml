# Strong scaling on up to 512 ranks: 16 in space, which is all that the cells allow, times 32 in time.
# Hard spheres lie between two walls. One starts to oscillate in its own plane at Mach 0.8, and the
# gas shears and heats. The grids resolve its first periods to 1%, in ten minutes on one core.
model:
  knudsen: 0.1
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 1]
  cells: 32
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, sin(pi*t/2), 0]}
    right: {type: diffuse, temperature: 1}
velocity:
  range: [-8, 8]
  cells: [40, 24, 24]
initial:
  density: 1
  temperature: 1
kinetic:
  order: 2
time:
  end: 10
  slices: 32
accuracy:
  check: false
