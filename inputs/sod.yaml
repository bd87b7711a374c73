# Sod's shock tube in a rarefied gas: a shock and a contact run right, an expansion left.
# It keeps the paper's first order, so its check warns of the cells: kinetic.order=2 resolves it.
model:
  knudsen: 1.0e-2  # smaller is closer to a fluid, and takes fewer iterations
space:
  range: [0, 2]
  cells: 200
  boundary: outflow
velocity:
  range: [-8, 8]
  cells: 32  # along each of the three axes
initial:
  density: "x < 1 ? 1 : 0.125"
  temperature: "x < 1 ? 1 : 0.8"
time:
  end: 0.5
  slices: 32  # at most this many ranks have work
  fine_steps: 800  # leave it out for the longest stable step
