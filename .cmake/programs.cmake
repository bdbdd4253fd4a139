# examples/programs/NAME.cpp, with any examples/programs/NAME/*.cpp, is the program evolute-NAME.

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

set(root ${PROJECT_SOURCE_DIR}/examples/programs)

file(GLOB cli_sources CONFIGURE_DEPENDS ${root}/cli/*.cpp)
if(NOT cli_sources)
  return()
endif()
add_library(evolute_cli STATIC ${cli_sources})
evolute_configure(evolute_cli)
evolute_tune(evolute_cli)
# Flags and reports take no time worth saving, and optimising CLI11 and JSON takes much of a first build.
target_compile_options(evolute_cli PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
set_target_properties(evolute_cli PROPERTIES UNITY_BUILD ON)
target_include_directories(evolute_cli PUBLIC ${root})
target_link_libraries(evolute_cli PUBLIC fmt::fmt nlohmann_json::nlohmann_json PRIVATE CLI11::CLI11)

file(GLOB mains CONFIGURE_DEPENDS ${root}/*.cpp)
foreach(main IN LISTS mains)
  evolute_name_from_path(name ${root} ${main})
  file(GLOB parts CONFIGURE_DEPENDS ${root}/${name}/*.cpp ${root}/${name}/*.hpp)
  evolute_add_executable(evolute-${name} bin ${main} ${parts})
  if(TARGET evolute-${name})
    evolute_tune(evolute-${name})
    # The parts of a program instantiate much the same templates, so the tests build them as one.
    set_target_properties(evolute-${name} PROPERTIES
      UNITY_BUILD ${EVOLUTE_BUILD_TESTS} UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(evolute-${name} PRIVATE evolute_cli)
    list(APPEND evolute_programs evolute-${name})
  endif()
endforeach()

# With its short loops unrolled, tsp runs as fast at -O2, which compiles a fifth sooner.
target_compile_options(evolute-tsp PRIVATE
  $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O2 -fpeel-loops>)
