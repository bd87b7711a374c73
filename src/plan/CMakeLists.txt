file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(plan SOURCES ${sources} USES core setup)
