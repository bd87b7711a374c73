parakin_component(kinetic
  SOURCES bgk.cpp boundary.cpp emitter.cpp end_fluxes.cpp es_bgk.cpp micro_macro.cpp
 muscl.cpp registry.cpp
          replay.cpp shakhov.cpp stepper.cpp sweep.cpp transverse.cpp upwind.cpp wavefront.cpp
  USES core field velocity
  LIBRARIES hwy::hwy)
