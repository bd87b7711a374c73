# The run that wrote the files beside this one, and that later versions must still be able to resume.
model: {knudsen: 0.05, force: 0.5}
space: {range: [0, 2], cells: 3, boundary: outflow}
velocity: {range: [-5, 5], cells: [9, 8, 8]}
initial: {density: 1 + x, velocity: [0.1, 0.2, 0], temperature: 1}
time: {end: 0.3, slices: 3}
parareal: {tolerance: 0}
output: {iterates: true, distribution: [0.1]}
kinetic: {force_flux: rusanov}
