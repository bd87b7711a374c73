# Argon at Mach 10 round a cylinder (Lofthouse, Boyd and Wright 2007); the upper half. The diameter
# of 0.3048 m is 1, and so are the stream's 200 K and 1.699e19 molecules in a cubic metre. Their DSMC
# gives the half a drag of 72.7, and the nose a heat flux of 625.
mode: steady
model:
  collisions: shakhov
  knudsen: 0.222
  viscosity_index: 0.734
space:
  range: [[-4, 3], [0, 4]]
  cells: [68, 40]
  spacing: ["1 + 2.5*abs(x + 0.3)", "1 + 2.5*y"]
  boundary:
    left: &stream {type: inflow, density: 1, velocity: 12.91, temperature: 1}
    top: *stream
    right: *stream
    bottom: specular
  solids:
    - {where: "x^2 + y^2 < 0.25", temperature: 2.5}
velocity:
  range: [-28, 28]
  cells: 56
initial: {density: 1, velocity: 12.91, temperature: 1}
