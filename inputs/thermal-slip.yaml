# Thermal creep in a half space, over a wall whose temperature varies slowly. Beyond its Knudsen
# layer the gas slips at σT ε ∂x θ, and Shakhov's operator has the creep coefficient σT = 1.175.
# Its check warns of the heat flux through the wall, which would need finer cells than the slip does.
mode: steady
model:
  knudsen: 5.0e-4
  collisions: shakhov
space:
  range: [[0, pi], [0, 3]]  # half of a wave, between mirrors
  cells: [32, 64]
  spacing: [1, tanh(0.003 + 2*y)]
  boundary:
    left: specular
    right: specular
    bottom: {type: diffuse, temperature: 1 - 0.001*cos(x)}
    top: specular
velocity:
  range: [-5.5, 5.5]
  cells: [12, 24, 12]
  stretch: [1, 2, 1]
initial: {density: 1, temperature: 1}
