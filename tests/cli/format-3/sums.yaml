# The run that wrote sums.checkpoint.h5, and without matching unmatched.checkpoint.h5.
model: {knudsen: 0.1, collisions: boltzmann, viscosity_index: 0.5}
space: {range: [0, 2], cells: 3}
velocity: {range: [-4, 4], cells: 8}
initial: {density: "x < 1 ? 1 : 0.5", temperature: 1}
time: {end: 1.2, slices: 6}
parareal: {coarse: kinetic}
