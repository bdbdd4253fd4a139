# Sourced by every stage.
source "$(dirname "${BASH_SOURCE[0]}")/../.cmake/scripts.sh"
cd "$root"

clang_packages=(clang-19 libclang-rt-19-dev)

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

# Prints the C++ files below the given folders.
sources() { find "$@" \( -name '*.hpp' -o -name '*.cpp' \) | sort; }

# Prints the path of a new, empty folder for a stage's files.
scratch() {
  rm -rf "${build_root:?}/$1"
  mkdir -p "$build_root/$1"
  echo "$build_root/$1"
}
