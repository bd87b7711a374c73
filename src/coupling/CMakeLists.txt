parakin_component(coupling
  SOURCES bridge.cpp chapman_enskog.cpp cost.cpp footprint.cpp initial.cpp lifting.cpp
          multiscale.cpp resolution.cpp simulation.cpp
  USES core fluid kinetic parareal velocity)
