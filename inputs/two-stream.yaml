# Two streams at ±2.4 roll up into a vortex. To see it, add output.marginal=[30,70] and then:
# tools/plot.py two-stream.kinetic.h5 --show phase
# Its check warns of the cells, which the vortex's filaments outgrow: space.cells=128 resolves it.
mode: kinetic
model:
  collisions: none
  poisson: {debye_length: 1}
space:
  range: [0, 10*pi]
  cells: 64
  boundary: periodic
velocity:
  range: [-9, 9]
  cells: [128, 16, 16]
initial:
  distribution: >
    (1 + 1e-6 * cos(0.2*x)) * (exp(-(vx - 2.4)^2 / 2) + exp(-(vx + 2.4)^2 / 2))
    * exp(-(vy^2 + vz^2) / 2) / (2 * (2*pi)^1.5)
time:
  end: 70
  slices: 140
kinetic:
  order: 2
