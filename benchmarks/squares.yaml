# Gas seeps through a periodic array of squares, of side 1/2 and period 1, at δ = 10 on the period.
# This is half a period between mirrors, and a weak force stands for the pressure gradient. The
# permeability is 2 ε Q / force, where Q is the integral of /boundary/left/mass_flux over y.
mode: steady
model:
  knudsen: 1/(sqrt(2)*10)
  force: [1.0e-4, 0, 0]
space:
  range: [[0, 1], [0, 0.5]]
  cells: [48, 24]
  boundary: {left: periodic, right: periodic, bottom: specular, top: specular}
  solids:
    - {where: "abs(x - 0.5) < 0.25 && y < 0.25", type: diffuse, temperature: 1}
velocity:
  range: [[-4.6, 4.6], [-4.6, 4.6], [-5.4, 5.4]]
  cells: [10, 10, 12]
  stretch: [2, 2, 1]
initial: {density: 1, temperature: 1}
steady:
  tolerance: 3.0e-3
