# Each bench/PATH.cpp is a program with its own main. Where pagmo is installed, those that include
# it are linked to it and see EVOLUTE_HAVE_PAGMO.

find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB QUIET)
# pagmo's own CMake package stops the configuration if any of its optional parts is absent.
find_library(EVOLUTE_PAGMO_LIBRARY pagmo)
find_library(EVOLUTE_BOOST_SERIALIZATION_LIBRARY boost_serialization)

set(root ${PROJECT_SOURCE_DIR}/bench)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/*.cpp)
foreach(source IN LISTS sources)
  evolute_name_from_path(target ${PROJECT_SOURCE_DIR} ${source})
  evolute_add_executable(${target} bench ${source})
  if(NOT TARGET ${target})
    continue()
  endif()
  evolute_tune(${target})
  target_include_directories(${target} PRIVATE ${root} ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${target} PRIVATE benchmark::benchmark fmt::fmt)
  file(STRINGS ${source} uses_pagmo REGEX "EVOLUTE_HAVE_PAGMO")
  if(uses_pagmo AND EVOLUTE_PAGMO_LIBRARY AND EVOLUTE_BOOST_SERIALIZATION_LIBRARY)
    target_compile_definitions(${target} PRIVATE EVOLUTE_HAVE_PAGMO)
    target_link_libraries(${target} PRIVATE
      ${EVOLUTE_PAGMO_LIBRARY} ${EVOLUTE_BOOST_SERIALIZATION_LIBRARY})
  endif()
endforeach()
