# Four uniform gases without collisions stream into each other. The density is a sum of products of
# error functions.
mode: kinetic
model:
  collisions: none
space:
  range: [[-1, 1], [-1, 1]]
  cells: 64
velocity:
  range: [-6, 6]
  cells: [40, 40, 14]
initial:
  density: "x < 0 ? (y < 0 ? 0.8 : 1) : (y < 0 ? 1 : 0.5)"
  velocity: ["x < 0 && y > 0 ? 0.7 : 0", "x > 0 && y < 0 ? 0.7 : 0", 0]
  temperature: "x > 0 && y > 0 ? 0.8 : 1"
time:
  end: 0.15
  slices: 3
kinetic:
  order: 2
