# The Taylor-Green vortex near the fluid limit, where it decays at the rate 2ε. It is smooth, and
# parareal converges in a few iterations.
model:
  knudsen: 0.02
space:
  range: [[0, 2*pi], [0, 2*pi]]
  cells: 48
  boundary: periodic
velocity:
  range: [-5, 5]
  cells: [16, 16, 12]
initial:
  density: 1 + 0.0025 * (cos(2*x) + cos(2*y))
  velocity: [0.1 * sin(x) * cos(y), -0.1 * cos(x) * sin(y), 0]
  temperature: 1
time:
  end: 4
  slices: 16
kinetic:
  order: 2
fluid:
  model: navier_stokes
parareal:
  lifting: chapman_enskog
  tolerance: 1.0e-5
