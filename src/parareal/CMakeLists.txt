parakin_component(parareal
  SOURCES iteration.cpp partition.cpp sequence.cpp slice_store.cpp stopping.cpp
  USES core)
