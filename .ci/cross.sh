# Read by the scripts that work for other systems, in place of common.sh. It names the targets, and puts a Rust on the
# PATH that has a standard library for each.
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

windows=x86_64-pc-windows-gnu
arm=aarch64-unknown-linux-gnu
macos=aarch64-apple-darwin
cross=$root/target/platforms
mkdir -p "$cross"

has_target() { [ -d "$(rustc --print target-libdir --target "$1")" ]; }

# Compiles the standard library for a target, into a private copy of the installed toolchain.
build_target() {
    if [ ! -d "$cross/rust" ]; then
        micromamba create --quiet --yes --prefix "$scratch/source" --channel conda-forge \
            "rust-src=$(rustc --version | cut -d' ' -f2)"
        mkdir "$scratch/rust"
        cp -a "$(rustc --print sysroot)"/{bin,lib} "$scratch/rust"
        cp -a "$scratch/source/lib/rustlib/src" "$scratch/rust/lib/rustlib"
        mv "$scratch/rust" "$cross/rust"
    fi
    [ -d "$scratch/empty" ] || cargo new --quiet --lib --vcs none "$scratch/empty"
    (cd "$scratch/empty" && RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target \
        cargo build --quiet --release -Zbuild-std=std,test,proc_macro --target "$1")
    mkdir -p "$cross/rust/lib/rustlib/$1"
    mv "$scratch/empty/target/$1/release/deps" "$cross/rust/lib/rustlib/$1/lib"
}

# Rustup tells the tools of a toolchain where its libraries are. The private copy has no rustup.
export PATH=$cross/rust/bin:$PATH LD_LIBRARY_PATH=$cross/rust/lib
# The copy may come to exist below, so the shell must not remember where it found a command.
set +h
for target in "$windows" "$arm" "$macos"; do
    if has_target "$target"; then
        continue
    elif command -v micromamba >/dev/null; then
        build_target "$target"
    else
        rustup target add "$target"
    fi
done
