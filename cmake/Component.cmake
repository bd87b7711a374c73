# Compiler settings, and the function that declares one folder of src/ as a library.

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)  # Make then compiles the components side by side
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)  # one unit for each component
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -fno-semantic-interposition)
# GCC then takes 400 MB before it collects its garbage, and compiles a large unit a tenth faster.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=400000>)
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

# On x86 the kernels are compiled for AVX-512, for AVX2 and for any processor.
add_compile_definitions("HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4)")

# parakin_component(NAME [USES component...] [LIBRARIES target...] [EXCEPT regex])
# It has every source below the folder. LIBRARIES are private, so that third-party headers stay out
# of ours.
function(parakin_component name)
  cmake_parse_arguments(ARG "" "EXCEPT" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(ARG_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "/(${ARG_EXCEPT})\\.cpp$")
  endif()
  # Highway includes a kernel's source once for each instruction set, so a kernel compiles alone.
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_kernel REGEX "define HWY_TARGET_INCLUDE")
    if(is_kernel)
      set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()
  list(TRANSFORM ARG_USES PREPEND parakin_)
  add_library(parakin_${name} STATIC ${sources})
  target_include_directories(parakin_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include
                                                    ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(parakin_${name} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_LIBRARIES})
endfunction()
