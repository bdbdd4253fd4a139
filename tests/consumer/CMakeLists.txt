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
