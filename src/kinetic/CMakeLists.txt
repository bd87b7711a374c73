if(NOT TARGET parakin::fftw)
  set(need_fftw "fft|radial|radial_tables")
endif()
parakin_component(kinetic USES field velocity LIBRARIES Eigen3::Eigen hwy::hwy EXCEPT ${need_fftw})

if(TARGET parakin::fftw)
  target_link_libraries(parakin_kinetic PRIVATE parakin::fftw)
  target_compile_definitions(parakin_kinetic PUBLIC PARAKIN_HAS_FFTW)
endif()
if(PARAKIN_FUZZ)  # the reader runs no kernel, and Clang takes many minutes to instrument them
  target_compile_options(parakin_kinetic PRIVATE -fno-sanitize=all)
endif()
