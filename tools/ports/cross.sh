# Sourced by tools/port. Builds the libraries for another system, in the port's build folder.

headers_only=(doctest-dev libcli11-dev libeigen3-dev libfast-float-dev libtomlplusplus-dev
    libxxhash-dev nlohmann-json3-dev)

# Runs apt-get in the current folder, for "deb" or "deb-src" packages from the system's mirrors. It
# keeps lists of its own, so it needs no privileges, and leaves the system's as they are.
own_apt() {
    local own=(-o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
        -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" -o "APT::Sandbox::User=$(id -un)")
    mkdir -p lists/partial
    apt-get indextargets --no-release-info --format "$1"' $(REPO_URI) $(RELEASE) main' \
        'Created-By: Packages' | grep -E "/debian(-security)?/? " | sort -u >sources.list
    apt-get "${own[@]}" "${apt_options[@]}" update -qq
    apt-get "${own[@]}" "${apt_options[@]}" -qq "${@:2}"
}
apt_options=()

# Debian's C library for cross builds lacks the tables of code pages, which a real arm64 has.
fetch_code_pages() {
    local apt_options=(-o APT::Architecture=arm64 -o APT::Architectures=arm64)
    mkdir -p "$libraries/libc"
    cd "$libraries/libc"
    own_apt deb download libc6:arm64
    dpkg-deb --extract libc6_*.deb .
}

# Takes a name, a folder with a CMake project, and options for it.
build_library() {
    cmake -S "$2" -B "built/$1" -G Ninja --toolchain "$toolchain" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_INSTALL_PREFIX="$libraries/usr" -DCMAKE_INSTALL_LIBDIR=lib \
        -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "${@:3}"
    ninja -C "built/$1" -j "$(cores)" install
}

build_libraries() {
    mkdir -p "$libraries/sources" "$libraries/licences"
    cd "$libraries/sources"
    # Headers are the same on every system.
    dpkg-query --listfiles "${headers_only[@]}" |
        grep -E '^/usr/(include/.*|(lib|share)/.*\.cmake)$' |
        tar --create --no-recursion --files-from - | tar --extract --directory "$libraries"
    sed -i "s|\"/usr\"|\"$libraries/usr\"|" "$libraries"/usr/lib/cmake/*/*[tT]argets.cmake
    for package in "${headers_only[@]:1}"; do
        cp "/usr/share/doc/$package/copyright" "$libraries/licences/$package.txt"
    done

    local compiled=(fmtlib highway pugixml suitesparse sundials) package
    case $port in # The compiler's own libraries are inside the program too.
    windows) cat /usr/share/doc/{gcc-mingw-w64-base,mingw-w64-common}/copyright ;;
    web) cat "$EMSCRIPTEN"/{,system/lib/libcxx/}LICENSE* "$EMSCRIPTEN/system/lib/libc/musl/COPYRIGHT" ;;
    esac >"$libraries/licences/compiler.txt"
    own_apt deb-src source "${compiled[@]}"
    for package in "${compiled[@]}"; do
        cp "$package"-*/debian/copyright "$libraries/licences/$package.txt"
    done
    build_library fmt fmtlib-*/ -DFMT_TEST=OFF -DFMT_DOC=OFF
    build_library highway highway-*/ -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF
    build_library pugixml pugixml-*/
    build_library amd "$root/cmake/ports/amd" -DSUITESPARSE="$(echo "$PWD"/suitesparse-*/)"
    build_library sundials sundials-*/ -DBUILD_STATIC_LIBS=ON -DBUILD_{ARKODE,CVODES,IDA,IDAS}=OFF \
        -DEXAMPLES_{ENABLE_C,ENABLE_CXX,INSTALL}=OFF
    cd "$root"
    rm -r "$libraries/sources"
}

# Takes the Debian packages of the compiler and the emulator, and sets `options` for CMake.
prepare_cross_build() {
    if ! has apt-get; then
        echo "This build needs Debian 12, whose source packages it uses" >&2
        return 1
    fi
    install_packages ccache cmake dpkg-dev ninja-build "${headers_only[@]}" "$@"
    toolchain=$root/cmake/ports/$port.cmake
    libraries=$folder/libraries
    if [ "$(cat "$libraries/complete" 2>/dev/null)" != "${headers_only[*]}" ]; then
        echo "Building the libraries for $port" >&2
        rm -rf "$libraries"
        quietly build_libraries
        echo "${headers_only[*]}" >"$libraries/complete"
    fi
    options=(--toolchain "$toolchain" -DCMAKE_FIND_ROOT_PATH="$libraries"
        -DCMAKE_PREFIX_PATH=/usr -DCAUDAL_LICENCES="$libraries/licences")
}
