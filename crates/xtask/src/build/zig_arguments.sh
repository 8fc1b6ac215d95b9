#!/bin/sh
# Turns rustc's arguments for gcc into those for zig, which has an unwinder and builtins of its own.
for argument; do
    shift
    case $argument in
    -lgcc_s) argument=-lunwind ;;
    -Wl,--fix-cortex-a53-843419 | -fuse-ld=* | -B* | *libcompiler_builtins*) continue ;;
    esac
    set -- "$@" "$argument"
done
