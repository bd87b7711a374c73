parakin_component(fluid SOURCES ends.cpp euler.cpp flux.cpp registry.cpp USES core field)
