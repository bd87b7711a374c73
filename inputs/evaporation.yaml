# A vapour between a wall that evaporates and one that condenses, at the same temperature. The gas
# between them is uniform but for two Knudsen layers. The flux is /boundary/mass_flux.
mode: steady
model: {knudsen: 0.05}
space:
  range: [0, 1]
  cells: 100
  boundary:
    left: {type: evaporating, density: 1.001, temperature: 1}
    right: {type: evaporating, density: 0.999, temperature: 1}
velocity:
  range: [-5.5, 5.5]
  cells: [64, 16, 16]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 30
  slices: 15
kinetic: {order: 2}
