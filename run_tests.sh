#!/bin/sh
# Runs numbered test cases against a program and shows how its output differs.
set -u

usage() {
    cat <<'END'
Usage: run_tests.sh [OPTIONS] [CASE...]

With no arguments: builds huffman and runs every case, runs the lab's cases
again on the lab-only build (the code to hand in), then runs the Rust tests.

  CASE...          only these cases, by number; if all of them are the lab's,
                   only the lab is built, which takes seconds
  --dir D          take the cases from folder D instead of testcases/
  --solution P     test your own solution of the handout: an executable, or a
                   command line in quotes ('python3 sol.py'); needs no Rust
  --program P      run P instead of huffman, with each case's arguments, and
                   compare exactly; P is written as for --solution
  --timeout S      give each case S seconds (default 10)
  --package NETID  write NETID.tar.gz here, once an unpacked copy has built
                   and passed cases 14 and 15
  --lab-only       with --package: pack the lab's solution and nothing else

A case is NAME.in with NAME.out or NAME.ans, tN with oN, or input* with output*,
compared byte for byte. It may have NAME.args (one line of words, never
evaluated), .err (the expected standard error) and .status (default 0). It runs
in an empty folder, with copies of the files that its .args name.

--solution runs only the cases that the handout's rules decide, and gives P no
arguments. P may print the frequencies, the codes, or both in that order, but
the same lists for every input. Case 14 checks the frequencies and case 15 the
codes, both on the handout's example with its missing D and F put back. A list
that P does not print is not attempted, and fails only if you name its case.
Blank lines, CRLF and blanks at the end of a line are ignored; prompts and
headings are not, so print those to standard error. An exit status other than 0
fails only if P was killed by a signal or also wrote to standard error.

Exit status: 0 all passed, 1 something failed, 2 trouble.
END
}

DIFF_LINES=20
DIFF_COLUMNS=200
RUST_PANIC_STATUS=101
# Each of the handout's two lists has one row for each of the letters A to F.
LIST_ROWS=6
NAMING='a case is NAME.in with NAME.out or NAME.ans, tN with oN, or input* with output*'

trouble() {
    printf 'run_tests.sh: %s\n' "$1" >&2
    exit 2
}

absolute() {
    case $1 in
    /*) printf '%s\n' "$1" ;;
    *) printf '%s\n' "$PWD/$1" ;;
    esac
}

parse_arguments() {
    while [ $# -gt 0 ]; do
        case $1 in
        -h | --help) usage && exit ;;
        --dir=* | --program=* | --solution=* | --timeout=* | --package=*) set_option "${1%%=*}" "${1#*=}" ;;
        --dir | --program | --solution | --timeout | --package) set_option "$1" "${2-}" && shift ;;
        --lab-only) lab_only=$1 ;;
        [0-9]*) printf '%s\n' "${1%.in}" >>"$scratch/wanted" ;;
        -*) trouble "unknown argument '$1'; --help lists them" ;;
        *) trouble "unknown argument '$1'; --help lists them${program:+. A command line needs quotes: $program_option \"$program $1\"}" ;;
        esac
        shift
    done
}

set_option() {
    [ -n "$2" ] || trouble "$1 needs a value"
    case $1:$2 in
    --dir:*) cases=$(absolute "$2") ;;
    --program:* | --solution:*)
        [ "$program_option" != "$1" ] || trouble "$1 is given twice; it takes one program"
        [ -z "$program_option" ] || trouble "--program and --solution cannot be used together"
        program=$2 program_option=$1
        ;;
    --timeout:*[!0-9.]* | --timeout:*.*.*) trouble "--timeout takes seconds, not '$2'" ;;
    --timeout:*[1-9]*) limit=$2 ;;
    --timeout:*) trouble "--timeout must be more than 0" ;;
    --package:*[!A-Za-z0-9._-]* | --package:[.-]*) trouble "a NETID is letters and digits, not '$2'" ;;
    --package:*) netid=$2 ;;
    esac
}

# Writes the words of --program or --solution to a file, one to a line. Cases run in a folder of
# their own, so each word that names a file here becomes an absolute path.
locate_program() {
    if [ -e "$program" ]; then
        printf '%s\n' "$program"
    else
        printf '%s\n' "$program" | xargs printf '%s\n' 2>/dev/null || trouble "$program_option: a quote is not closed"
    fi >"$scratch/words"
    previous=
    while IFS= read -r word; do
        case $previous:$word in
        -cp:* | -classpath:* | --class-path:* | *:*[./]*) [ ! -e "$word" ] || word=$(absolute "$word") ;;
        *) [ ! -f "$word" ] || word=$(absolute "$word") ;;
        esac
        printf '%s\n' "$word"
        previous=$word
    done <"$scratch/words" >"$scratch/command"
    first=$(head -n 1 "$scratch/command")
    if [ ! -e "$first" ]; then
        command -v "$first" >/dev/null || trouble "$program_option: no such file or command"
    elif [ ! -f "$first" ] || [ ! -x "$first" ]; then
        trouble "$first is not an executable file; a source file needs its command: 'python3 sol.py'"
    fi
}

# Stops with advice if the value of --solution is a file or folder that cannot be run as it is.
# Source files are recognised by name, because some file systems mark every file as executable.
reject_source_solution() {
    [ -e "$program" ] || return 0
    [ ! -x "$program" ] || [ "$(head -c 2 -- "$program" 2>/dev/null)" != '#!' ] || return 0
    quoted=$program
    case $program in *[!A-Za-z0-9_./+-]*) quoted="'$program'" ;; esac
    case $program in
    *.c) advice="cc $quoted && $0 --solution ./a.out" ;;
    *.cpp | *.cc | *.cxx) advice="c++ $quoted && $0 --solution ./a.out" ;;
    *.rs) advice="rustc -o a.out $quoted && $0 --solution ./a.out" ;;
    *.py) advice="$0 --solution \"python3 $quoted\"" ;;
    *.java) advice="javac -d . \"$(dirname "$program")\"/*.java && $0 --solution \"java $(basename "$program" .java)\"" ;;
    *)
        [ -f "$program" ] && [ -x "$program" ] && return 0
        advice="$0 --solution 'COMMAND'"
        ;;
    esac
    trouble "$program is not an executable file. Give the command that runs your solution:
    $advice
or let huffman build and test it:
    huffman grade $quoted"
}

run_cargo() {
    (cd "$root" && CARGO_TARGET_DIR=$target cargo "$@")
}

# Whether some of this project's cases were named, and none of them needs the tools.
names_only_lab_cases() {
    [ -z "$cases" ] && [ -s "$scratch/wanted" ] || return 1
    cases=$subfolder
    while IFS= read -r wanted; do
        [ -z "$(list_cases "$wanted")" ] || return 1
    done <"$scratch/wanted"
}

# Builds the lab without the tools, which is the code that is handed in. It has its own target
# folder, so that it does not replace the binary that the Rust tests use.
build_lab_only() {
    printf '%s\n' "$target/lab-only/debug/huffman" >"$scratch/command"
    run_cargo build --quiet --no-default-features --target-dir "$target/lab-only"
}

# Builds as much as the cases need. The whole program is built as the Rust tests build it, so that
# it is compiled only once.
build() {
    command -v cargo >/dev/null || trouble "cargo is not installed; --solution and --program work without it"
    if names_only_lab_cases; then
        build_lab_only || trouble "the build failed"
        return
    fi
    [ ! -t 2 ] || echo "Building; the first time can take a minute..." >&2
    [ -n "$narrowed" ] || run_cargo test --quiet --no-run 2>/dev/null
    run_cargo build --quiet --profile test || trouble "the build failed"
    printf '%s\n' "$target/debug/huffman" >"$scratch/command"
}

# Kills a process and all it started. Each is stopped first, so that it starts no more.
kill_family() {
    kill -s STOP "$1" 2>/dev/null || return 0
    for child in $(ps -A -o pid= -o ppid= 2>/dev/null | awk -v parent="$1" '$2 == parent { print $1 }'); do
        kill_family "$child"
    done
    kill -s KILL "$1" 2>/dev/null
}

# Replaces this shell by a command that leads a process group, where a tool for that is at hand.
exec_as_leader() {
    ! command -v setsid >/dev/null || exec setsid "$@"
    ! command -v perl >/dev/null || exec perl -e 'setpgrp; exec {$ARGV[0]} @ARGV; exit 127' -- "$@"
    exec "$@"
}

# Kills what the last case left running in the background.
kill_group() {
    [ ! -s "$scratch/group" ] || kill -s KILL -- "-$(cat "$scratch/group")" 2>/dev/null
    : >"$scratch/group"
}

clean_up() {
    for process in $runner $timer; do
        kill_family "$process"
    done
    kill_group
    rm -rf "$scratch"
}

# Becomes the program, run on the case $1. It sees only copies of the case's files.
start_program() {
    words=
    [ "$program_option" = --solution ] || [ ! -f "$cases/$1.args" ] || words=$(tr -d '\r' <"$cases/$1.args")
    set -f --
    while IFS= read -r word; do set -- "$@" "$word"; done <"$scratch/command"
    rm -rf "$scratch/work" "$scratch/in" && mkdir -p "$work" && cd "$work" || exit
    for word in $words; do
        set -- "$@" "$word"
        file=${word#-*=}
        [ ! -f "$cases/$file" ] || [ -e "./$file" ] ||
            { mkdir -p "$(dirname "./$file")" && cp "$cases/$file" "./$file"; }
    done
    cp "$cases/$input" "$scratch/in"
    # In blocks of 512 bytes: an endless printer may write 16 MiB more than is expected.
    ulimit -f $(($(wc -c <"$cases/$output") / 512 + 32768))
    exec_as_leader "$@" <"$scratch/in" >"$scratch/out" 2>"$scratch/err"
}

# Runs the case $1. Leaves out, err and status in the scratch folder; status is empty if
# time ran out. Only sleep and kill are needed for that.
execute() {
    : >"$scratch/status"
    sleep "$limit" &
    timer=$!
    (
        start_program "$1" &
        echo $! >"$scratch/group"
        wait $!
        echo $? >"$scratch/status"
        kill -s KILL "$timer"
    ) &
    runner=$!
    wait "$timer"
    [ -s "$scratch/status" ] || kill_family "$runner"
    wait "$runner"
    kill_group
    runner='' timer=''
} 2>/dev/null

# Indents its input, cut to a screenful and with all that could steer a terminal made harmless.
show_capped() {
    tr '\000-\010\013-\037\177' '[?*]' | awk -v most="$DIFF_LINES" -v width="$DIFF_COLUMNS" '
        NR <= most {
            rest = substr($0, 1, width)
            # C1 controls and direction marks, and then any byte that is no part of a character.
            gsub(/\302[\200-\237]|\330\234|\342\200[\216\217\250-\256]|\342\201[\246-\251]/, "?", rest)
            for (line = ""; rest != ""; rest = substr(rest, size + 1)) {
                size = match(rest, /^([\001-\177]|[\302-\337][\200-\277]|([\340-\357]|[\360-\364][\200-\277])[\200-\277][\200-\277])/) ? RLENGTH : 1
                line = line (RSTART ? substr(rest, 1, size) : "?")
            }
            print "    " line
        }
        END { if (NR > most) print "    ... and " NR - most " more lines" }'
}

pass() {
    passed=$((passed + 1))
    printf 'ok   %s\n' "$1$build_label"
}

fail() {
    failed=$((failed + 1))
    printf 'FAIL %s: %s\n' "$1$build_label" "$2"
}

# Fails the case $1 unless the file $2 equals the stream $3, which is called $4.
compare() {
    expected=$2 actual=$scratch/$3
    cmp -s "$expected" "$actual" && return 0
    tr -d '[:space:]' <"$expected" >"$scratch/squeezed"
    if tr -d '[:space:]' <"$actual" | cmp -s "$scratch/squeezed" -; then
        fail "$1" "wrong $4: only white space differs (- expected, + got, \$ ends a line)"
        sed -n l "$expected" >"$scratch/expected-spelled"
        sed -n l "$actual" >"$scratch/actual-spelled"
        if ! cmp -s "$scratch/expected-spelled" "$scratch/actual-spelled"; then
            expected=$scratch/expected-spelled actual=$scratch/actual-spelled
        fi
    else
        fail "$1" "wrong $4 (- expected, + got)"
    fi
    diff -a -u "$expected" "$actual" | sed 1,2d | show_capped
    return 1
}

# Sets input and output to the files of the case $1, and says whether both are there.
locate_case() {
    input=$1.in output=$1.out
    if [ -e "$cases/$input" ]; then
        [ -e "$cases/$output" ] || [ ! -e "$cases/$1.ans" ] || output=$1.ans
        [ -e "$cases/$output" ] || [ ! -e "$cases/output${1#input}.out" ] || output=output${1#input}.out
    elif [ ! -e "$cases/$output" ]; then
        case $1 in
        input*) input=$1 output=output${1#input} ;;
        t[0-9]*) input=$1 output=o${1#t} ;;
        esac
    fi
    [ -e "$cases/$input" ] && [ -e "$cases/$output" ]
}

# Locates the files of the case $1, and fails the case if one of them cannot be read.
require_case_files() {
    locate_case "$1"
    for file in "$input" "$output"; do
        if [ ! -f "$cases/$file" ] || [ ! -r "$cases/$file" ]; then
            fail "$1" "$file is missing or unreadable"
            return 1
        fi
    done
}

grade() {
    require_case_files "$1" || return
    wanted_status=0
    [ ! -f "$cases/$1.status" ] || wanted_status=$(tr -d '[:space:]' <"$cases/$1.status")
    execute "$1"
    status=$(cat "$scratch/status")

    if [ -z "$status" ]; then
        fail "$1" "timed out after $limit s"
    elif [ "$status" != "$wanted_status" ]; then
        cause=$(describe_status "$status" "$wanted_status")
        ! cmp -s "$cases/$output" "$scratch/out" || cause="$cause; the output was right"
        fail "$1" "$cause"
        show_capped <"$scratch/err"
    elif compare "$1" "$cases/$output" out output &&
        { [ ! -f "$cases/$1.err" ] || compare "$1" "$cases/$1.err" err "standard error"; }; then
        pass "$1"
    fi
}

# Whether the exit status $1 is the shell's report of a signal: 128 plus the signal's number.
is_signal_status() {
    [ "$1" -gt 128 ] && [ "$1" -lt 160 ]
}

describe_status() {
    if is_signal_status "$1" && signal=$(kill -l "$1" 2>/dev/null); then
        case $signal in
        XFSZ) echo "timed out: stopped for printing without end" ;;
        *) echo "crashed with signal $signal" ;;
        esac
    elif [ "$1" -eq "$RUST_PANIC_STATUS" ] && [ -z "$program" ]; then
        echo "crashed with a panic (exit status $1)"
    else
        echo "exit status $1, expected $2"
    fi
}

# The names of the cases with the number or name $1, or of all, in numeric order. Any one
# file with a number makes a case, so that a missing partner is noticed.
list_cases() {
    for file in "$cases"/*; do
        name=${file##*/}
        [ ! -d "$file" ] || continue
        case $name in
        [0-9]*.args | [0-9]*.err | [0-9]*.status | [0-9]*.out | *.in) name=${name%.*} ;;
        *.args | *.err | *.status) continue ;;
        output*.out) continue ;;
        *.out | *.ans) name=${name%.*} && [ -x "$file" ] && continue ;;
        input*) ;;
        output*) name=input${name#output} ;;
        [to][0-9]*) name=t${name#?} && case ${name%.txt} in t*[!0-9]*) continue ;; esac ;;
        *) continue ;;
        esac
        number=${name#"${name%%[0-9]*}"}
        number=${number%%[!0-9]*}
        [ -n "$number" ] || locate_case "$name" || continue
        case $name in
        "${1:-$name}" | "$1"-*) ;;
        *) [ "$number" -eq "$1" ] 2>/dev/null || continue ;;
        esac
        printf '%s %s\n' "${number:-0}" "$name"
    done | sort -u | sort -n | cut -d ' ' -f 2-
}

# Sets the folder in which the program runs. It lies under the case folder's own path, so that
# even an argument such as ../FILE has a place for its copy.
set_work_folder() {
    work=$scratch/work$(cd "$cases" && pwd -P)
}

run_cases() {
    graded=$((passed + failed))
    for cases in "$folder" ${subfolder:+"$subfolder"}; do
        set_work_folder
        list_cases "$1" >"$scratch/names"
        while IFS= read -r case_name; do
            grade "$case_name" </dev/null
        done <"$scratch/names"
    done
    [ $((passed + failed)) -gt "$graded" ] || fail "${1:-all}" "no case found in $folder; $NAMING"
}

# Prints the names of the cases with the number or name $1, or of all, that the handout's rules
# decide. The other cases depend on choices that the handout leaves open, such as ties.
list_solution_cases() {
    list_cases "$1" | grep -E '^(14|15|[0-9]+-solution-.*)$'
}

# Runs the solution on the case $1, and writes its output to $scratch/rows without blank lines
# or trailing white space. Sets run_error to a description if it crashed or timed out.
execute_solution() {
    execute "$1"
    status=$(cat "$scratch/status") run_error=''
    if [ -z "$status" ]; then
        run_error="timed out after $limit s"
    elif is_signal_status "$status" || { [ "$status" -ne 0 ] && [ -s "$scratch/err" ]; }; then
        # A status alone is harmless (C's `void main` returns an arbitrary one), but a status
        # with a message is how Python and Java report an uncaught exception.
        run_error=$(describe_status "$status" 0)
    else
        tr '\000' '?' <"$scratch/out" | awk '{ sub(/[ \t\r]+$/, "") } $0 != ""' >"$scratch/rows"
    fi
}

# Sets printed_lists to frequencies, codes or both, from the solution's output on the handout's
# example. Deciding this once means that a solution cannot pass by dropping a list on some inputs.
detect_printed_lists() {
    printed_lists=both
    locate_case 14 || trouble "the files of case 14 are missing from $cases"
    execute_solution 14
    # The output counts as one list while its length is nearer to one list than to two. The
    # example's frequencies include 15, 5, 2 and 4, whereas codes have only the digits 0 and 1.
    if [ -n "$run_error" ] || ! grep -q '[0-9]' "$scratch/rows"; then
        echo "The solution printed no answer to the handout's example, so both lists are expected."
    elif [ $(($(wc -l <"$scratch/rows"))) -ge $((LIST_ROWS * 3 / 2)) ]; then
        echo "The solution seems to print both lists: the frequencies, then the codes."
    else
        printed_lists=codes
        ! grep -q '[2-9]' "$scratch/rows" || printed_lists=frequencies
        echo "The solution seems to print only the $printed_lists."
    fi
}

# Prints the list $1 (frequencies, codes or both) from the file $2, which holds the lists $3.
select_list() {
    case $1:$3 in
    frequencies:both) sed "${LIST_ROWS}q" "$2" ;;
    codes:both) sed "1,${LIST_ROWS}d" "$2" ;;
    *) cat "$2" ;;
    esac
}

grade_solution() {
    require_case_files "$1" || return
    case $1 in
    14) case_lists=frequencies checked_lists=frequencies ;;
    # 15.in is the example as the handout prints it, without a D, and the handout does not say
    # whether an unused letter gets a code. 14.in has all six letters and gives the same codes.
    15) case_lists=codes checked_lists=codes input=14.in ;;
    *) case_lists=both checked_lists=$printed_lists ;;
    esac
    if [ "$printed_lists" != both ] && [ "$printed_lists" != "$checked_lists" ]; then
        reason="not attempted; the solution does not print the $checked_lists"
        if [ -s "$scratch/wanted" ]; then fail "$1" "$reason"; else echo "skip $1: $reason"; fi
        return
    fi

    execute_solution "$1"
    if [ -n "$run_error" ]; then
        fail "$1" "$run_error"
        show_capped <"$scratch/err"
    else
        select_list "$checked_lists" "$cases/$output" "$case_lists" >"$scratch/expected-rows"
        select_list "$checked_lists" "$scratch/rows" "$printed_lists" >"$scratch/checked-rows"
        if compare "$1" "$scratch/expected-rows" checked-rows output; then
            pass "$1"
            [ "$status" -eq 0 ] || echo "    The output is right, but the exit status is $status and not 0."
            return
        fi
    fi
    printf '    The input is in %s\n' "$cases/$input"
}

run_solution_cases() {
    cases=$folder
    set_work_folder
    [ -s "$scratch/wanted" ] || list_solution_cases '' >"$scratch/names"
    while IFS= read -r wanted; do
        list_solution_cases "$wanted" >>"$scratch/names" ||
            trouble "--solution has no case $wanted; its cases are $(list_solution_cases '' | sed 's/-.*//' | xargs)"
    done <"$scratch/wanted"
    detect_printed_lists </dev/null
    while IFS= read -r case_name; do
        grade_solution "$case_name" </dev/null
    done <"$scratch/names"
}

run_lab_only_cases() {
    build_label=' (lab-only build)' subfolder=''
    if build_lab_only; then
        run_cases ''
    else
        fail all "cargo build --no-default-features failed"
    fi
    build_label=''
}

run_rust_tests() {
    echo "Running the Rust tests..."
    # Many tests wait for another program, so two to a core keep the machine busy.
    cores=$(getconf _NPROCESSORS_ONLN 2>/dev/null) || cores=2
    export RUST_TEST_THREADS="${RUST_TEST_THREADS:-$((2 * cores))}"
    run_cargo test --quiet --no-fail-fast >"$scratch/rust" 2>&1
    rust_status=$?
    rust_passed=$(awk '/^test result:/ { n += $4 } END { print n + 0 }' "$scratch/rust")
    rust_failed=$(awk '/^test result:/ { n += $6 } END { print n + 0 }' "$scratch/rust")
    passed=$((passed + rust_passed)) failed=$((failed + rust_failed))
    if [ "$rust_status" -eq 0 ]; then
        grep '^left out: ' "$scratch/rust"
        echo "ok   $rust_passed Rust tests"
    else
        cat "$scratch/rust"
        [ "$rust_failed" -gt 0 ] || fail "Rust tests" "they did not build, or did not finish"
    fi
}

root=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd) || exit 2
target=$(absolute "${CARGO_TARGET_DIR:-$root/target}")
cases='' program='' program_option='' netid='' lab_only='' limit=10
passed=0 failed=0 runner='' timer='' build_label=''
scratch=$(mktemp -d "$(absolute "${TMPDIR:-/tmp}")/run_tests.XXXXXX") || exit 2
trap clean_up EXIT
trap 'exit 2' HUP INT PIPE TERM

# Outputs are bytes, and need not be valid text. Only the program keeps the user's locale.
tr() { LC_ALL=C command tr "$@"; }
sed() { LC_ALL=C command sed "$@"; }
awk() { LC_ALL=C command awk "$@"; }

: >"$scratch/wanted"
parse_arguments "$@"
narrowed=$cases$program$(cat "$scratch/wanted")

if [ -n "$netid" ]; then
    [ -z "$narrowed" ] || trouble "--package takes no cases, --dir, --program or --solution"
    sh "$root/testcases/hand-in/package.sh" "$netid" "$lab_only"
    exit
fi
[ -z "$lab_only" ] || trouble "--lab-only goes with --package NETID"
if [ "$program_option" = --solution ]; then
    [ -z "$cases" ] || trouble "--solution has its own cases; use --program with --dir"
    reject_source_solution
    # Cases run in an empty folder, so `java Main` and `python3 -m sol` must be told of this one.
    export CLASSPATH="$PWD${CLASSPATH:+:$CLASSPATH}" PYTHONPATH="$PWD${PYTHONPATH:+:$PYTHONPATH}"
fi

folder=${cases:-$root/testcases} subfolder=
[ -d "$folder" ] || trouble "$folder is not a folder"
# Our own cases are in two folders: the lab's, and the tools' below it.
[ "$(cd "$folder" && pwd -P)" != "$(cd "$root/testcases" 2>/dev/null && pwd -P)" ] || subfolder=$folder/tools
if [ -n "$program" ]; then locate_program; else build; fi

if [ "$program_option" = --solution ]; then
    run_solution_cases
else
    [ -s "$scratch/wanted" ] || run_cases ''
    while IFS= read -r wanted; do
        run_cases "$wanted"
    done <"$scratch/wanted"
fi
if [ -z "$narrowed" ]; then
    run_lab_only_cases
    run_rust_tests
fi

# $subfolder is set only for this project's own cases, which few other programs can pass.
if [ "$failed" -gt 0 ] && [ "$program_option" = --program ] && [ -n "$subfolder" ]; then
    echo "These cases expect huffman's own arguments, messages and rules for ties."
    echo "To test a solution of the handout, use --solution instead of --program."
fi
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
