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
  end: 0.32
  slices: 32
  fine_steps: 256  # with very short slices, parareal needs more iterations
parareal:
  tolerance: 1.0e-4
