# Read by the scripts of this folder: moves to the top of the checkout and makes a scratch folder
# outside it, which is removed on exit.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

root=$PWD
build=$root/target/ci
venv=$build/venv
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PATH=$venv/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1

# A folder of its own keeps the checks from disturbing a developer's build.
export CARGO_TARGET_DIR=$build

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# expect PATTERN COMMAND...: the command succeeds, and a line of its output matches the pattern.
expect() {
    local pattern=$1 output
    shift
    output=$("$@") || fail "$* ended with status $?"
    grep -Eq -- "$pattern" <<<"$output" || fail "$* printed no line like '$pattern', but: $output"
    echo "ok: $*"
}

# need PACKAGE COMMAND...: `install_missing` will install the Debian package, unless the command succeeds.
missing=()
need() { "${@:2}" >/dev/null 2>&1 || missing+=("$1"); }

install_missing() {
    ((${#missing[@]})) || return 0
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

# Zig has a C and C++ toolchain for macOS, and for old versions of glibc.
install_zig() { pip install --quiet ziglang==0.14.1 cargo-zigbuild==0.24.1; }

# Lets a build elsewhere reuse the dependencies in $build, Clp above all, and keeps its results
# out of there.
share_dependencies() {
    export CARGO_BUILD_BUILD_DIR=$build CARGO_TARGET_DIR=$scratch/target
}

# The Petersen graph, which packs two cycles, and what --json says of it.
solved='"count":2,"upper_bound":2,"outcome":"optimal"'
printf '%s %s\n' 0 1 1 2 2 3 3 4 4 0 0 5 1 6 2 7 3 8 4 9 5 7 7 9 9 6 6 8 8 5 >"$scratch/petersen.txt"
