# A NACA 0012 section at 10 degrees in a stream at Mach 2, with Kn = 0.06 by its chord. The outline is
# a table of points. Draw the loads on it with --show surface.
# Its check warns of errors near 3%, since the nose and the tail are only a cell or two thick.
mode: steady
model:
  knudsen: 0.05
  collisions: shakhov
  viscosity_index: 0.81
space:
  range: [[-1, 2], [-1.25, 1.25]]
  cells: [56, 44]
  spacing: ["1 + 2*abs(x - 0.3)", "1 + 4*abs(y + 0.05)"]
  boundary: {type: inflow, density: 1, velocity: 2.582, temperature: 1}
  solids:
    - {file: wing.csv, temperature: 1}
velocity:
  range: [[-7, 9], [-8, 8], [-8, 8]]
  cells: [24, 24, 20]
initial: {density: 1, velocity: 2.582, temperature: 1}
