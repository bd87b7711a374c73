file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
parakin_component(app
  SOURCES ${sources}
  USES comm core input output plan setup)

add_executable(parakin main.cpp)
target_link_libraries(parakin PRIVATE parakin_app CLI11::CLI11 fmt::fmt)
target_compile_options(parakin PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
set_target_properties(parakin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
