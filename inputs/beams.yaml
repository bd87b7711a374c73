# Two opposite beams thermalise while a force gathers the gas at x = 1. So near the fluid
# limit, parareal needs only three iterations.
# It keeps the paper's first order, so its check warns of the cells: kinetic.order=2 resolves it.
model:
  knudsen: 1.0e-5
  force: -5 * x^4 * (x - 2)^4 * (x - 1)
space:
  range: [0, 2]
  cells: 100
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: [256, 16, 16]  # fine along vx, where the force acts
initial:  # the parts add up
  - {density: 1, velocity: 1, temperature: 1}
  - {density: 1, velocity: -1, temperature: 1}
time:
  end: 0.5
  slices: 32
  fine_steps: 800
