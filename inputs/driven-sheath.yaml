# A plasma without collisions before an electrode that absorbs it. The electrode's potential repels
# the gas, and oscillates. To see it: tools/plot.py driven-sheath.kinetic.h5 --show phase
mode: kinetic
model:
  collisions: none
  poisson:
    debye_length: 1
    background: 1
    potential: [0, "2 + sin(0.5*t)"]
space:
  range: [0, 16]
  cells: 96
  boundary:
    left: {type: inflow, density: 1, temperature: 1}
    right: vacuum
velocity:
  range: [-6, 6]
  cells: [96, 12, 12]
initial: {density: 1, temperature: 1}
time:
  end: 12*pi
  slices: 3
kinetic: {order: 2}
output:
  samples: 16
  marginal: all
