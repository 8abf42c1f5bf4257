#!/usr/bin/env bash
# Sets up, builds and runs ppn. See ./run_all.sh --help.
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "$(readlink -f -- "${BASH_SOURCE[0]}")")" && pwd)
build=${PPN_BUILD_DIR:-$root/build}

build_packages=(gcc libc6-dev make cmake pkg-config libopenblas-openmp-dev liblapacke-dev
    libsuitesparse-dev libyaml-dev libmuparser-dev libjansson-dev nettle-dev libpng-dev
    libexpat1-dev zlib1g-dev libicu-dev gnuplot-nox fonts-dejavu-core)
test_packages=(libcmocka-dev python3 python3-meshio gmsh locales curl dpkg-dev file)
data_packages=(curl ca-certificates)

# SHA-256, then repository/commit/path on GitHub.
meshes=(
    "4b77cb029f26564d7aa60fa9cd31cdbfb9c980a14266e5cd2d826b378e92b509 InteractiveComputerGraphics/PositionBasedDynamics/d0894bdb0190c5f273c0500ecad0e8c2bf21fc5f/data/models/armadillo_4k.node"
    "abd13ccc9df8e33a669afae013631907d7f3e3be2ee30aa0f3a427a28a6ad3f3 InteractiveComputerGraphics/PositionBasedDynamics/d0894bdb0190c5f273c0500ecad0e8c2bf21fc5f/data/models/armadillo_4k.ele"
    "03beaf3d4c9692a10664a3a90f1baa8c10d43d7ba47126437d420b68a36e6bce ipc-sim/IPC/573d2c7e04104d3f9baf526bdaee7745891a571a/input/tetMeshes/Armadillo13K.msh"
)

usage() {
    cat <<'TEXT'
Usage: ./run_all.sh [EXPERIMENT]... [OPTION]...   build, then write every table, figure and the report
       ./run_all.sh test [CTEST OPTION]...        build, then run the tests and 'ppn check'
       ./run_all.sh build                         build only; the program is build/ppn
       ./run_all.sh data                          download the armadillo meshes

Each first installs the Debian or Ubuntu packages that it lacks, or prints the command for that.
In a conda environment with a compiler, they take everything from there (docs/installing.md).
The options are those of 'build/ppn reproduce --help', such as --scale medium or --jobs 4.

Environment:
  PPN_DATA           a folder that already holds the armadillo meshes
  PPN_DATA_SOURCE    a mirror of https://raw.githubusercontent.com to download them from
  PPN_BUILD_DIR      where to build, instead of build/
  PPN_CMAKE_OPTIONS  more options for CMake, such as -DCMAKE_C_COMPILER=clang
TEXT
}

say() {
    printf '%s\n' "$*" >&2
}

fail() {
    say "run_all.sh: $*"
    exit 2
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

apt_get() {
    local as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@" >&2
}

can_install() {
    command -v apt-get >/dev/null || return 1
    ((EUID == 0)) || sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }
}

# Goes on if it cannot install: the libraries may come from elsewhere, as modules on a cluster do.
install_packages() {
    local package missing=()
    # With a conda environment's compiler, CMake takes the libraries from there too.
    [[ -z ${CONDA_PREFIX:-} || $(command -v "${CC:-cc}") != "$CONDA_PREFIX"/bin/* ]] || return 0
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    say "Missing packages: ${missing[*]}"
    if can_install; then
        apt_get update || true
        apt_get install -y --no-install-recommends "${missing[@]}" && return 0
    fi
    advice="On Debian or Ubuntu, install them with:
  sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}"
    say "Cannot install them here. $advice"
}

build_project() {
    local with_tests=$1 cache=$build/CMakeCache.txt options
    read -ra options <<<"${PPN_CMAKE_OPTIONS:-}"
    # CMake refuses a cache that was made before the checkout moved.
    if [[ -f $cache ]] && ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$cache"; then
        rm -- "$cache"
    fi
    cmake -S "$root" -B "$build" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF \
        -DPPN_TESTS="$with_tests" "${options[@]}" >&2 ||
        fail "CMake could not set up the build.${advice:+ Packages are missing. $advice}"
    cmake --build "$build" --parallel "$(nproc)" >&2 || fail "the build failed"
}

has_checksum() {
    [[ -f $2 && $(sha256sum <"$2") == "$1  -" ]]
}

download_meshes() {
    local folder=${XDG_DATA_HOME:-$HOME/.local/share}/ppn/meshes entry checksum path file url
    mkdir -p -- "$folder" || fail "cannot create $folder"
    for entry in "${meshes[@]}"; do
        read -r checksum path <<<"$entry"
        file=$folder/${path##*/}
        url=${PPN_DATA_SOURCE:-https://raw.githubusercontent.com}/$path
        has_checksum "$checksum" "$file" && continue
        say "Fetching $url"
        if ! curl --fail --silent --show-error --location --retry 2 --connect-timeout 30 \
            --output "$file.part" --url "$url"; then
            rm -f -- "$file.part"
            fail "cannot download $url"
        fi
        if ! has_checksum "$checksum" "$file.part"; then
            rm -f -- "$file.part"
            fail "$url does not have the SHA-256 $checksum"
        fi
        mv -- "$file.part" "$file"
    done
    echo "The armadillo meshes are in $folder"
    echo "They derive from the Stanford 3D Scanning Repository: free for research with credit, not for commercial use."
}

advice=
case ${1:-} in
-h | --help | help)
    usage
    ;;
build)
    (($# == 1)) || fail "'build' takes no options; see ./run_all.sh --help"
    install_packages "${build_packages[@]}"
    build_project OFF
    echo "The program is $build/ppn"
    ;;
test)
    install_packages "${build_packages[@]}" "${test_packages[@]}"
    build_project ON
    status=0
    # The tests run in other folders.
    for name in PPN_DATA PPN_TEST_MESHES PPN_TEST_REFERENCE; do
        [[ -z ${!name:-} ]] || export "$name=$(readlink -f -- "${!name}")"
    done
    # One more than the cores, since some tests mostly wait.
    (cd -- "$build" && ctest --output-on-failure --parallel "$(($(nproc) + 1))" "${@:2}") || status=1
    "$build/ppn" check --baseline "$root/results/baseline.csv" --junit "$build/check.xml" || status=1
    exit "$status"
    ;;
data)
    (($# == 1)) || fail "'data' takes no options; see ./run_all.sh --help"
    command -v curl >/dev/null || install_packages "${data_packages[@]}"
    download_meshes
    ;;
*)
    install_packages "${build_packages[@]}"
    build_project OFF
    exec "$build/ppn" reproduce "$@"
    ;;
esac
