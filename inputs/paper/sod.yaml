# Test 1 of Laidin and Rey, arXiv:2502.02704: the shock tube, with the paper's choices.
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
  density: "x < 1 ? 1 : 0.125"
  temperature: "x < 1 ? 1 : 0.8"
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
  tolerance: 1.0e-8
  max_iterations: 80
accuracy:
  check: false
