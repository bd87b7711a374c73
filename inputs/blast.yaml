# Two hot streams run into a cold gas at rest, and their shocks meet in the middle.
# It keeps the paper's first order, so its check warns of the cells: kinetic.order=2 resolves it.
model:
  knudsen: 1.0e-2
space:
  range: [0, 2]
  cells: 200
  boundary: outflow
velocity:
  range: [-8, 8]
  cells: 32
initial:  # a formula with ? and : needs quotes
  density: 1
  velocity: "x < 0.4 ? 1 : (x < 1.6 ? 0 : -1)"
  temperature: "x < 0.4 || x >= 1.6 ? 2 : 0.25"
time:
  end: 0.5
  slices: 32
  fine_steps: 800
