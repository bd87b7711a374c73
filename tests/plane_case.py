"""A small flow in 2D with every moment in play, and surroundings for it."""

CASE = """
mode: kinetic
model: {knudsen: 0.1, collisions: shakhov}
space: {range: [[0, 1], [0, 0.8]], cells: [9, 7], boundary: periodic}
velocity: {range: [-6, 6], cells: [15, 13, 12]}
initial:
  density: 1 + 0.3 * sin(2*pi*x) * cos(2.5*pi*y)
  velocity: [0.3 * sin(2.5*pi*y), 0.2 * cos(2*pi*x), 0]
  temperature: 1 + 0.1 * cos(2*pi*x + 2.5*pi*y)
time: {end: 0.1, slices: 4}
kinetic: {order: 2}
"""

# The bodies leave narrow gaps, lie against sides, and cross the cuts between blocks.
SPIN = ", velocity: [0.3-y, x-0.5, 0]"
BODIES = (
    "space.solids=["
    f"{{where: '(x-0.5)^2 + (y-0.3)^2 < 0.03', temperature: 1+0.3*y{SPIN}}},"
    "{where: 'abs(x-0.83)<0.05 && y>0.2 || x<0.1 && y<0.1', type: specular},"
    "{where: 'abs(x-0.4)<0.2 && abs(y-0.63)<0.06', temperature: 0.9+t, accommodation: 0.6},"
    "{points: [[0.05, 0.7], [0.2, 0.25]], temperature: adiabatic}]"
)
OPEN_SIDES = (
    "space.boundary={"
    "left: {type: inflow, density: 1+0.2*y, velocity: 0.3, temperature: 1+t}, right: outflow,"
    "bottom: {type: evaporating, density: 0.9+0.2*x, temperature: 1}, top: vacuum}"
)
WALLS = (
    "space.boundary={"
    "left: specular, right: {type: diffuse, temperature: 1+0.2*y, accommodation: 0.7},"
    "bottom: {type: diffuse, temperature: 1, velocity: ['0.2*sin(5*t+x)', 0, 0]}, top: specular}"
)
BOLTZMANN = (
    "model={knudsen: 0.1, collisions: boltzmann, viscosity_index: 0.5}",
    "velocity={range: [-7, 7], cells: 16}",
)
