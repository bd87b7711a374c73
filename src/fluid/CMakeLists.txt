parakin_component(fluid SOURCES euler.cpp flux.cpp registry.cpp USES core field)
