# Viscous slip. The plates are so far apart that each sees a half space of gas, whose velocity
# misses the plate's by σP √2 ε ∂x uy. The stress is then ε ΔU / (1 + 2 σP √2 ε), and Shakhov's
# operator has the slip coefficient σP = 1.018.
mode: steady
model:
  knudsen: 1/(sqrt(2)*30)  # the rarefaction δ = 1/(√2 ε) is 30
  collisions: shakhov
space:
  range: [0, 1]
  cells: 48
  spacing: 0.01 + x*(1 - x)
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, -0.0005, 0]}
    right: {type: diffuse, temperature: 1, velocity: [0, 0.0005, 0]}
velocity:
  range: [-5.5, 5.5]
  cells: [40, 14, 14]
  stretch: [2, 1, 1]
initial: {density: 1, temperature: 1}
