parakin_component(input USES setup LIBRARIES yaml-cpp::yaml-cpp parakin::muparser)
target_compile_options(parakin_input PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
