# The programs behind tools/benchmark.py and the simulated back end of tools/scaling.py.

add_executable(parakin-kernels kernels.cpp plain_cavity.cpp yardsticks.cpp)
target_link_libraries(parakin-kernels PRIVATE parakin_advice parakin_input fmt::fmt hwy::hwy)
set_target_properties(parakin-kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The yardsticks get all that the compiler can do for this processor.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native PARAKIN_HAS_MARCH_NATIVE)
if(PARAKIN_HAS_MARCH_NATIVE)
  set_source_files_properties(plain_cavity.cpp yardsticks.cpp PROPERTIES COMPILE_OPTIONS -march=native)
endif()

# SimGrid loads the program as a module, and stands in for MPI. So the module has its own copy of the
# exchange, and links neither the system's MPI nor HDF5.
find_path(SMPI_INCLUDE_DIR smpi/mpi.h)
find_library(SIMGRID_LIBRARY simgrid)
if(SMPI_INCLUDE_DIR AND SIMGRID_LIBRARY AND NOT PARAKIN_SANITIZE)
  add_library(parakin-smpi MODULE simulated_main.cpp even_group.cpp stand_in.cpp
              ../src/parallel/communicator.cpp ../src/parallel/mpi_exchange.cpp ../src/parallel/mpi_group.cpp)
  target_include_directories(parakin-smpi SYSTEM BEFORE PRIVATE ${SMPI_INCLUDE_DIR}/smpi)
  target_link_libraries(parakin-smpi PRIVATE parakin_advice parakin_input fmt::fmt ${SIMGRID_LIBRARY})
  set_target_properties(parakin-smpi PROPERTIES PREFIX "" SUFFIX ""
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
else()
  message(STATUS "SimGrid is absent: no simulated scaling studies")
endif()
