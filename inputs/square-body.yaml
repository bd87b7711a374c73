# A cold square in a stream at Mach 2, with Kn = 0.13 by its side. The mirror at the bottom stands
# for the other half. The drag on this half is /solids/force_x. The open sides hold the free stream:
# an outflow would not do along the top, which the gas crosses more slowly than sound.
# Its check warns of the loads, since the cells are coarse at the square's corners: space.cells=[84,42]
# resolves it.
mode: steady
model:
  knudsen: 0.1
  collisions: shakhov
  viscosity_index: 0.81
space:
  range: [[-3, 4], [0, 3.5]]
  cells: [56, 28]
  boundary:
    left: &stream {type: inflow, density: 1, velocity: 2.582, temperature: 1}
    right: *stream
    bottom: specular
    top: *stream
  solids:
    - {where: "abs(x) < 0.5 && y < 0.5", type: diffuse, temperature: 1}
velocity:
  range: [[-7, 9], [-8, 8], [-8, 8]]
  cells: [24, 24, 20]
initial: {density: 1, velocity: 2.582, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 6
  slices: 24
kinetic:
  order: 2
