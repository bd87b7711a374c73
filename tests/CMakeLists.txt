# The tests in C++ need GoogleTest, and those that drive the program need Python with pytest and h5py.
# The program itself builds without either.

set(if_missing STATUS)
if(PARAKIN_REQUIRE_TESTS)
  set(if_missing FATAL_ERROR)
endif()

# parakin_gtest(NAME LABEL COMPONENTS component... SOURCES file...)
function(parakin_gtest name label)
  cmake_parse_arguments(ARG "" "" "COMPONENTS;SOURCES" ${ARGN})
  list(TRANSFORM ARG_COMPONENTS PREPEND parakin_)
  add_executable(${name}_test ${ARG_SOURCES})
  # One translation unit, since GoogleTest's headers take most of the compile time.
  set_target_properties(${name}_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${name}_test PRIVATE -O1)
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name}_test PRIVATE ${ARG_COMPONENTS} GTest::gmock GTest::gtest_main
                                             fmt::fmt hwy::hwy)
  add_test(NAME ${label}.${name} COMMAND ${name}_test --gtest_filter=-*Slow*)
  set_tests_properties(${label}.${name} PROPERTIES LABELS ${label}
                       ENVIRONMENT "OMP_NUM_THREADS=1;OMP_WAIT_POLICY=passive")
endfunction()

find_package(GTest CONFIG QUIET)
if(TARGET GTest::gmock)
  add_custom_target(unit_tests)
  foreach(component core velocity drivers kinetic fluid coupling advice input app)
    file(GLOB sources CONFIGURE_DEPENDS unit/${component}/*.cpp)
    # The tests of the solvers build them from settings.
    set(needed ${component})
    if(component MATCHES "kinetic|fluid|coupling")
      set(needed setup)
    endif()
    parakin_gtest(${component} unit COMPONENTS ${needed} SOURCES ${sources})
    add_dependencies(unit_tests ${component}_test)
  endforeach()
  target_link_libraries(coupling_test PRIVATE Eigen3::Eigen)

  include(unit/recipes/extract.cmake)
  extract_recipes(${CMAKE_CURRENT_BINARY_DIR}/recipes)
  parakin_gtest(recipes unit COMPONENTS input SOURCES unit/recipes/recipes_test.cpp)
  target_include_directories(recipes_test PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/recipes)
  target_compile_options(recipes_test PRIVATE -Wno-unused-function)  # the tables' files are cut short
  add_dependencies(unit_tests recipes_test)

  parakin_gtest(promise verification COMPONENTS input
                SOURCES verification/promise_test.cpp verification/violent_test.cpp)
  foreach(set ManyRandomCases MuchRandomPhysics ManySubtleCases ManyThinGases ManyViolentFlows
              ManyKineticCoarseModels ManyHardFlows ManyWindows ManyPlanes)
    add_test(NAME verification.promise.slow.${set} COMMAND promise_test --gtest_filter=*Slow${set})
    set_tests_properties(verification.promise.slow.${set} PROPERTIES LABELS slow TIMEOUT 3600
                         ENVIRONMENT OMP_NUM_THREADS=1)
  endforeach()

  parakin_gtest(steady verification COMPONENTS input SOURCES verification/steady_test.cpp)
  add_test(NAME verification.steady.slow COMMAND steady_test --gtest_filter=*Slow*)
  set_tests_properties(verification.steady.slow PROPERTIES LABELS slow TIMEOUT 3600
                       ENVIRONMENT OMP_NUM_THREADS=1)

  # Started on several ranks by parallel/test_exchange.py.
  add_executable(exchange_test parallel/exchange_test.cpp parallel/relay_test.cpp)
  set_target_properties(exchange_test PROPERTIES UNITY_BUILD ON)
  target_include_directories(exchange_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(exchange_test PRIVATE parakin_parallel GTest::gtest)
else()
  message(${if_missing} "GoogleTest not found: no C++ tests")
endif()

# These are built in other ways, and compiled here too so that the linter sees them.
add_library(input_fuzzer_object OBJECT fuzz/input_fuzzer.cpp)
add_library(example_objects OBJECT ../examples/coarse_model/coarse_model.cpp)
target_link_libraries(input_fuzzer_object PUBLIC parakin_input)
target_link_libraries(example_objects PRIVATE parakin_core)
if(PARAKIN_FUZZ)
  add_executable(input_fuzzer)
  target_link_libraries(input_fuzzer PRIVATE input_fuzzer_object -fsanitize=fuzzer)
endif()

execute_process(COMMAND ${PARAKIN_PYTHON} -c "import pytest" RESULT_VARIABLE lacks_pytest ERROR_QUIET)
if(lacks_pytest)
  message(${if_missing} "Python with h5py, Matplotlib and pytest not found: no program tests")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
if(NOT TARGET python)
  list(FILTER scripts EXCLUDE REGEX "^python/")
endif()
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "(.*)/test_(.*)\\.py" "\\1.\\2" name ${script})
  string(REGEX REPLACE "/.*" "" label ${script})
  set(pytest ${PARAKIN_PYTHON} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  if(label STREQUAL python)  # the built package, in place of its sources
    list(APPEND pytest -o "pythonpath='${PROJECT_BINARY_DIR}/python' tests")
  endif()
  set(environment "PARAKIN=$<TARGET_FILE:parakin>;MPIEXEC=${MPIEXEC_EXECUTABLE}")
  add_test(NAME ${name} COMMAND ${pytest} -m "not slow")
  set_tests_properties(${name} PROPERTIES LABELS ${label} ENVIRONMENT "${environment}"
                       SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped(, [0-9]+ deselected)? in")
  file(STRINGS ${script} slow REGEX "pytest.mark.slow")
  if(slow)
    add_test(NAME ${name}.slow COMMAND ${pytest} -m slow)
    set_tests_properties(${name}.slow PROPERTIES LABELS slow TIMEOUT 3600 ENVIRONMENT "${environment}")
  endif()
endforeach()

# CTest starts the costliest first, so that no long test is left to run alone at the end.
set_tests_properties(verification.studies PROPERTIES COST 3)
set_tests_properties(parallel.bits verification.reference PROPERTIES COST 2)
