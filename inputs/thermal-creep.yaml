# Thermal creep: gas slips along a wall from its cold part to its hot part, and returns above.
mode: steady
model:
  knudsen: 0.05
  collisions: shakhov
space:
  range: [[0, 1], [0, 0.5]]
  cells: [32, 16]
  boundary:
    left: periodic
    right: periodic
    bottom: {type: diffuse, temperature: "1 - 0.5*cos(2*pi*x)"}
    top: specular
velocity:
  range: [-6, 6]
  cells: [24, 24, 16]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 10
  slices: 80
  steady: 1.0e-2
kinetic:
  order: 2
