# Landau damping of a plasma wave with k = 0.5.
# Draw it with: tools/plot.py landau.kinetic.h5 --show energy
# Without collisions no fluid predicts the flow, so parareal would not pay.
mode: kinetic
model:
  collisions: none
  poisson: {debye_length: 1}
space:
  range: [0, 4*pi]
  cells: 64
  boundary: periodic
velocity:
  range: [-6, 6]
  cells: [192, 12, 12]
initial:
  density: 1 + 0.001 * cos(x/2)
  temperature: 1
time:
  end: 25
  slices: 500  # here only the times of the output
kinetic:
  order: 2
