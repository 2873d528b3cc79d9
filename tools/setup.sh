# Sourced by the scripts that build Caudal. Messages go to standard error, so that a command's own
# output can be piped.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

has() { command -v "$1" >/dev/null; }

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# Runs a command, and shows what it printed only if it fails.
quietly() {
    local log status
    log=$(mktemp)
    set +e
    (set -e; "$@") >"$log" 2>&1
    status=$?
    set -e
    [ $status -eq 0 ] || cat "$log" >&2
    rm "$log"
    return $status
}

source "$root/tools/ports/conda.sh"

# Installs those of the named Debian packages that are missing. On another system they are taken to
# be there, and CMake names any that is not.
install_packages() {
    has apt-get || return 0
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    local advice="Ask an administrator to run: apt-get install ${missing[*]}"
    if [ "$(id -u)" -ne 0 ]; then
        echo "Caudal needs ${missing[*]}" >&2
        if ! sudo -n true 2>/dev/null && ! { [ -t 0 ] && sudo true 2>/dev/null; }; then
            echo "$advice" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 &&
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs a requirements file into build/venv, unless it is there already, and sets `python`.
python_packages() {
    python=$root/build/venv/bin/python
    local installed=$root/build/venv/${1//\//-}
    if ! cmp -s "$root/$1" "$installed"; then
        install_packages python3-dev python3-venv
        [ -x "$python" ] || PATH=/usr/bin:$PATH python3 -m venv "$root/build/venv"
        "$python" -m pip install --quiet -r "$root/$1" >&2
        cp "$root/$1" "$installed"
    fi
}

# Installs the packages of tools/web, which lint and test all the scripts, unless they are there.
node_packages() {
    local web=$root/tools/web
    has npm || install_packages npm
    if ! cmp -s "$web/package-lock.json" "$web/node_modules/installed.json"; then
        quietly npm ci --prefix "$web" --no-audit --no-fund
        cp "$web/package-lock.json" "$web/node_modules/installed.json"
    fi
}

# Takes the libraries from apt if it may, or else from conda-forge, which needs no privileges. With
# neither, the user has to install them, and CMake names any that is missing.
provide_libraries() {
    local from_conda=$root/build/libraries
    if [ ! -d "$from_conda" ]; then
        # shellcheck disable=SC2046
        if has apt-get && install_packages $(cat "$root/tools/packages.txt"); then
            return
        elif ! has apt-get && [ -f "$root/build/build.ninja" ]; then
            return
        elif ! has micromamba && ! has mamba && ! has conda; then
            if has apt-get; then
                echo "Or put micromamba on the PATH, and this script needs no administrator." >&2
            elif has cmake && has ninja && has "${CXX:-c++}"; then
                return
            else
                echo "Put micromamba on the PATH, or install your system's packages for:" \
                    "$conda_libraries" >&2
            fi
            return 1
        fi
    fi
    conda_packages "$from_conda" "$conda_libraries"
    export PATH=$from_conda/bin:$PATH CMAKE_PREFIX_PATH=$from_conda CXX=g++
}

# Sets up build/, with any further options for CMake.
configure() {
    provide_libraries
    if [ $# -gt 0 ] || [ ! -f "$root/build/build.ninja" ]; then
        echo "Building Caudal; the first time takes a few minutes" >&2
        # shellcheck disable=SC2086
        cmake -S "$root" -B "$root/build" -G Ninja ${CAUDAL_CMAKE_FLAGS:-} "$@" >/dev/null
    fi
}

# Builds the named targets, or all of them, in build/. Says nothing if they are up to date.
build() {
    configure
    quietly ninja -C "$root/build" -j "$(cores)" "$@"
}
