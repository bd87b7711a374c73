# The diffusive scaling: a gas spreads in a periodic potential φ = cos(πx), towards ρ ∝ exp(−φ).
model:
  scaling: diffusive
  knudsen: 1.0e-4
  force: pi * sin(pi*x)
space:
  range: [0, 2]
  cells: 200
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: 32
initial:
  density: 1 + 0.5 * sin(pi*x)
  temperature: 1
time:
  end: 0.2
