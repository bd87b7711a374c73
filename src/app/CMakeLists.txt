parakin_component(app
  SOURCES console.cpp job.cpp machine.cpp plan.cpp preflight.cpp report.cpp run.cpp schedule.cpp
          world.cpp
  USES comm core coupling input output)

add_executable(parakin main.cpp)
target_link_libraries(parakin PRIVATE parakin_app CLI11::CLI11 fmt::fmt)
target_compile_options(parakin PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
set_target_properties(parakin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
