#!/bin/sh
# Lays out an installation, or takes one away, from one list of files so that the two cannot differ.
# The Makefile runs it with `install`, `uninstall` or `relocatable` (a tree that works from
# anywhere), and with its own variables, such as PREFIX and SYSTEM, in the environment.
set -eu
umask 022
action=$1

# Prints the path $1, taken from the folder $2 if it is relative. Not every shell expands the
# tilde in `make PREFIX=~/.local`.
absolute() {
    case $1 in
        '' | /* | [A-Za-z]:[/\\]*) path=$1 ;;
        \~ | \~/*) path=$HOME${1#\~} ;;
        *) path=$2/$1 ;;
    esac
    printf '%s\n' "${path%/}"
}

prefix=$(absolute "$PREFIX" "$PWD")
libdir=$(absolute "${LIBDIR:-lib}" "$prefix")
destdir=$(absolute "$DESTDIR" "$PWD")

# The name under which the shared library is installed, and the one that a program records. Then what a program that links
# libcyclepack.a must link too: Clp is C++, and the rest is for Rust.
case $SYSTEM in
    linux) installed=$SHARED.$VERSION soname=$LOADED static_libraries='stdc++ m dl pthread rt util' ;;
    macos) installed=libcyclepack.$VERSION.dylib soname=@rpath/$LOADED static_libraries='c++ iconv' ;;
    windows) installed=$SHARED soname='' static_libraries='stdc++ ntdll userenv ws2_32 dbghelp' ;;
esac
if [ "$CLP" = system ]; then static_libraries="Clp CoinUtils $static_libraries"; fi

# A pkg-config file separates flags by spaces, so those in a path are escaped.
escape_spaces() { printf '%s\n' "$1" | sed 's/[ #]/\\&/g'; }
pc_prefix=$(escape_spaces "$prefix")
case $libdir in
    "$prefix"/*) pc_libdir=\${prefix}$(escape_spaces "${libdir#"$prefix"}") ;;
    *) pc_libdir=$(escape_spaces "$libdir") ;;
esac
cmake_prefix=$prefix cmake_libdir=$libdir
if [ "$action" = relocatable ]; then
    pc_prefix=\${pcfiledir}/../.. cmake_prefix='' cmake_libdir=/lib
fi

# Outside the loader's own folders, programs are told where the library is. Windows looks on the PATH instead.
case $SYSTEM:$libdir in
    linux:/lib* | linux:/usr/lib* | linux:/usr/local/lib | linux:/usr/local/lib/*-linux-* | windows:*) rpath='' ;;
    *) rpath=" -Wl,-rpath,\${libdir}" ;;
esac

literal() { printf '%s\n' "$1" | sed 's/[\\&|]/\\&/g'; }
fill() {
    sed -e "s|@VERSION@|$VERSION|g; s|@MAJOR@|$MAJOR|g; s|@RPATH@|$rpath|" \
        -e "s|@SHARED@|$installed|; s|@SONAME@|$soname|; s|@EXE@|$EXE|" \
        -e "s|@POINTER_SIZE@|$(($(getconf LONG_BIT) / 8))|" \
        -e "s|@STATIC_LIBRARIES@|$static_libraries|" \
        -e "s|@STATIC_FLAGS@|$(echo "$static_libraries" | sed 's/[^ ][^ ]*/-l&/g')|" \
        -e "s|@PC_PREFIX@|$(literal "$pc_prefix")|; s|@PC_LIBDIR@|$(literal "$pc_libdir")|" \
        -e "s|@PREFIX@|$(literal "$cmake_prefix")|; s|@LIBDIR@|$(literal "$cmake_libdir")|" "packaging/$1.in"
}

# place FILE MODE COMMAND...: FILE gets what COMMAND prints. A mode of `link` makes it a link to that.
# It is renamed into place, so that a program that has the old library open is not harmed.
place() {
    file=$destdir$1 mode=$2
    shift 2
    if [ "$action" = uninstall ]; then
        rm -f "$file"
        return
    fi
    mkdir -p "${file%/*}"
    if [ "$mode" = link ]; then
        ln -sf "$("$@")" "$file"
    else
        trap 'rm -f "$file.new"' EXIT
        "$@" >"$file.new"
        chmod "$mode" "$file.new"
        mv -f "$file.new" "$file"
    fi
    [ "$action" = relocatable ] || printf 'installed %s\n' "$file"
}

share=$prefix/share
place "$prefix/bin/cyclepack$EXE" 755 cat "$RELEASE/cyclepack$EXE"
if [ "$SYSTEM" = windows ]; then
    place "$prefix/bin/$installed" 755 cat "$RELEASE/$SHARED"
    place "$libdir/libcyclepack.dll.a" 644 cat "$RELEASE/libcyclepack.dll.a"
else
    place "$libdir/$installed" 755 cat "$RELEASE/$SHARED"
    place "$libdir/$LOADED" link echo "$installed"
    place "$libdir/$SHARED" link echo "$LOADED"
fi
place "$libdir/libcyclepack.a" 644 cat "$RELEASE/libcyclepack.a"
place "$libdir/pkgconfig/cyclepack.pc" 644 fill cyclepack.pc
for name in cyclepack-config.cmake cyclepack-config-version.cmake; do
    place "$libdir/cmake/cyclepack/$name" 644 fill "$name"
done
for name in cyclepack.h cyclepack.hpp; do
    place "$prefix/include/$name" 644 cat "include/$name"
done
place "$share/man/man1/cyclepack.1" 644 "$NATIVE_COMMAND" man
place "$share/bash-completion/completions/cyclepack" 644 "$NATIVE_COMMAND" completions bash
place "$share/zsh/site-functions/_cyclepack" 644 "$NATIVE_COMMAND" completions zsh
place "$share/fish/vendor_completions.d/cyclepack.fish" 644 "$NATIVE_COMMAND" completions fish
for name in README.md CHANGELOG.md LICENSE-MIT LICENSE-APACHE THIRD-PARTY-NOTICES.txt; do
    place "$share/doc/cyclepack/$name" 644 cat "$name"
done

if [ "$action" = uninstall ]; then
    # The other folders are shared with other packages, and stay.
    for folder in "$destdir$libdir/cmake/cyclepack" "$destdir$share/doc/cyclepack"; do
        if [ -d "$folder" ] && [ -z "$(ls -A "$folder")" ]; then rmdir "$folder"; fi
    done
fi
if [ "$SYSTEM" = linux ] && [ -z "$destdir$rpath" ] && [ "$(id -u)" = 0 ]; then
    PATH=$PATH:/sbin ldconfig || echo 'Run ldconfig, so that the loader sees the change.' >&2
fi
