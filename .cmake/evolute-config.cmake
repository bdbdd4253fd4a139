# find_package(evolute [COMPONENTS cbc mpi]) defines evolute::evolute, evolute::compiled and one
# target a component.

include(CMakeFindDependencyMacro)
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

evolute_find_eigen()
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/evolute-targets.cmake)
if(CMAKE_CXX_COMPILER_LOADED AND CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
  include(${CMAKE_CURRENT_LIST_DIR}/compiled.cmake)
endif()

foreach(evolute_component IN LISTS evolute_FIND_COMPONENTS)
  if(COMMAND evolute_find_${evolute_component})
    cmake_language(CALL evolute_find_${evolute_component})
  endif()
  if(TARGET evolute::${evolute_component})
    set(evolute_${evolute_component}_FOUND TRUE)
  elseif(evolute_FIND_REQUIRED_${evolute_component})
    set(evolute_FOUND FALSE)
    set(evolute_NOT_FOUND_MESSAGE
        "component '${evolute_component}' is not available: 'cbc' needs Cbc, 'mpi' needs MPI")
  endif()
endforeach()
