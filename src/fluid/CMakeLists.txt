parakin_component(fluid
  SOURCES diffusion.cpp drift_diffusion.cpp ends.cpp euler.cpp flux.cpp navier_stokes.cpp
  USES core field mesh)
