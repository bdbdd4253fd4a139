# Sourced by examples/run, tests/run, bench/run and the CI stages. Writes to standard error only.
#
# EVOLUTE_BUILD_DIR   where the build trees go (default: build/ in the checkout)
# EVOLUTE_JOBS        parallel jobs (default: all cores)
# EVOLUTE_NO_INSTALL  if set, missing packages are named and not installed

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_root=${EVOLUTE_BUILD_DIR:-$root/build}
jobs=${EVOLUTE_JOBS:-$(getconf _NPROCESSORS_ONLN)}

library_packages=(g++ cmake ninja-build pkg-config libeigen3-dev)
program_packages=("${library_packages[@]}" libcli11-dev nlohmann-json3-dev libfmt-dev)
cbc_packages=(coinor-libcbc-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)
test_packages=("${program_packages[@]}" "${cbc_packages[@]}" "${mpi_packages[@]}"
               catch2 libtbb-dev python3)
bench_packages=("${program_packages[@]}" libbenchmark-dev)

fail() {
  echo "$0: $*" >&2
  exit 2
}

# Installs the Debian packages that are missing. On other systems CMake names what it lacks.
need() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  local advice="install the missing packages with: sudo apt-get install ${missing[*]}"
  [[ -z ${EVOLUTE_NO_INSTALL:-} ]] || fail "$advice"
  if ((EUID != 0)); then
    command -v sudo >/dev/null && { [[ -t 0 ]] || sudo -n true 2>/dev/null; } || fail "$advice"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
             -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 || echo "apt-get update failed; trying the lists at hand" >&2
  "${apt[@]}" install -y --no-install-recommends "$@" >&2 </dev/null || fail "$advice"
}

# Installs the optional libraries that the given files or folders include.
need_for_sources() {
  if grep -rqs 'backends/cbc' "$@"; then need "${cbc_packages[@]}"; fi
  if grep -rqs 'backends/mpi' "$@"; then need "${mpi_packages[@]}"; fi
  if grep -rqsE '<(oneapi/)?tbb' "$@"; then need libtbb-dev; fi
  if grep -rqs 'EVOLUTE_HAVE_NLOPT' "$@"; then need libnlopt-cxx-dev; fi
  if grep -rqs 'EVOLUTE_HAVE_PAGMO' "$@"; then need libpagmo-dev libboost-serialization-dev; fi
}

# Runs a command with the lock on a build tree, so that two scripts can start at once.
locked() {
  local tree=$1
  shift
  mkdir -p "$tree"
  if command -v flock >/dev/null; then flock "$tree/.lock" "$@"; else "$@"; fi
}

# configure TREE [CMAKE_OPTION...]
configure() {
  local tree=$1 generator=()
  shift
  if [[ ! -f $tree/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  locked "$tree" cmake -S "$root" -B "$tree" ${generator[@]+"${generator[@]}"} \
    --log-level=NOTICE "$@" | { grep -v '^-- ' || true; } >&2
}

# build TREE [TARGET...]
build() {
  local tree=$1
  shift
  locked "$tree" cmake --build "$tree" -j "$jobs" ${1:+--target "$@"} |
    { grep --line-buffered -vE '^ninja: no work|Re-checking globbed' || true; } >&2
}

# The tree that examples/run and bench/run share: optimised for this processor.
release_tree=$build_root/release
configure_release() {
  configure "$release_tree" -DCMAKE_BUILD_TYPE=Release -DEVOLUTE_NATIVE=ON "$@"
}

# The tree of tests/run: without NDEBUG, so that Eigen checks its sizes and indices. With g++, -Og
# compiles as soon as -O0, and its code runs several times as fast.
tests_tree=$build_root/tests
configure_tests() {
  configure "$tests_tree" -DEVOLUTE_BUILD_TESTS=ON -DCMAKE_BUILD_TYPE=Checked \
    -DCMAKE_CXX_FLAGS_CHECKED=-Og -DEVOLUTE_WERROR="${CI:-OFF}"
}

# run_tests TREE [CTEST_OPTION...]: runs ctest, then lists what was skipped for lack of data.
run_tests() {
  local tree=$1
  shift
  ctest --test-dir "$tree" -j "$jobs" --output-on-failure --no-tests=error --timeout 600 "$@"
  grep -h '^SKIPPED' "$tree/Testing/Temporary/LastTest.log" | sort -u || true
}
