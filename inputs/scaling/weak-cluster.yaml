# Weak scaling on up to 512 cores: the work of one rank, which the study multiplies by the ranks.
# It is one slice of strong-cluster.yaml, so the wall oscillates for more periods on more ranks.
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
  end: 0.3125
  slices: 1
accuracy:
  check: false
