parakin_component(mesh SOURCES group.cpp mesh.cpp USES core)
