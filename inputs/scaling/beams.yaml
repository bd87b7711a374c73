# The paper's two beams in the full layout, as a load for the master's correction and the network.
# BGK does not need that layout, so parareal gains nothing here over the fastest serial run.
model:
  knudsen: 1.0e-5
  force: -5 * x^4 * (x - 2)^4 * (x - 1)
space:
  range: [0, 2]
  cells: 100
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: [64, 16, 16]
  layout: full
initial:
  - {density: 1, velocity: 1, temperature: 1}
  - {density: 1, velocity: -1, temperature: 1}
time:
  end: 0.25
  slices: 16
  fine_steps: 400
accuracy:
  check: false
