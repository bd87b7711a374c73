# A cylinder turns within one twice as wide, at δ = 1 on its radius, and is a little warmer. Its
# stress is -/solids/torque over 2π, and should be 0.4971 of U/√2. Its heat flux is -/solids/heat over
# 2π, and should be 0.4736 of √2 Δθ. Here U and Δθ are 0.001.
mode: steady
model:
  knudsen: 1/sqrt(2)
  collisions: shakhov
space:
  range: [[-2.05, 2.05], [-2.05, 2.05]]
  cells: 32
  boundary: specular   # no gas reaches the sides
  solids:
    - {where: "x^2 + y^2 < 1", temperature: 1.001, velocity: [-0.001*y, 0.001*x, 0]}
    - {where: "x^2 + y^2 > 4", temperature: 1}
velocity:
  range: [-5, 5]
  cells: [24, 24, 12]
initial: {density: 1, temperature: 1}
