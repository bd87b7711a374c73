file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(parareal SOURCES ${sources} USES core)
