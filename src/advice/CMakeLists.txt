parakin_component(advice USES setup LIBRARIES nlohmann_json::nlohmann_json Eigen3::Eigen)
# Only the model of a channel computes much. Less optimisation halves the build time of the rest.
target_compile_options(parakin_advice PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(accuracy/linear_channel.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
