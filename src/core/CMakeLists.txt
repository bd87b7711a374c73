parakin_component(core SOURCES formula.cpp settings.cpp)
