include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/evolute)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/evolute TYPE INCLUDE)
install(TARGETS evolute EXPORT evolute-targets)
install(EXPORT evolute-targets NAMESPACE evolute:: DESTINATION ${package_dir})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/evolute-config-version.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/evolute-config.cmake
              ${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake
              ${PROJECT_BINARY_DIR}/evolute-config-version.cmake
        DESTINATION ${package_dir})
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
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libeigen3-dev)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_SOURCE_IGNORE_FILES /\\.git/ /build/)
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
