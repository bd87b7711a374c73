parakin_component(advice USES setup LIBRARIES nlohmann_json::nlohmann_json)
target_compile_options(parakin_advice PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
