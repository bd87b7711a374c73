# Test 3 of Laidin and Rey, arXiv:2502.02704: two beams and a force, with the paper's choices.
model:
  knudsen: 1.0e-5
  force: -5 * x^4 * (x - 2)^4 * (x - 1)
space:
  range: [0, 2]
  cells: 100
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: [256, 16, 16]
  layout: full
initial:
  - {density: 1, velocity: 1, temperature: 1}
  - {density: 1, velocity: -1, temperature: 1}
time:
  end: 0.5
  slices: 200
  fine_steps: 800
kinetic:
  maxwellian: pointwise
  force_flux: rusanov
fluid:
  flux: rusanov
parareal:
  matching: false
  tolerance: 0
  max_iterations: 9
accuracy:
  check: false
