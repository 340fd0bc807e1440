#!/usr/bin/env bash
# Grades programs with the Windows build, under a Wine that .ci/platforms has started.
# Usage: grading.sh HUFFMAN.EXE TOOLS    TOOLS is a conda folder with gcc, make, Python and tar.
set -u

here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/bin" "$work/temp" "$work/my lab" && cp "$1" "$work/bin/huffman.exe" && cd "$work/my lab" || exit 2

windows_path() {
    printf 'Z:%s' "${1//\//\\}"
}
WINEPATH=$(windows_path "$work/bin;Z:$2;Z:$2/Library/bin;Z:$2/Library/mingw-w64/bin")
MARKS=$(windows_path "$PWD")
export WINEPATH MARKS
passed=0 failed=0

# Writes typed.bat, which runs the line $1 with a temporary folder that leftovers can look at.
write_batch_file() {
    local temp
    temp=$(windows_path "$work/temp")
    printf '%s\r\n' '@echo off' "set TEMP=$temp" "set TMP=$temp" "$1" >typed.bat
}

# Runs the line $1 in cmd, as a user would type it, and prints both its streams.
in_cmd() {
    write_batch_file "$1"
    wine cmd /d /c typed.bat </dev/null 2>&1 | tr -d '\r'
}

# Counts the test $1, which passes if the text $2 matches each of the other arguments as a regular
# expression. An expression that begins with ! must not match.
expect() {
    local name=$1 text=$2 pattern found
    shift 2
    for pattern; do
        found=yes
        grep -qE -- "${pattern#!}" <<<"$text" || found=no
        if [[ $found == no && $pattern != !* || $found == yes && $pattern == !* ]]; then
            printf 'FAIL %s: expected %s in\n%s\n' "$name" "$pattern" "$text"
            failed=$((failed + 1))
            return
        fi
    done
    passed=$((passed + 1))
}

# Prints the processes and scratch folders that grading has left behind.
leftovers() {
    pgrep -a --runstates R,S,D,T 'student\.exe'
    ls -A "$work/temp"
}

test_programs() {
    local report
    report=$(in_cmd 'huffman grade --dir cases student "student.exe minus-one" "student.exe wrong" "student.exe null" "student.exe divide"')
    expect "a right program" "$report" '^student +2/2$'
    expect "an odd status is no crash" "$report" 'minus-one +2/2 +exit status -1'
    expect "a wrong program" "$report" 'wrong +0/2' '0 and 1 swapped'
    expect "a crash" "$report" 'null +0/2 .*crashed in 2' '0xC0000005, an access violation'
    expect "another crash" "$report" 'divide +0/2 .*crashed in 2' 'a division by zero'
    expect "Python" "$(in_cmd 'huffman grade --dir cases --format csv sol.py "python.exe sol.py"')" '^sol.py,2,2' '^python.exe sol.py,2,2'
}

test_looping() {
    local report
    report=$(in_cmd 'huffman grade --dir cases --case 1 --timeout 3 --format csv "student.exe loop"')
    expect "a loop" "$report $(ls started)" 'timed out in 1' started
    expect "nothing is left after a time-out" "$(leftovers)" '!.'

    rm -f started
    # With job control on, a background command does not ignore SIGINT, which Wine turns into Ctrl-C.
    set -m
    write_batch_file 'huffman grade --dir cases --timeout 100 "student.exe loop"'
    wine cmd /d /c typed.bat </dev/null >/dev/null 2>&1 &
    set +m
    for _ in $(seq 300); do [ -e started ] || sleep 0.1; done
    pkill -INT -f 'huffman(\.exe)? +grade --dir cases --timeout 100'
    wait
    expect "Ctrl-C stops a run" "$(ls started)" started
    expect "nothing is left after Ctrl-C" "$(leftovers)" '!.'
}

test_sources() {
    local report
    expect "a source file" "$(in_cmd 'huffman grade --dir cases right.c')" '^right.c +2/2$'
    echo 'print(1 / 0)' >broken.py
    expect "no scratch paths" "$(in_cmd 'huffman grade --dir cases --format tap broken.py')" '^ *broken.py:1: ZeroDivisionError' '!\\\?\\|\.grade'
    report=$(in_cmd 'huffman grade --dir cases wrong.c')
    expect "the printed command runs" "$(in_cmd "$(grep -A 1 '^To run' <<<"$report" | tail -n 1)")" '^A 6$' '^D 8$' '!not recognize|not found|warning'
    report=$(in_cmd 'huffman grade "huffman codes --input counted --format bare --zero heavier"')
    expect "so does one with several lines of input" "$(in_cmd "$(tail -n 1 <<<"$report")")" '^[01]+$' '!not recognize|not found|huffman:'
    expect "--build and --run use cmd" \
        "$(in_cmd 'huffman grade --dir cases --build "gcc -o lab.exe right.c && echo built" --run lab.exe right.c')" '2/2$'
    expect "a missing compiler is not the student's fault" \
        "$(in_cmd 'huffman grade --dir cases --build "clang-99 right.c" right.c')" 'not graded. The command clang-99'
}

test_download() {
    mkdir -p class/made class/mistyped class/nothing
    cp right.c class/made && echo 'int main(' >class/mistyped/right.c
    printf 'lab.exe: right.c\n\tgcc -o lab.exe right.c\n' | tee class/made/Makefile >class/mistyped/Makefile
    tar -czf class/packed.tar.gz sol.py
    zip -q class/zipped.zip sol.py && zip -qP secret class/locked.zip sol.py
    (cd class && zip -q climbing.zip ../sol.py && zip -qr ../class.zip .)
    expect "there is no sandbox" "$(in_cmd 'huffman grade --dir cases --submissions class.zip')" 'WSL.*--no-sandbox' '!made'
    expect "a zip of submissions" "$(in_cmd 'huffman grade --no-sandbox --dir cases --submissions class.zip --format csv')" \
        '^made,2,2' '^packed,2,2' '^zipped,2,2' '^mistyped,0,2,.*review' '^nothing,0,2' '^locked,0,2,.*review' '^climbing,0,2,.*leads outside'
}

test_messages() {
    expect "single quotes" "$(in_cmd "huffman codes --text 'banana'")" 'use double quotes'
    expect "a hint can be pasted" "$(in_cmd "$(in_cmd 'huffman freqs a:1, b:2' | sed -n 's/.*try: //p')")" '^b 2$'
}

wine huffman generate --seed 1 --count 2 --dir cases || exit 2
x86_64-w64-mingw32-gcc -w -o student.exe "$here/student.c" || exit 2
cp "$here/student.c" right.c
{ echo '#define FAULT "wrong"' && cat right.c; } >wrong.c
echo 'import subprocess; subprocess.run(["huffman"])' >sol.py

test_programs
test_looping
test_sources
test_download
test_messages
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
