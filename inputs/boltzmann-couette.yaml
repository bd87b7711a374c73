# Couette flow of hard spheres, at k = (√π/2) Kn = 1. For another k, set model.knudsen to 0.89806 k.
# Sone, Takata and Ohwada's stress is −2√2 σxy / ΔU = 0.7374. The flow is even in vz, which halves
# the work.
mode: steady
model:
  knudsen: 0.89806
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [0, 1]
  cells: 8
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, -0.0005, 0]}
    right: {type: diffuse, temperature: 1, velocity: [0, 0.0005, 0]}
velocity:
  range: [-6.8, 6.8]
  cells: [32, 18, 18]
initial:
  density: 1
  temperature: 1
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 4
  slices: 8
kinetic:
  order: 2
