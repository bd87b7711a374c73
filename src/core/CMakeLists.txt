parakin_component(core
  SOURCES buffer.cpp formula.cpp settings.cpp threads.cpp time_step.cpp timers.cpp
  LIBRARIES OpenMP::OpenMP_CXX)
