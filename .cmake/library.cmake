include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

evolute_find_eigen()
find_package(Threads REQUIRED)

add_library(evolute INTERFACE)
add_library(evolute::evolute ALIAS evolute)
target_compile_features(evolute INTERFACE cxx_std_20)
target_include_directories(evolute INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(evolute INTERFACE Eigen3::Eigen Threads::Threads)

include(${CMAKE_CURRENT_LIST_DIR}/compiled.cmake)

if(EVOLUTE_WITH_CBC)
  evolute_find_cbc(GLOBAL)
endif()
if(EVOLUTE_WITH_MPI)
  evolute_find_mpi(GLOBAL)
endif()
