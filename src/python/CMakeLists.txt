# The target python: the package with its extension and its examples, in python/ of the build.

find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 CONFIG QUIET)
endif()
if(NOT pybind11_FOUND)
  if(SKBUILD OR PARAKIN_REQUIRE_TESTS)
    message(FATAL_ERROR "The Python package needs pybind11 and Python's headers (pybind11-dev, python3-dev).")
  endif()
  message(STATUS "pybind11 or Python's headers not found: no Python tests, and no target python")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/parakin)
pybind11_add_module(_core NO_EXTRAS callbacks.cpp module.cpp)
target_link_libraries(_core PRIVATE parakin_app)
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)

add_custom_target(python ALL DEPENDS _core
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/python/parakin ${package}
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/inputs ${package}/share/inputs
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/jobscripts ${package}/share/jobscripts
  VERBATIM)
