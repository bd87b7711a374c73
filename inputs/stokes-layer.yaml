# Stokes's oscillating plate, near the fluid limit. With the viscosity ν = ε and k = √(ω/2ν), the
# periodic flow is uy = U exp(−kx) cos(ωt − kx). The run starts from it, and the wall slips a little.
mode: kinetic
model: {knudsen: 1.25e-3}
space:
  range: [0, 0.3]
  cells: 64
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, "0.01*cos(t)", 0]}
    right: specular
velocity:
  range: [-5.5, 5.5]
  cells: 16
initial:
  density: 1
  velocity: [0, "0.01*exp(-20*x)*cos(20*x)", 0]
  temperature: 1
time:
  end: 2*pi
  slices: 16
kinetic: {order: 2}
