# Hard spheres in a cavity whose lid slides, for the steady solver on many ranks. The collision
# integral is most of the work.
mode: steady
model:
  knudsen: 0.1
  collisions: boltzmann
  viscosity_index: 0.5
space:
  range: [[0, 1], [0, 1]]
  cells: 32
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1}
    bottom: {type: diffuse, temperature: 1}
    top: {type: diffuse, temperature: 1, velocity: [0.2, 0, 0]}
velocity:
  range: [-6.8, 6.8]
  cells: 24
initial: {density: 1, temperature: 1}
accuracy:
  check: false
