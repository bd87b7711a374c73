parakin_component(velocity
  SOURCES combine.cpp gaussian.cpp hermite.cpp layout.cpp maxwellian.cpp projection.cpp separable.cpp
  USES core
  LIBRARIES hwy::hwy)
