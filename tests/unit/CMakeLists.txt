# One program per folder here, which tests the component of the same name.

add_custom_target(unit_tests)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM folders REPLACE "/.*" "")
list(REMOVE_DUPLICATES folders)

foreach(component IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${component}/*_test.cpp)
  add_executable(${component}_test ${sources})
  # One translation unit, since GoogleTest's headers take most of the compile time.
  set_target_properties(${component}_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${component}_test PRIVATE -O1)
  target_include_directories(${component}_test PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${component}_test PRIVATE PARAKIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${component}_test PRIVATE parakin_${component} GTest::gmock GTest::gtest_main
                                                  fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
  add_dependencies(unit_tests ${component}_test)
  add_test(NAME unit.${component} COMMAND ${component}_test)
  set_tests_properties(unit.${component} PROPERTIES LABELS unit ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
