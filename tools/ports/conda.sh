# Sourced by tools/run and tools/port. Takes a compiler and the libraries from conda-forge.

conda_libraries=$(grep -v '^#' "$root/tools/ports/conda.txt" | xargs)

# Makes an environment in a folder, with the named packages.
conda_packages() {
    local folder=$1 wanted=${*:2} program
    [ "$(cat "$folder/wanted" 2>/dev/null)" != "$wanted" ] || return 0
    if ! program=$(command -v micromamba || command -v mamba || command -v conda); then
        echo "This build needs micromamba, mamba or conda: see https://conda-forge.org/download/" >&2
        return 1
    fi
    echo "Installing from conda-forge into $folder" >&2
    rm -rf "$folder"
    # shellcheck disable=SC2086
    quietly "$program" create --yes --prefix "$folder" --override-channels -c conda-forge $wanted
    echo "$wanted" >"$folder/wanted"
}
