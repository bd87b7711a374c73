# A closed box without collisions, with one hot wall. The gas comes to rest, and its temperature
# follows from the angle under which it sees that wall.
mode: steady
model:
  collisions: none
space:
  range: [[0, 1], [0, 1]]
  cells: 12
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1}
    bottom: {type: diffuse, temperature: 1}
    top: {type: diffuse, temperature: 2}
velocity:
  range: [-6.5, 6.5]
  cells: [32, 32, 14]
  stretch: [1.5, 1.5, 1]
initial: {density: 1, temperature: 1.2}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 10
  slices: 10
kinetic:
  order: 2
