# A shock tube of hard spheres for many cores: one rank for each cell, times one for each slice.
# `parakin plan` with --cores gives the command. Every count of slices that divides the 256 steps
# solves the same discrete problem.
model:
  knudsen: 0.01
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 2]
  cells: 48
  boundary: outflow
velocity:
  range: [-7.5, 7.5]
  cells: 32
initial:
  density: "x < 1 ? 1 : 0.25"
  temperature: "x < 1 ? 1 : 0.8"
kinetic:
  order: 1
  integral: carleman
time:
  end: 1.28
  slices: 32
  fine_steps: 256
parareal:
  coarse: kinetic
  tolerance: 1.0e-4
accuracy:
  check: false
