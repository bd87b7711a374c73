# Heat transfer in hard spheres between two plates, at k = (√π/2) Kn = 1. For another k, set
# model.knudsen to 0.89806 k. Sone's heat flux is √2 q / Δθ = 0.8577.
mode: steady
model:
  knudsen: 0.89806
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 1]
  cells: 8
  boundary:
    left: {type: diffuse, temperature: 1.0005}
    right: {type: diffuse, temperature: 0.9995}
velocity:
  range: [-6.8, 6.8]
  cells: [32, 20, 20]
initial:
  density: 1
  temperature: 1
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 12
  slices: 6
kinetic:
  order: 2
