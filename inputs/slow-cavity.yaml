# A cavity with a slow lid, where the flow is linear. Its flow rate is ∫ |ux| dy on x = ½.
mode: steady
model:
  knudsen: 1/sqrt(2)  # the rarefaction δ = 1/(√2 ε) is 1
space:
  range: [[0, 1], [0, 1]]
  cells: 31
  boundary:
    left: {type: diffuse, temperature: 1}
    right: {type: diffuse, temperature: 1}
    bottom: {type: diffuse, temperature: 1}
    top: {type: diffuse, temperature: 1, velocity: [0.001, 0, 0]}
velocity:
  range: [-4.5, 4.5]
  cells: [24, 24, 10]
  stretch: [2, 2, 1]
initial: {density: 1, temperature: 1}
# The rest serves a march in time, with mode=kinetic or mode=parareal.
time:
  end: 20
  slices: 80
  steady: 1.0e-2
kinetic:
  order: 2
