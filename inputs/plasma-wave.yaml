# A plasma oscillation with frequent collisions, at the fluid frequency ω² = 1/λ² + (5/3) k² θ.
# The first order damps the wave, so its check warns of the cells: kinetic.order=2 resolves it.
model:
  knudsen: 1.0e-5
  poisson: {debye_length: 0.25}
space:
  range: [0, 2]
  cells: 200
  boundary: periodic
velocity:
  range: [-8, 8]
  cells: 32
initial:
  density: 1 + 0.01 * cos(pi*x)
  temperature: 1
time:
  end: 2
