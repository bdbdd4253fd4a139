# What Evolute's own tests, programs and benchmarks have in common.

set(CMAKE_CXX_EXTENSIONS OFF)

function(evolute_configure target)
  target_link_libraries(${target} PRIVATE evolute::evolute)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${EVOLUTE_WERROR}>:-Werror>)
    # This shows that the templates are clean as instantiated. .ci/tidy does so for clang, whose
    # -Wconversion also objects to each signed index in the tests.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wconversion>)
    # g++ spends a tenth of its time on these files collecting garbage, unless it may use 1 GB.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  endif()
endfunction()

function(evolute_tune target)
  if(EVOLUTE_NATIVE)
    target_compile_options(${target} PRIVATE -march=native)
    # GCC 12 warns about its own AVX-512 intrinsics (GCC bug 105593).
    target_compile_options(${target} PRIVATE
      $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
  endif()
endfunction()

# Sets `out` to the optional libraries whose headers `source` includes.
function(evolute_optional_libraries out source)
  file(STRINGS ${source} includes REGEX "^#include")
  set(libraries)
  if(includes MATCHES "backends/cbc")
    list(APPEND libraries evolute::cbc)
  endif()
  if(includes MATCHES "backends/mpi|<mpi\\.h>")
    list(APPEND libraries evolute::mpi)
  endif()
  if(includes MATCHES "<(oneapi/)?tbb")
    list(APPEND libraries TBB::tbb)
  endif()
  set(${out} ${libraries} PARENT_SCOPE)
endfunction()

# Adds an executable in the folder `directory` of the build tree, linked to the optional libraries
# that its sources include. If one is not installed, the executable is left out with a message.
function(evolute_add_executable target directory)
  set(libraries)
  foreach(source IN LISTS ARGN)
    evolute_optional_libraries(needed ${source})
    list(APPEND libraries ${needed})
  endforeach()
  foreach(library IN LISTS libraries)
    if(NOT TARGET ${library})
      message(NOTICE "Evolute: leaving out ${target}, which needs ${library}")
      return()
    endif()
  endforeach()
  add_executable(${target} ${ARGN})
  evolute_configure(${target})
  target_link_libraries(${target} PRIVATE ${libraries})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${directory})
endfunction()

# Sets `out` to the path of `file` below `root`, without extension and with dashes for slashes.
function(evolute_name_from_path out root file)
  file(RELATIVE_PATH name ${root} ${file})
  string(REGEX REPLACE "\\.[a-z]+$" "" name ${name})
  string(REPLACE "/" "-" name ${name})
  set(${out} ${name} PARENT_SCOPE)
endfunction()
