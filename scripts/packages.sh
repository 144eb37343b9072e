# Sourced by ./run and ./check: what each job needs from Debian, and how to get it.
# shellcheck shell=bash disable=SC2034

build_packages=(g++ cmake ninja-build pkg-config libeigen3-dev libgmp-dev libmpfr-dev libmpfi-dev libhwy-dev
  librandom123-dev libcli11-dev libfmt-dev nlohmann-json3-dev libtomlplusplus-dev libfast-float-dev zlib1g-dev
  libbz2-dev liblzma-dev libboost-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)
python_packages=(python3 python3-dev python3-venv)
test_packages=(catch2 librapidcheck-dev chromium git dpkg-dev file glpk-utils texlive-latex-base "${python_packages[@]}" "${mpi_packages[@]}")
proof_packages=(coq libcoq-stdlib make)
lint_packages=(clang-format-19 clang-tidy-19)

have_apt() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

# Installs those of the given packages that are missing. Without apt it leaves them to the user: CMake then names
# the first library that it cannot find.
install_packages() {
  have_apt || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "halpern: sudo is absent; as root, run: apt-get install ${missing[*]}" >&2
      return 2
    fi
    as_root=(sudo)
  fi
  echo "halpern: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || echo "halpern: going on with the package lists at hand" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    </dev/null >&2
}

# Off Debian: names the tools and headers of the build that this machine lacks.
name_missing_dependencies() {
  local tool entry missing=()
  for tool in "${CXX:-c++}" cmake ninja pkg-config; do
    command -v "$tool" >/dev/null || missing+=("$tool")
  done
  if command -v "${CXX:-c++}" >/dev/null; then
    for entry in Eigen:eigen3/Eigen/Core GMP:gmpxx.h MPFR:mpfr.h MPFI:mpfi.h Highway:hwy/highway.h \
      Random123:Random123/philox.h CLI11:CLI/CLI.hpp fmt:fmt/core.h nlohmann-json:nlohmann/json.hpp \
      toml++:toml++/toml.h fast_float:fast_float/fast_float.h zlib:zlib.h bzip2:bzlib.h liblzma:lzma.h \
      Boost:boost/range/adaptor/reversed.hpp; do
      printf '#if !__has_include(<%s>)\n#error\n#endif\n' "${entry#*:}" |
        "${CXX:-c++}" -x c++ -E - >/dev/null 2>&1 || missing+=("${entry%%:*}")
    done
  fi
  ((${#missing[@]} == 0)) || echo "halpern: please install: ${missing[*]}" >&2
}
