# The temperature jump. The plates are so far apart that each sees a half space of gas, whose
# temperature misses the plate's by ζ √2 ε ∂x θ. The heat flux is then (15/4) ε Δθ / (1 + 2 ζ √2 ε),
# and Shakhov's operator has the jump coefficient ζ = 1.954.
mode: steady
model:
  knudsen: 1/(sqrt(2)*30)  # the rarefaction δ = 1/(√2 ε) is 30
  collisions: shakhov
space:
  range: [0, 1]
  cells: 48
  spacing: 0.01 + x*(1 - x)
  boundary:
    left: {type: diffuse, temperature: 1.0005}
    right: {type: diffuse, temperature: 0.9995}
velocity:
  range: [-6, 6]
  cells: [40, 16, 16]
  stretch: [2, 1, 1]
initial: {density: 1, temperature: 1}
