parakin_component(output
  SOURCES checkpoint.cpp pending_file.cpp reader.cpp result_file.cpp saved_start.cpp seal.cpp writer.cpp
  USES comm core coupling input parareal
  LIBRARIES ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARIES} ZLIB::ZLIB)
target_include_directories(parakin_output SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
