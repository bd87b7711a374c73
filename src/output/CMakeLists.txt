parakin_component(output
  SOURCES pending_file.cpp result_file.cpp writer.cpp
  USES comm core coupling parareal
  LIBRARIES ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
target_include_directories(parakin_output SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
