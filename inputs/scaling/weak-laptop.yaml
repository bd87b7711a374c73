# Weak scaling on a laptop: the work of one rank, which the study multiplies by the ranks.
# The full layout is here as a load for the ranks and the network. BGK does not need it: mode: kinetic
# in the reduced layout gives the same moments for far less, and the speed-ups are set against that.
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
  end: 0.03125
  slices: 2
  fine_steps: 50
accuracy:
  check: false
