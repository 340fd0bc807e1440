#!/bin/sh
# Builds the program, runs the cases in testcases/, and shows how its output differs.
# Usage: ./run_tests.sh [NUMBER...]    With no number, it runs every case.
#
# A case is N.in and N.out. It may have N.args (the arguments), N.err (the expected
# standard error) and N.status (the expected exit status, if that is not 0).
set -u

cd "$(dirname "$0")" || exit 2
cargo build --quiet --release --target-dir target || exit 2
program=$PWD/target/release/huffman
got=$PWD/target/got
cd testcases || exit 2

# Runs the case called $1, and succeeds if all is as expected.
passes() {
    arguments='' status=0
    [ ! -f "$1.args" ] || arguments=$(cat "$1.args")
    [ ! -f "$1.status" ] || status=$(cat "$1.status")
    # shellcheck disable=SC2086 # The arguments are meant to be split into words.
    "$program" $arguments <"$1.in" >"$got.out" 2>"$got.err"
    ended=$?
    diff -u "$1.out" "$got.out" || return 1
    [ ! -f "$1.err" ] || diff -u "$1.err" "$got.err" || return 1
    [ "$ended" -eq "$status" ] || { echo "exit status $ended, expected $status" && return 1; }
}

# Prints the name of every case with the number $1, such as 14 and 14-mine for 14. If there
# is no such case, it prints the number itself, which is then reported as missing.
cases_numbered() {
    found=
    for file in "$1".in "$1"[!0-9]*.in; do
        [ -f "$file" ] && found=yes && printf '%s\n' "${file%.in}"
    done
    [ -n "$found" ] || printf '%s\n' "$1"
}

if [ $# -eq 0 ]; then
    printf '%s\n' *.in | sed 's/\.in$//' | sort -n
else
    # The awk program drops repeated names, so that no case runs twice.
    for number in "$@"; do cases_numbered "$number"; done | awk '!seen[$0]++'
fi >"$got.names"

passed=0 failed=0
while IFS= read -r name; do
    if [ -f "$name.in" ] && passes "$name"; then
        echo "ok   $name"
        passed=$((passed + 1))
    else
        [ -f "$name.in" ] || echo "there is no $name.in"
        echo "FAIL $name"
        failed=$((failed + 1))
    fi
done <"$got.names"

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
