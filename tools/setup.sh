# Sourced by the scripts that build Caudal. Messages go to standard error, so that a command's own
# output can be piped.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        [ -d "$root/build" ] || echo "Not a Debian system: install your own packages for: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    if [ "$(id -u)" -ne 0 ]; then
        if ! command -v sudo >/dev/null; then
            echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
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

# Sets up build/, with any further options for CMake.
configure() {
    # shellcheck disable=SC2046
    install_packages $(cat "$root/tools/packages.txt")
    if [ $# -gt 0 ] || [ ! -f "$root/build/build.ninja" ]; then
        echo "Building Caudal; the first time takes a few minutes" >&2
        # shellcheck disable=SC2086
        cmake -S "$root" -B "$root/build" -G Ninja ${CAUDAL_CMAKE_FLAGS:-} "$@" >/dev/null
    fi
}

# Builds the named targets, or all of them, in build/. Says nothing if they are up to date.
build() {
    configure
    local log
    if ! log=$(ninja -C "$root/build" -j "$(nproc)" "$@" 2>&1); then
        echo "$log" >&2
        return 1
    fi
}
