parakin_component(input
  SOURCES changes.cpp combinations.cpp document.cpp expression.cpp faults.cpp input.cpp
          interval_evaluator.cpp keys.cpp lines.cpp overrides.cpp reference.cpp rules.cpp
          space_keys.cpp spelling.cpp suggestion.cpp text.cpp value.cpp
  USES core setup
  LIBRARIES yaml-cpp::yaml-cpp parakin::muparser)
target_compile_options(parakin_input PRIVATE $<$<CONFIG:Release>:-O1>)  # halves the build time
