# Couette flow: plates that slide at ∓0.0005. The shear stress is /boundary/momentum_flux_y.
mode: steady
model:
  knudsen: 1/sqrt(2)  # the rarefaction δ = 1/(√2 ε) is 1
space:
  range: [0, 1]
  cells: 32
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, -0.0005, 0]}
    right: {type: diffuse, temperature: 1, velocity: [0, 0.0005, 0]}
velocity:
  range: [-5, 5]
  cells: [40, 16, 16]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 20  # long enough to become steady
  slices: 32
kinetic:
  order: 2
parareal:
  tolerance: 1.0e-8  # well below the drive
