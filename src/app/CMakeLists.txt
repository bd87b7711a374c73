parakin_component(app USES advice output EXCEPT "command_line|main")
target_compile_options(parakin_app PRIVATE $<$<CONFIG:Release>:-O1>)

add_library(parakin_command_line MODULE command_line.cpp)
target_link_libraries(parakin_command_line PRIVATE parakin_app CLI11::CLI11 fmt::fmt)
target_compile_options(parakin_command_line PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
# Libraries from modules or environments must still be found once installed.
set_target_properties(parakin_command_line PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# It finds the module by its RPATH. A RUNPATH would not serve under tools that wrap dlopen.
add_executable(parakin main.cpp)
add_dependencies(parakin parakin_command_line)
target_compile_definitions(parakin PRIVATE PARAKIN_MODULE="$<TARGET_FILE_NAME:parakin_command_line>")
target_link_libraries(parakin PRIVATE ${CMAKE_DL_LIBS})
target_link_options(parakin PRIVATE LINKER:--disable-new-dtags)
set_target_properties(parakin PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      BUILD_RPATH "$ORIGIN/src/app;${CMAKE_CURRENT_BINARY_DIR}")
