parakin_component(velocity
  SOURCES gaussian.cpp layout.cpp maxwellian.cpp projection.cpp separable.cpp
  USES core
  LIBRARIES hwy::hwy)
