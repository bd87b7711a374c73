cmake_minimum_required(VERSION 3.22)

file(STRINGS include/parakin/core/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(parakin VERSION ${version} LANGUAGES C CXX
        DESCRIPTION "Parallel-in-time solver for kinetic equations")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(CMAKE_UNITY_BUILD "Compile the sources of each component together, which is faster" ON)
option(PARAKIN_FFTW "Build the radial Boltzmann integral, if FFTW is found" ON)
option(PARAKIN_TESTS "Build the tests, if GoogleTest is found" ON)
option(PARAKIN_REQUIRE_TESTS "Fail if some tests cannot be built or run" OFF)
option(PARAKIN_WERROR "Treat compiler warnings as errors" OFF)
option(PARAKIN_SANITIZE "Use the address and undefined-behaviour sanitizers" OFF)
option(PARAKIN_FUZZ "Build the fuzzer of the input reader; needs Clang" OFF)

include(cmake/Dependencies.cmake)
include(cmake/Component.cmake)

# A component uses only those before it.
set(components core gas grid velocity field kinetic fluid drivers coupling parallel setup advice
               input output app)
foreach(component IN LISTS components)
  add_subdirectory(src/${component})
endforeach()

add_subdirectory(src/python)
if(SKBUILD)
  include(cmake/Wheel.cmake)
  return()
endif()

set(CMAKE_UNITY_BUILD OFF)  # the tests choose for themselves
add_subdirectory(benchmarks)
include(cmake/Install.cmake)

if(PARAKIN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
