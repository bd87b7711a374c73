parakin_component(kinetic
  SOURCES bgk.cpp boundary.cpp registry.cpp replay.cpp stepper.cpp sweep.cpp upwind.cpp
          wavefront.cpp
  USES core field velocity
  LIBRARIES hwy::hwy)
