parakin_component(output
  USES input parallel
  LIBRARIES ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARIES} ZLIB::ZLIB nlohmann_json::nlohmann_json)
target_include_directories(parakin_output SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
target_compile_options(parakin_output PRIVATE $<$<CONFIG:Release>:-O1>)
