# Sourced by every stage.
source "$(dirname "${BASH_SOURCE[0]}")/../.cmake/scripts.sh"
cd "$root"

clang_packages=(clang-19 libclang-rt-19-dev lld-19)
libcxx_packages=(libc++-19-dev libc++abi-19-dev locales)
aarch64_packages=(g++-aarch64-linux-gnu qemu-user)
mingw_packages=(g++-mingw-w64-x86-64-posix)
wine_packages=(wine64)
packaging_packages=(git dpkg-dev file)
mingw=x86_64-w64-mingw32-g++-posix

if [[ -z ${EVOLUTE_DATA_DIR:-} && -d $root/../shared/data ]]; then
  EVOLUTE_DATA_DIR=$(cd "$root/../shared/data" && pwd)
  export EVOLUTE_DATA_DIR
fi

warnings=(-Wall -Wextra -Wpedantic -Wshadow -Werror)

# Sets `flags` to what any source file of the project needs, optional back ends included.
set_compile_flags() {
  need "${test_packages[@]}" "${bench_packages[@]}"
  flags=(-std=c++20 "-I$root/include" "-I$root/tests" "-I$root/bench" "-I$root/examples/programs"
         -DOMPI_SKIP_MPICXX "-DEVOLUTE_SOURCE_DIR=\"$root\"")
  local flag
  for flag in $(pkg-config --cflags-only-I eigen3 cbc ompi-c); do flags+=(-isystem "${flag#-I}"); done
}

# test_with_clang NAME FLAGS [CMAKE_OPTION...]: builds the Catch2 tests in a tree of their own and
# runs them. They are not optimised, since most take longer to build than to run.
test_with_clang() {
  local tree=$build_root/$1 options=$2
  shift 2
  need "${test_packages[@]}" "${clang_packages[@]}"
  configure "$tree" -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_BUILD_TYPE=Checked \
    -DCMAKE_CXX_FLAGS_CHECKED="-O0 $options" -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld-19 \
    -DEVOLUTE_BUILD_TESTS=ON -DEVOLUTE_BUILD_TUTORIALS=OFF -DEVOLUTE_BUILD_PROGRAMS=OFF \
    -DEVOLUTE_WITH_MPI=OFF -DEVOLUTE_WERROR=ON "$@"
  build "$tree"
  run_tests "$tree" --timeout 1500
}

# Prints the C++ files below the given folders.
sources() { find "$@" \( -name '*.hpp' -o -name '*.cpp' \) | sort; }

# Prints the path of a new, empty folder for a stage's files.
scratch() {
  rm -rf "${build_root:?}/$1"
  mkdir -p "$build_root/$1"
  echo "$build_root/$1"
}
