# A project that depends on Evolute in the way named by WAY. Built by .ci/consumers.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(WAY STREQUAL "find_package")
  find_package(evolute 1.0 REQUIRED COMPONENTS cbc mpi)
elseif(WAY STREQUAL "add_subdirectory")
  add_subdirectory(${CHECKOUT} evolute)
else()
  include(FetchContent)
  FetchContent_Declare(evolute GIT_REPOSITORY file://${CHECKOUT} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(evolute)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE evolute::evolute)

# The second has other flags than the engines, which give Eigen another alignment.
foreach(target with-engines with-other-flags)
  add_executable(${target} EXCLUDE_FROM_ALL defaults.cpp)
  target_link_libraries(${target} PRIVATE evolute::compiled)
endforeach()
target_compile_options(with-other-flags PRIVATE -march=native)
target_compile_definitions(with-other-flags PRIVATE EIGEN_MAX_ALIGN_BYTES=64)
