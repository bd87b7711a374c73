file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(coupling SOURCES ${sources} USES core fluid kinetic mesh parareal velocity)
