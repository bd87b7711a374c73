# A hot, spinning disc in a closed box, off its middle. The box keeps its mass to round-off.
mode: steady
model:
  knudsen: 0.1
space:
  range: [[0, 1], [0, 1]]
  cells: 24
  boundary: {type: diffuse, temperature: 1}
  solids:
    - where: (x - 0.4)^2 + (y - 0.45)^2 < 0.2^2
      temperature: 1.5
      velocity: [-2 * (y - 0.45), 2 * (x - 0.4), 0]
velocity:
  range: [-6, 6]
  cells: [24, 24, 14]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 2
  slices: 8
kinetic:
  order: 2
