# Poiseuille flow with BGK, for any rarefaction δ = 1/(√2 ε) from 0.01 to 100. Slow molecules
# carry much of a nearly free flow, so the nodes crowd near vx = 0.
mode: steady
model:
  knudsen: 1/(sqrt(2)*0.1)
  force: [0, 0.001, 0]
space:
  range: [0, 0.5]  # half of the channel
  cells: 16
  boundary:
    left: {type: diffuse, temperature: 1}
    right: specular
velocity:
  range: [-5, 5]
  cells: [64, 12, 12]
  stretch: [3, 1, 1]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 2000
  slices: 2000
  steady: 1.0e-3
kinetic: {order: 2}
