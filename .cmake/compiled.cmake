# evolute::compiled is evolute::evolute with the default algorithms built once. The project that
# links it builds it, with its own compiler and flags, so a package holds no binary.

if(CMAKE_SCRIPT_MODE_FILE)
  # Copies the build kind from the probe's object file into a header.
  file(STRINGS "${PROBE}" line REGEX "evolute build kind [0-9]+!")
  if(NOT line MATCHES "evolute build kind 0*([0-9]+)!")
    message(FATAL_ERROR "evolute::compiled: ${PROBE} states no build kind; link evolute::evolute")
  endif()
  file(WRITE "${HEADER}" "#define EVOLUTE_DETAIL_LINKED_KIND ${CMAKE_MATCH_1}ULL\n")
  return()
endif()

cmake_policy(VERSION 3.21)

function(evolute_add_compiled)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/evolute-compiled)

  # A source file whose flags give Eigen another alignment must not call the engines, and compiles
  # its own. It learns what theirs are from a probe that is built as they are.
  file(CONFIGURE OUTPUT ${folder}/probe.cpp @ONLY CONTENT [[
#include <evolute/algorithms/detail/eigen_build_kind.hpp>

extern const std::array<char, 64> evolute_build_kind;
constexpr std::array<char, 64> evolute_build_kind = [] {
  std::array<char, 64> text{"evolute build kind 00000000000000000000!"};
  std::size_t place = 38;
  for (auto rest = evolute::detail::eigen_build_kind; rest > 0; rest /= 10)
    text[place--] = static_cast<char>('0' + rest % 10);
  return text;
}();
]])
  add_library(evolute_probe OBJECT EXCLUDE_FROM_ALL ${folder}/probe.cpp)
  add_library(evolute_compiled STATIC EXCLUDE_FROM_ALL)
  # Neither takes the libraries or the generated sources that the project gives to all its targets.
  set_target_properties(evolute_probe evolute_compiled PROPERTIES LINK_LIBRARIES ""
    INTERFACE_LINK_LIBRARIES "" AUTOMOC OFF AUTOUIC OFF AUTORCC OFF UNITY_BUILD OFF)
  target_link_libraries(evolute_probe PRIVATE evolute::evolute)
  target_compile_definitions(evolute_probe PRIVATE
    $<TARGET_PROPERTY:evolute_compiled,COMPILE_DEFINITIONS>)
  target_compile_options(evolute_probe PRIVATE $<TARGET_PROPERTY:evolute_compiled,COMPILE_OPTIONS>
    $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-fno-lto>
    $<$<CXX_COMPILER_ID:Clang,AppleClang>:-fno-whole-program-vtables>)
  set_target_properties(evolute_probe PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
  set(header ${folder}/include-$<CONFIG>/evolute_compiled_kind.hpp)
  add_custom_command(OUTPUT ${header} DEPENDS evolute_probe $<TARGET_OBJECTS:evolute_probe>
    COMMAND ${CMAKE_COMMAND} -DPROBE=$<TARGET_OBJECTS:evolute_probe> -DHEADER=${header}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE} VERBATIM)
  add_custom_target(evolute_compiled_kind DEPENDS ${header})

  # Each part is a file of its own, so that a program which uses no box links none of Eigen's code.
  set(parts BOX DISCRETE FRONT)
  set(algorithms portfolio memetic_annealing pareto_search)
  foreach(part algorithm IN ZIP_LISTS parts algorithms)
    file(CONFIGURE OUTPUT ${folder}/${algorithm}.cpp @ONLY CONTENT [[
#include <evolute/algorithms/@algorithm@.hpp>

namespace evolute::detail {
EVOLUTE_DETAIL_@part@_ENGINES(EVOLUTE_DETAIL_DEFINE_ENGINE)
}
]])
    target_sources(evolute_compiled PRIVATE ${folder}/${algorithm}.cpp)
  endforeach()
  target_link_libraries(evolute_compiled PUBLIC evolute::evolute)
  target_compile_definitions(evolute_compiled INTERFACE EVOLUTE_COMPILED)
  target_include_directories(evolute_compiled INTERFACE ${folder}/include-$<CONFIG>)
  set_target_properties(evolute_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
  add_dependencies(evolute_compiled evolute_compiled_kind)
  add_library(evolute::compiled ALIAS evolute_compiled)
endfunction()

if(NOT TARGET evolute::compiled)
  evolute_add_compiled()
endif()
