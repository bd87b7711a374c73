file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(output
  SOURCES ${sources}
  USES comm core input setup
  LIBRARIES ${HDF5_HL_LIBRARIES} ${HDF5_C_LIBRARIES} ZLIB::ZLIB)
target_include_directories(parakin_output SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS})
