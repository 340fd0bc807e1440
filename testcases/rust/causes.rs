//! Solutions with the mistakes that students make: twelve varied cases catch each, and the
//! report names it.

use crate::support::*;

/// A right solution. Each fault below rewrites a part of it.
const SOLUTION: &str = r#"import sys
text = sys.stdin.read().split("Z")[0]
counts = {letter: text.count(letter) for letter in "ABCDEF"}
forest = sorted(((count, letter, ()) for letter, count in counts.items()), key=lambda t: t[0])
while len(forest) > 1:
    left, right = forest.pop(0), forest.pop(0)
    forest.append((left[0] + right[0], "$", (left, right)))
    forest.sort(key=lambda t: t[0])
rows = []
def walk(tree, code):
    if not tree[2]: rows.append((tree[1], tree[0], code))
    for bit, child in zip("01", tree[2]): walk(child, code + bit)
walk(forest[0], "")
for letter, count, _ in rows: print(letter, count)
for letter, _, code in sorted(rows): print(letter, code)
"#;

const COUNT_ONLY: &str = "mend only the counting";

/// What is rewritten, and words of the report on the frequencies and of that on the codes.
/// No words mean that this list is still right.
type Fault = (
    &'static [(&'static str, &'static str)],
    &'static str,
    &'static str,
);

const FAULTS: &[Fault] = &[
    (
        &[("_ in rows:", "_ in sorted(rows):")],
        "sorted by letter",
        "",
    ),
    (
        &[("_ in rows:", "_ in sorted(rows, key=lambda r: -r[1]):")],
        "sorted by weight",
        "",
    ),
    (
        &[("if not tree[2]: rows", "rows")],
        "inner nodes",
        "inner nodes",
    ),
    (
        &[("if not tree[2]: rows", "rows"), ("\"$\"", "\"\\0\"")],
        "inner nodes",
        "inner nodes",
    ),
    (
        &[
            ("[0]\ncounts", "[0] + \"Z\"\ncounts"),
            ("ABCDEF", "ABCDEFZ"),
        ],
        "the Z is counted",
        "the Z is counted",
    ),
    (
        &[("\"ABCDEF\"", "sorted(set(text))")],
        "line end",
        "line end",
    ),
    (
        &[("count(letter)", "count(letter) % 256")],
        "wrap around at 256",
        "wrap around at 256",
    ),
    (
        &[("count(letter)", "count(letter) + 1")],
        COUNT_ONLY,
        "Wrong",
    ),
    (&[("stdin.read()", "stdin.readline()")], COUNT_ONLY, "Wrong"),
    (&[("t: t[0]", "t: -t[0]")], "two heaviest", "two heaviest"),
    (
        &[("    forest.sort(key=lambda t: t[0])\n", "")],
        "not put back in order",
        "not put back in order",
    ),
    (
        &[("left, right =", "right, left =")],
        "in every merge",
        "0 and 1 swapped",
    ),
    (
        &[(
            "(left, right)))",
            "(left, right)[::-1 if len(forest) == 4 else 1]))",
        )],
        "wrong way round in the merge",
        "Merge 1 puts the heavier",
    ),
    (
        &[("forest[0], \"\"", "forest[0], \"0\"")],
        "",
        "a bit for the root",
    ),
    (&[("code + bit", "bit + code")], "", "backwards"),
    (
        &[("forest.pop(0)\n", "forest.pop(len(forest) == 3)\n")],
        "Wrong",
        "was waiting",
    ),
];

/// The report of `grade` on the solution with `rewrites`, cut down to `part`.
fn grade(part: &str, rewrites: &[(&str, &str)], options: &str) -> Run {
    let mut source = match part {
        "freqs" => SOLUTION.replace("print(letter, code)", "pass"),
        "codes" => SOLUTION.replace("print(letter, count)", "pass"),
        _ => SOLUTION.to_owned(),
    };
    for (right, wrong) in rewrites {
        assert!(source.contains(right), "{right}");
        source = source.replace(right, wrong);
    }
    Scratch::new().write("sol.py", source).sh(&format!(
        "huffman generate --seed 7 --varied --part {part} --count 12 --dir cases && \
         python=$(python3 -c 'import sys; print(sys.executable)') && \
         huffman grade --dir cases {options} \"'$python' -S sol.py\""
    ))
}

fn assert_named(part: &str, words_of: fn(&Fault) -> &str) {
    for fault in FAULTS {
        let (run, words) = (grade(part, fault.0, ""), words_of(fault));
        assert_eq!(run.status, Some(i32::from(!words.is_empty())), "{run:?}");
        assert!(run.out.contains(words), "no {words:?} in: {}", run.out);
    }
}

#[test]
fn each_fault_is_named_from_the_frequencies() {
    assert_named("freqs", |fault| fault.1);
}

#[test]
fn each_fault_is_named_from_the_codes() {
    assert_named("codes", |fault| fault.2);
}

#[test]
fn the_first_cause_comes_first_in_a_whole_output() {
    assert!(grade("both", &[], "--exact")
        .ok()
        .ends_with("sol.py  12/12\n"));
    let report = grade("both", &[("count(letter)", "count(letter) + 1")], "").out;
    assert!(
        report.contains("Wrong: the frequencies") && report.contains(COUNT_ONLY),
        "{report}"
    );
}

#[test]
fn chatter_around_a_right_answer_passes_with_any_optimal() {
    let chatter = [
        ("import sys", "import sys; print('Enter letters: ', end='')"),
        (
            "import sys",
            "import sys; print('Lab 9: Huffman codes\\n-----')",
        ),
        (
            "import sys",
            "import sys, atexit; atexit.register(print, 'Done in 3 ms.')",
        ),
    ];
    for part in ["freqs", "codes", "both"] {
        for rewrite in chatter {
            assert!(grade(part, &[rewrite], "--any-optimal")
                .ok()
                .contains("12/12"));
        }
    }
    let report = grade("codes", &chatter[..1], "").out;
    assert!(
        report.contains("The answer is right") && report.contains("+Enter letters: A"),
        "{report}"
    );
}
