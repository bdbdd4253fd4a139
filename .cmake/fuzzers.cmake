# Each tests/fuzz/NAME.cpp is the libFuzzer target fuzz-NAME.

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "EVOLUTE_BUILD_FUZZERS needs clang; found ${CMAKE_CXX_COMPILER_ID}")
endif()

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/fuzz/*.cpp)
foreach(source IN LISTS sources)
  evolute_name_from_path(target ${PROJECT_SOURCE_DIR}/tests ${source})
  evolute_add_executable(${target} fuzz ${source})
  if(TARGET ${target})
    target_compile_options(${target} PRIVATE -O1 -gline-tables-only ${sanitizers})
    target_link_options(${target} PRIVATE ${sanitizers})
  endif()
endforeach()
