# A disc in a stream. The release that wrote the files beside this one made it stairs.
model: {knudsen: 0.1}
space:
  range: [[-1, 1], [0, 1]]
  cells: [8, 4]
  boundary: {type: inflow, density: 1, velocity: 0.3, temperature: 1}
  solids: {where: x^2 + y^2 < 0.42, temperature: 1.2}
velocity: {range: [-4.5, 4.5], cells: 8}
initial: {density: 1, velocity: 0.3, temperature: 1}
time: {end: 4, slices: 4}
parareal: {window: 2}
