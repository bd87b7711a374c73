parakin_component(field SOURCES drift.cpp force.cpp poisson.cpp USES core mesh)
