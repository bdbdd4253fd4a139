include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/evolute)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/evolute TYPE INCLUDE)
install(TARGETS evolute EXPORT evolute-targets)
install(EXPORT evolute-targets NAMESPACE evolute:: DESTINATION ${package_dir})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/evolute-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/evolute-config.cmake
              ${CMAKE_CURRENT_LIST_DIR}/compiled.cmake
              ${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake
              ${PROJECT_BINARY_DIR}/evolute-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH includes_from_pkgconfig
  ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/evolute.pc.in evolute.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/evolute.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
if(evolute_programs)
  install(TARGETS ${evolute_programs})
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_CONTACT "The Evolute authors")
  set(CPACK_PACKAGE_VENDOR "The Evolute authors")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  string(CONCAT CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Evolute solves continuous, discrete and multi-objective optimisation problems\n"
    "with evolutionary algorithms, swarms, ant colonies and local searches.")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4)")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "coinor-libcbc-dev, libopenmpi-dev")
  if(evolute_programs)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  else()
    set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE all)
  endif()
  set(CPACK_SOURCE_IGNORE_FILES /\\.git/ /build/)
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
