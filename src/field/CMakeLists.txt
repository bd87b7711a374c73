parakin_component(field SOURCES force.cpp USES core)
