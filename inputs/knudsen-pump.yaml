# A Knudsen pump: a closed channel of width 1, whose walls grow warmer along x. Gas creeps along
# them to the hot end, where the pressure rises until it drives as much back through the middle.
# Slip theory gives ∂x p = 6 σT ∂x θ / (δ² + 6 σP δ), with the rarefaction δ = 1/(√2 ε).
mode: steady
model:
  knudsen: 0.01
  collisions: shakhov
space:
  range: [[0, 8], [0, 0.5]]  # half of the channel
  cells: [40, 40]
  spacing: [1, tanh(0.05 + 20*y)]  # fine at the wall, and even in the middle
  boundary:
    left: &wall {type: diffuse, temperature: 1 + 0.001*(x - 4)}
    right: *wall
    bottom: *wall
    top: specular
velocity:
  range: [-5.5, 5.5]
  cells: [12, 24, 12]
  stretch: [1, 2, 1]
initial: {density: 1, temperature: 1}
