parakin_component(fluid
  SOURCES diffusion.cpp drift_diffusion.cpp ends.cpp euler.cpp flux.cpp navier_stokes.cpp
          registry.cpp
  USES core field)
