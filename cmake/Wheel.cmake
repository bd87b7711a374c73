# What `pip install` delivers beside python/parakin: the extension, the program and the examples.

set_target_properties(parakin PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS _core DESTINATION parakin)
install(TARGETS parakin parakin_command_line DESTINATION ${SKBUILD_SCRIPTS_DIR})
install(DIRECTORY inputs jobscripts DESTINATION parakin/share USE_SOURCE_PERMISSIONS)
