# A Mach 2 shock of hard spheres, in mean free paths upstream. It forms from a blend of its two ends,
# and then settles.
model:
  knudsen: 5*sqrt(2*pi)/16
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [-8, 8]
  cells: 64
  boundary:
    left: {type: inflow, density: 1, velocity: sqrt(20/3), temperature: 1}
    right: {type: inflow, density: 16/7, velocity: 7/16*sqrt(20/3), temperature: 133/64}
velocity:
  range: [[-9, 12], [-10.5, 10.5], [-10.5, 10.5]]
  cells: 30
initial:
  - {density: (1 - tanh(x/1.5)) / 2, velocity: sqrt(20/3), temperature: 1}
  - {density: 16/7 * (1 + tanh(x/1.5)) / 2, velocity: 7/16*sqrt(20/3), temperature: 133/64}
kinetic:
  order: 2
time:
  end: 24
  slices: 32
accuracy:
  check: false
