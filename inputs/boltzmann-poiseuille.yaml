# Poiseuille flow of hard spheres under a force a, at k = (√π/2) Kn = 1. For another k, set
# model.knudsen to 0.89806 k. Ohwada, Sone and Aoki's flow rate is mean uy / (√2 a) = 0.7574.
# The flow is symmetric about the middle of the channel, so a mirror stands there.
mode: steady
model:
  knudsen: 0.89806
  collisions: boltzmann
  viscosity_index: 0.5
  force: [0, 0.001, 0]
space:
  range: [0, 0.5]
  cells: 5
  boundary:
    left: {type: diffuse, temperature: 1}
    right: specular
velocity:
  range: [-6.8, 6.8]
  cells: [64, 18, 18]
initial:
  density: 1
  velocity: [0, 0.001, 0]  # near the answer, for a march to settle sooner
  temperature: 1
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 6
  slices: 6
kinetic:
  order: 2
