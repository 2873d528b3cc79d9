# Sourced by tools/port. Takes Emscripten from conda-forge, and builds and tests the page.

conda_packages "$folder/compiler" emscripten=4.0.9
export EMSCRIPTEN=$folder/compiler/lib/emscripten-4.0.9
export PATH=$PATH:$folder/compiler/bin # For its Node, if the system has none.

build_page() {
    quietly ninja -C "$folder" -j "$(cores)" caudal engine
    node_packages
    tail -n +1 "$folder"/libraries/licences/* | sed "s|$folder/libraries/licences/||" \
        >"$folder/notices.txt"
    quietly node tools/web/bundle.mjs "$folder" "$folder/caudal.html"
    echo "Open this file in a browser: $folder/caudal.html"
}

test_page() {
    install_packages chromium fonts-dejavu-core
    build caudal # The page's studies are compared with the program's.
    npm run --prefix tools/web --silent test
}
