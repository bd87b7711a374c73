file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(NOT TARGET parakin::fftw)
  list(FILTER sources EXCLUDE REGEX "/(fft|radial|radial_tables)\\.cpp$")
endif()
parakin_component(kinetic SOURCES ${sources} USES core field mesh velocity LIBRARIES hwy::hwy)

if(TARGET parakin::fftw)
  target_link_libraries(parakin_kinetic PRIVATE parakin::fftw)
  target_compile_definitions(parakin_kinetic PUBLIC PARAKIN_HAS_FFTW)
endif()
if(PARAKIN_FUZZ)  # the reader runs no kernel, and Clang takes many minutes to instrument them
  target_compile_options(parakin_kinetic PRIVATE -fno-sanitize=all)
endif()
