# A shock tube of hard spheres. Parareal takes a few iterations at any model.knudsen.
# To be quick it has few cells and the first order, so its check warns that the fronts are smeared.
model:
  knudsen: 1.0e-4
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 2]
  cells: 50
  boundary: outflow
velocity:
  range: [-7.5, 7.5]
  cells: 24
initial:
  density: "x < 1 ? 1 : 0.25"
  temperature: "x < 1 ? 1 : 0.8"
time:
  end: 1.28
  slices: 32
parareal:
  tolerance: 1.0e-4
