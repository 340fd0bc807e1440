#!/bin/sh
# Writes NETID.tar.gz here, once an unpacked copy has built and passed cases 14 and 15.
# Usage: package.sh NETID [--lab-only]    Files are copied, and never edited.
set -u

netid=$1
root=$(CDPATH='' cd -- "$(dirname -- "$0")/../.." && pwd) || exit 2
scratch=$(mktemp -d "${TMPDIR:-/tmp}/package.XXXXXX") && scratch=$(cd "$scratch" && pwd) || exit 2
trap 'rm -rf "$scratch"' EXIT
trap 'exit 2' HUP INT PIPE TERM

copy_all() {
    cp -R Cargo.toml Cargo.lock README.md run_tests.sh src testcases "$1"
}

# On its own the lab is a crate, and its mod.rs is the main.rs.
copy_lab() {
    cp -R src/lab "$1/src" && mv "$1/src/mod.rs" "$1/src/main.rs" &&
        mkdir "$1/testcases" && cp testcases/[0-9]* "$1/testcases" &&
        cp testcases/hand-in/README.md testcases/hand-in/run_tests.sh "$1" &&
        cp testcases/hand-in/Cargo.lab.toml "$1/Cargo.toml"
}

# Removes the files that Finder and Explorer leave in the folders that they show.
remove_litter() {
    find "$1" -type f \( -name .DS_Store -o -name '._*' -o -name Thumbs.db -o -name desktop.ini \) \
        -exec rm -f {} +
}

# The positional parameters become the options for the copy's run_tests.sh. Without --dir, the full
# harness would build only the lab for cases 14 and 15.
if [ "${2-}" = --lab-only ]; then
    copy=copy_lab && set --
else
    copy=copy_all && set -- --dir "$scratch/unpacked/$netid/testcases"
fi
archive=$scratch/$netid.tar.gz
mkdir -p "$scratch/packed/$netid" "$scratch/unpacked"
# COPYFILE_DISABLE keeps macOS's ._ files out of the archive.
if ! { (cd "$root" && "$copy" "$scratch/packed/$netid") &&
    remove_litter "$scratch/packed" &&
    COPYFILE_DISABLE=1 tar -czf "$archive" -C "$scratch/packed" "$netid" &&
    tar -xzf "$archive" -C "$scratch/unpacked"; }; then
    echo "Could not make the archive." >&2
    exit 2
fi
echo "Building and testing an unpacked copy..."
if ! CARGO_TARGET_DIR=$scratch/target sh "$scratch/unpacked/$netid/run_tests.sh" "$@" 14 15; then
    echo "The copy failed, so $netid.tar.gz was not written." >&2
    exit 1
fi
mv -f "$archive" "./$netid.tar.gz" || exit 2
echo "Wrote $PWD/$netid.tar.gz"
