# Test 2 of Laidin and Rey, arXiv:2502.02704: two blast waves, with the paper's choices.
model:
  knudsen: 1.0e-2
space:
  range: [0, 2]
  cells: 200
  boundary: outflow
velocity:
  range: [-8, 8]
  cells: 32
  layout: full
initial:
  density: 1
  velocity: "x < 0.4 ? 1 : (x < 1.6 ? 0 : -1)"
  temperature: "x < 0.4 || x >= 1.6 ? 2 : 0.25"
time:
  end: 0.5
  slices: 200
  fine_steps: 800
kinetic:
  maxwellian: pointwise
fluid:
  flux: rusanov
parareal:
  matching: false
  tolerance: 0
  max_iterations: 10
accuracy:
  check: false
