# A shock tube of hard spheres near the fluid limit, where parareal pays most. The grid is small, since
# a step costs hundreds of Fourier transforms in each cell.
model:
  knudsen: 1.0e-4
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 2]
  cells: 50
velocity:
  range: [-7.5, 7.5]
  cells: 16
initial:
  density: "x < 1 ? 1 : 0.25"
  temperature: "x < 1 ? 1 : 0.8"
time:
  end: 1.28
  slices: 32  # of 8 steps; with much shorter ones, parareal needs more iterations
parareal:
  tolerance: 1.0e-4
