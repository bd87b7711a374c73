# The incompressible cavity of Ghia, Ghia and Shin (1982), at Re = 100. The viscosity is ε, so Re is
# the lid's speed over ε. For Re = 1000, add:
#   model.knudsen=2e-4 space.cells=80 'space.spacing=[0.2+sin(pi*x),0.2+sin(pi*y)]'
# Its check warns of the stress on the lid, whose peaks in the corners would need cells of a mean
# free path. The velocities are right without those.
mode: steady
model: {knudsen: 2.0e-3}
space:
  range: [[0, 1], [0, 1]]
  cells: 40
  spacing: [1 + sin(pi*x), 1 + sin(pi*y)]
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1}
    bottom: {type: diffuse, temperature: 1}
    top: {type: diffuse, temperature: 1, velocity: [0.2, 0, 0]}  # Mach 0.15
velocity:
  range: [-5, 5]
  cells: 8  # enough for a gas so near equilibrium
initial: {density: 1, temperature: 1}
