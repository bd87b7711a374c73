# Two beams of Maxwell molecules relax in a uniform gas: the stress as exp(−ρt/ε), and the heat flux
# as exp(−2ρt/3ε).
mode: kinetic
model:
  knudsen: 1
  collisions: boltzmann
  viscosity_index: 1
space:
  range: [0, 1000]  # one wide cell, so that transport does not limit the step
  cells: 1
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: 32
initial:
  - {density: 0.7, velocity: 0.5, temperature: 0.8}
  - {density: 0.3, velocity: -1.2, temperature: 0.6}
time:
  end: 2
  slices: 10
  fine_steps: 20
kinetic:
  order: 2
