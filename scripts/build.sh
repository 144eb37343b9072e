# Sourced by ./run and ./check, which set `root`. Everything here writes to standard error.
# shellcheck shell=bash disable=SC2154

build_dir=$root/build
jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

configure() {
  local generator=() log
  [[ -f $build_dir/CMakeCache.txt ]] || generator=(-G Ninja)
  if ! log=$(cmake -S "$root" -B "$build_dir" "${generator[@]}" "$@" 2>&1); then
    echo "$log" >&2
    have_apt || name_missing_dependencies
    return 2
  fi
}

configured() { [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]; }

# Builds with the given arguments for `cmake --build`, and is silent when there is nothing to do.
build() {
  {
    # Two runs that start together must not write the same object files.
    if command -v flock >/dev/null; then flock 9; fi
    cmake --build "$build_dir" --parallel "$jobs" "$@" </dev/null 2>&1 |
      awk '!/no work to do|Re-checking globbed/ { print; fflush() }' >&2
  } 9>"$build_dir/.lock"
}

venv=$root/build/venv
# shellcheck disable=SC2034
with_python=(-DHALPERN_PYTHON=ON "-DPython_EXECUTABLE=$venv/bin/python")

# The environment in which the Python package is built, tested and linted.
prepare_python() {
  cmp -s "$root/scripts/requirements.txt" "$venv/requirements.txt" && return 0
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile -r "$root/scripts/requirements.txt" >&2
  cp "$root/scripts/requirements.txt" "$venv"
}

# The package is then in $build_dir/python.
build_python() {
  prepare_python
  configure "${with_python[@]}"
  build --target halpern_python
}

# PyTorch is several gigabytes, so it has an environment of its own.
torch_venv=$root/build/torch
prepare_torch() {
  [[ -x $torch_venv/bin/pip ]] || python3 -m venv "$torch_venv"
  "$torch_venv/bin/pip" install --quiet --disable-pip-version-check --no-compile numpy pytest torch >&2
}
