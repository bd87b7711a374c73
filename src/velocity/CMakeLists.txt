file(GLOB sources CONFIGURE_DEPENDS *.cpp)
parakin_component(velocity SOURCES ${sources} USES core LIBRARIES hwy::hwy)
