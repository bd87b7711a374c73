# What `cmake --install` and CPack deliver: the program, the library with the few headers that a
# caller needs, and the examples, job scripts, tools, verification studies and manual.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(parakin_library SHARED)
foreach(component IN LISTS components)
  target_sources(parakin_library PRIVATE $<TARGET_OBJECTS:parakin_${component}>)
endforeach()
target_link_libraries(parakin_library PRIVATE parakin_app)  # for the libraries behind it
target_compile_features(parakin_library PUBLIC cxx_std_20)
target_include_directories(parakin_library INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(parakin_library PROPERTIES OUTPUT_NAME parakin EXPORT_NAME parakin
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
add_dependencies(parakin parakin_library)  # so that building the program is enough to install

# Libraries from modules or environments must still be found once installed.
set_target_properties(parakin_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(parakin PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries}/parakin)
install(TARGETS parakin)
install(TARGETS parakin_command_line DESTINATION ${CMAKE_INSTALL_LIBDIR}/parakin)
install(TARGETS parakin_library EXPORT parakin)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/parakin)
foreach(header parakin app/run input/input core/axis core/coarse_model core/error core/formula
               core/methods core/moments core/settings core/version)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES include/parakin/${header}.hpp DESTINATION ${headers}/${folder})
endforeach()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/parakin)
install(EXPORT parakin NAMESPACE parakin:: FILE parakin-config.cmake DESTINATION ${package})
write_basic_package_version_file(parakin-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/parakin-config-version.cmake DESTINATION ${package})

set(share ${CMAKE_INSTALL_DATADIR}/parakin)
install(DIRECTORY docs examples inputs jobscripts DESTINATION ${share} USE_SOURCE_PERMISSIONS)
install(DIRECTORY python tools verification DESTINATION ${share} USE_SOURCE_PERMISSIONS
        FILES_MATCHING PATTERN "*.py" PATTERN "*.pyi" PATTERN "py.typed" PATTERN "*.csv"
        PATTERN "benchmark.py" EXCLUDE PATTERN "__pycache__" EXCLUDE)
# The scorecard needs programs that are not installed, but the paper's tables do not.
install(FILES benchmarks/__init__.py benchmarks/paper.py DESTINATION ${share}/benchmarks)
if(TARGET _core)
  install(TARGETS _core DESTINATION ${share}/python/parakin OPTIONAL)
endif()
install(FILES README.md DESTINATION ${share})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Parakin maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS mpi-default-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-h5py, python3-matplotlib, python3-tqdm")
include(CPack)
