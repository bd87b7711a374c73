# Couette flow near the fluid limit. The velocity is a straight line but for a Knudsen layer at each
# plate, about a hundredth of the gap thick. Graded cells resolve the layers, and are wide between.
mode: steady
model:
  knudsen: 1/(sqrt(2)*100)  # the rarefaction δ = 1/(√2 ε) is 100
space:
  range: [0, 1]
  cells: 24
  spacing: 0.02 + x*(1 - x)  # the widths follow this: 11 times as narrow at the plates
  boundary:
    left: {type: diffuse, temperature: 1, velocity: [0, -0.0005, 0]}
    right: {type: diffuse, temperature: 1, velocity: [0, 0.0005, 0]}
velocity:
  range: [-5, 5]
  cells: [32, 12, 12]
  stretch: [2, 1, 1]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 45  # long enough to become steady
  slices: 15
kinetic: {order: 2}
