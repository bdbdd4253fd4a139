# Shared by the source tree and the installed package, so that both find the same things.

# No version goes to find_package: Eigen 5 would reject a request for 3.4.
macro(evolute_find_eigen)
  if(NOT TARGET Eigen3::Eigen)
    find_package(Eigen3 REQUIRED NO_MODULE)
    if(Eigen3_VERSION VERSION_LESS 3.4)
      message(FATAL_ERROR "Evolute needs Eigen 3.4 or later; found ${Eigen3_VERSION}")
    endif()
  endif()
endmacro()

function(evolute_define_backend name dependency)
  add_library(evolute::${name} INTERFACE IMPORTED ${ARGN})
  target_link_libraries(evolute::${name} INTERFACE evolute::evolute ${dependency})
endfunction()

# Each defines its target if the back end is installed. Pass GLOBAL to show it to parent projects.
macro(evolute_find_cbc)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND AND NOT TARGET evolute::cbc)
    pkg_check_modules(evolute_cbc QUIET IMPORTED_TARGET ${ARGN} cbc)
    if(evolute_cbc_FOUND)
      evolute_define_backend(cbc PkgConfig::evolute_cbc ${ARGN})
    endif()
  endif()
endmacro()

macro(evolute_find_mpi)
  if(NOT DEFINED MPI_CXX_SKIP_MPICXX)
    set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Leave out MPI's deprecated C++ bindings")
  endif()
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND AND NOT TARGET evolute::mpi)
    evolute_define_backend(mpi MPI::MPI_CXX ${ARGN})
  endif()
endmacro()
