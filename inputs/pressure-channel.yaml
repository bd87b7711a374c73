# A channel of height 1 and length 20 between two given pressures, at δ = 1; the upper half. The flow
# rate is √2 times twice /boundary/left/mass_flow, over the pressure gradient of 0.001. A long
# channel has 1.5386.
mode: steady
model:
  knudsen: 1/sqrt(2)
space:
  range: [[0, 20], [0, 0.5]]
  cells: [20, 16]
  boundary:
    left: {type: pressure, pressure: 1.01, temperature: 1}
    right: {type: pressure, pressure: 0.99, temperature: 1}
    bottom: specular
    top: {type: diffuse, temperature: 1}
velocity:
  range: [-5, 5]
  cells: [24, 32, 12]
  stretch: [1, 2, 1]
initial: {density: 1, temperature: 1}
