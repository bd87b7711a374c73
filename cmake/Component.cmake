# Compiler settings, and the function that declares one folder of src/ as a library.

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -fno-semantic-interposition)
if(PARAKIN_WERROR)
  add_compile_options(-Werror)
endif()
if(PARAKIN_SANITIZE)
  # With its checks inlined, a flattened kernel takes over ten minutes to compile.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-inline)
  add_link_options(-fsanitize=address,undefined)
endif()

if(PARAKIN_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_compile_definitions(HWY_COMPILE_ONLY_STATIC)  # the reader runs no kernel
endif()

# parakin_component(NAME SOURCES file... [USES component...] [LIBRARIES target...])
# LIBRARIES are private, so that third-party headers stay out of ours.
function(parakin_component name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;LIBRARIES" ${ARGN})
  list(TRANSFORM ARG_USES PREPEND parakin_)
  add_library(parakin_${name} STATIC ${ARG_SOURCES})
  target_include_directories(parakin_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                    ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(parakin_${name} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_LIBRARIES})
endfunction()
