# Each folder of tests/ is one Catch2 executable, compiled as one file. Each tutorial is a test.
# Each tests/programs/test_NAME.py drives the built programs.

set(EVOLUTE_TEST_TAG "" CACHE STRING "Build and run only the Catch2 tests with this tag")
set(EVOLUTE_TEST_FILES "" CACHE STRING "Build only the test files that match this expression")
set(EVOLUTE_OPTIMIZED_TESTS "" CACHE STRING "The test folders to compile with -O1 in any build")
option(EVOLUTE_BUILD_TUTORIALS "Build and run the tutorials with the tests" ON)

find_package(Catch2 REQUIRED)
find_package(TBB QUIET)

set(root ${PROJECT_SOURCE_DIR}/tests)

# A target that uses MPI runs on 2 and on 4 ranks of this machine, over plain TCP on loopback.
function(evolute_add_test target)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  if(NOT evolute::mpi IN_LIST libraries)
    add_test(NAME ${target} COMMAND ${target} ${ARGN})
    return()
  endif()
  set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1
    OMPI_MCA_hwloc_base_binding_policy=none
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo
    OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm=isolated)
  foreach(ranks 2 4)
    add_test(NAME ${target}-${ranks}-ranks
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${target}> ${ARGN})
    set_tests_properties(${target}-${ranks}-ranks PROPERTIES
      ENVIRONMENT "${environment}" RUN_SERIAL ON TIMEOUT 120)
  endforeach()
endfunction()

add_library(evolute_test_main STATIC ${root}/support/main.cpp)
target_compile_features(evolute_test_main PUBLIC cxx_std_20)
target_include_directories(evolute_test_main PUBLIC ${root})
target_link_libraries(evolute_test_main PUBLIC Catch2::Catch2)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  target_compile_options(evolute_test_main PRIVATE -O0)
endif()
if(EVOLUTE_TEST_TAG)
  target_compile_definitions(evolute_test_main INTERFACE EVOLUTE_TEST_TAG="[${EVOLUTE_TEST_TAG}]")
  # Some helpers serve only the test cases that are left out.
  target_compile_options(evolute_test_main INTERFACE
    $<$<CXX_COMPILER_ID:Clang>:-Wno-unneeded-internal-declaration -Wno-unneeded-member-function>)
endif()

# Most tests link the default algorithms, unless too few are built to repay that. Those with flags
# of their own keep the header-only way tested.
set(engines evolute::compiled)
if(EVOLUTE_TEST_TAG OR EVOLUTE_TEST_FILES)
  set(engines evolute::evolute)
endif()
evolute_configure(evolute_compiled)

# The tests share one precompiled header. An executable whose flags differ cannot use it.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(evolute_test_headers OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
evolute_configure(evolute_test_headers)
target_link_libraries(evolute_test_headers PRIVATE evolute_test_main ${engines})
target_precompile_headers(evolute_test_headers PRIVATE ${root}/support/precompiled.hpp)

# Gives the tests of `folder` their own flags, or else the precompiled header.
function(evolute_choose_test_flags target folder)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    return()
  endif()
  if(folder STREQUAL "fast_math")
    target_compile_options(${target} PRIVATE -O1 -ffast-math
      $<$<CXX_COMPILER_ID:Clang>:-Wno-nan-infinity-disabled>)
  elseif(folder MATCHES "^release")
    # It runs each preset for a moment only, and must see no header that it does not include.
    target_compile_options(${target} PRIVATE -O0)
  elseif(folder STREQUAL "generated")
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  elseif(folder IN_LIST EVOLUTE_OPTIMIZED_TESTS)
    target_compile_options(${target} PRIVATE -O1)
  elseif(NOT folder MATCHES "^backends")
    target_precompile_headers(${target} REUSE_FROM evolute_test_headers)
    target_link_libraries(${target} PRIVATE ${engines})
  endif()
endfunction()

file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*.cpp)
list(FILTER folders EXCLUDE REGEX "^(support|fuzz|misuse|consumer|cross)/")
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)

foreach(folder IN LISTS folders)
  file(GLOB sources ${root}/${folder}/*.cpp)
  if(EVOLUTE_TEST_FILES)
    list(FILTER sources INCLUDE REGEX "/tests/(${EVOLUTE_TEST_FILES})\\.cpp$")
  endif()
  set(filter)
  if(EVOLUTE_TEST_TAG)
    set(filter "[${EVOLUTE_TEST_TAG}]")
    foreach(source IN LISTS sources)
      file(STRINGS ${source} tagged REGEX "\\[${EVOLUTE_TEST_TAG}\\]")
      if(NOT tagged)
        list(REMOVE_ITEM sources ${source})
      endif()
    endforeach()
  endif()
  string(REPLACE "/" "-" target test-${folder})
  if(sources)
    evolute_add_executable(${target} tests ${sources})
  endif()
  if(TARGET ${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_definitions(${target} PRIVATE EVOLUTE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${target} PRIVATE evolute_test_main)
    evolute_choose_test_flags(${target} ${folder})
    evolute_add_test(${target} ${filter})
  endif()
endforeach()

if(EVOLUTE_BUILD_TUTORIALS)
  file(GLOB tutorials CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/tutorial/*.cpp)
  foreach(source IN LISTS tutorials)
    evolute_name_from_path(target ${PROJECT_SOURCE_DIR}/examples ${source})
    evolute_add_executable(${target} tutorial ${source})
    if(TARGET ${target})
      target_link_libraries(${target} PRIVATE ${engines})
      evolute_add_test(${target})
    endif()
  endforeach()
endif()

if(EVOLUTE_BUILD_PROGRAMS)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  file(GLOB scripts CONFIGURE_DEPENDS ${root}/programs/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)\\.py$" "program-\\1" name ${script})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${name} PROPERTIES
      ENVIRONMENT EVOLUTE_PROGRAM_DIR=${PROJECT_BINARY_DIR}/bin)
  endforeach()
endif()
