parakin_component(kinetic
  SOURCES bgk.cpp boundary.cpp emitter.cpp end_fluxes.cpp es_bgk.cpp micro_macro.cpp
          muscl.cpp quadrature.cpp registry.cpp replay.cpp shakhov.cpp stepper.cpp
          sweep.cpp transverse.cpp upwind.cpp wavefront.cpp
  USES core field velocity
  LIBRARIES hwy::hwy)

if(TARGET parakin::fftw)
  target_sources(parakin_kinetic PRIVATE boltzmann.cpp fft.cpp spectral.cpp spectral_tables.cpp)
  target_link_libraries(parakin_kinetic PRIVATE parakin::fftw)
  target_compile_definitions(parakin_kinetic PUBLIC PARAKIN_HAS_FFTW)
endif()
