# A plate that warms up and starts to slide, under a gas without collisions. What it has given off
# at each time flies freely, so the flow is known exactly.
mode: kinetic
model: {knudsen: 1, collisions: none}
space:
  range: [0, 3]
  cells: 120
  boundary:
    left: {type: diffuse, temperature: "1 + 0.5*sin(2*t)^2", velocity: [0, "0.3*sin(3*t)^2", 0]}
    right: {type: inflow, density: 1, temperature: 1}
velocity:
  range: [-7, 7]
  cells: [160, 16, 16]
initial: {density: 1, temperature: 1}
time:
  end: 1
  slices: 10
kinetic: {order: 2}
