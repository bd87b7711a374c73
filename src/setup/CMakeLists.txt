file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(setup SOURCES ${sources} USES core coupling field fluid kinetic mesh parareal)
