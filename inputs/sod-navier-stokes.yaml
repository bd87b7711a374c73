# The shock tube of sod.yaml, with the Navier-Stokes equations as the coarse solver and the
# lifting that goes with them. It takes fewer iterations.
# As there, its check warns of the cells: kinetic.order=2 resolves it.
model:
  knudsen: 1.0e-2
space:
  range: [0, 2]
  cells: 200
  boundary: outflow
velocity:
  range: [-8, 8]
  cells: 32
initial:
  density: "x < 1 ? 1 : 0.125"
  temperature: "x < 1 ? 1 : 0.8"
time:
  end: 0.5
  slices: 32
  fine_steps: 800
fluid:
  model: navier_stokes
parareal:
  lifting: chapman_enskog
