# Everything comes from the system: nothing is vendored or downloaded.

# MPI's C interface alone: its C++ bindings are obsolete.
find_package(MPI 3 REQUIRED COMPONENTS C)
add_library(parakin::mpi INTERFACE IMPORTED)
target_link_libraries(parakin::mpi INTERFACE MPI::MPI_C)
target_compile_definitions(parakin::mpi INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

find_package(OpenMP REQUIRED COMPONENTS CXX)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C HL)
if(NOT HDF5_IS_PARALLEL AND NOT HDF5_PROVIDES_PARALLEL)
  message(FATAL_ERROR "The HDF5 in ${HDF5_INCLUDE_DIRS} is serial. Install a parallel one "
                      "(libhdf5-openmpi-dev), load its module, or set HDF5_ROOT.")
endif()

find_package(ZLIB REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json 3 REQUIRED)

find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)  # before 0.8
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# hwloc has no CMake package.
find_path(HWLOC_INCLUDE_DIR hwloc.h REQUIRED)
find_library(HWLOC_LIBRARY hwloc REQUIRED)
add_library(parakin::hwloc UNKNOWN IMPORTED)
set_target_properties(parakin::hwloc PROPERTIES
  IMPORTED_LOCATION ${HWLOC_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${HWLOC_INCLUDE_DIR})

# The steady solver's sparse factors, for which older releases have no CMake packages. OpenBLAS is
# linked by name, so that UMFPACK's products can be held to one thread.
find_path(UMFPACK_INCLUDE_DIR umfpack.h PATH_SUFFIXES suitesparse REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(UMFPACK_LIBRARY umfpack REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
add_library(parakin::sparse INTERFACE IMPORTED)
target_include_directories(parakin::sparse INTERFACE ${UMFPACK_INCLUDE_DIR} ${METIS_INCLUDE_DIR})
target_link_libraries(parakin::sparse INTERFACE ${UMFPACK_LIBRARY} ${METIS_LIBRARY} ${OPENBLAS_LIBRARY})

# Debian's muparser has no CMake package.
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
add_library(parakin::muparser UNKNOWN IMPORTED)
set_target_properties(parakin::muparser PROPERTIES
  IMPORTED_LOCATION ${MUPARSER_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${MUPARSER_INCLUDE_DIR})

# conda-forge builds against its own C++ runtime, which may be newer than the compiler's.
cmake_path(GET MUPARSER_LIBRARY PARENT_PATH library_folder)
if(EXISTS ${library_folder}/../conda-meta AND EXISTS ${library_folder}/libstdc++.so.6)
  target_link_libraries(parakin::muparser INTERFACE ${library_folder}/libstdc++.so.6)
endif()

# Only the radial Boltzmann integral needs FFTW.
if(PARAKIN_FFTW)
  find_path(FFTW_INCLUDE_DIR fftw3.h)
  find_library(FFTW_LIBRARY fftw3)
endif()
if(PARAKIN_FFTW AND FFTW_INCLUDE_DIR AND FFTW_LIBRARY)
  add_library(parakin::fftw UNKNOWN IMPORTED)
  set_target_properties(parakin::fftw PROPERTIES
    IMPORTED_LOCATION ${FFTW_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${FFTW_INCLUDE_DIR})
else()
  message(STATUS "Building without FFTW: no radial Boltzmann integral")
endif()

# Only the package and the tests need Python. The first python3 on PATH may lack the system's packages.
function(has_modules result candidate)
  execute_process(COMMAND ${candidate} -c "import h5py, matplotlib"
                  RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  if(failed)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.25)
  find_program(PARAKIN_PYTHON python3 VALIDATOR has_modules)
else()
  find_program(PARAKIN_PYTHON python3 HINTS /usr/bin)
endif()
if(PARAKIN_PYTHON AND NOT Python_EXECUTABLE)
  set(Python_EXECUTABLE ${PARAKIN_PYTHON})
endif()
