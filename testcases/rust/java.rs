//! Tests of Java submissions: their folder names, their file names and their `main` methods.
//!
//! The class has a single case, which expects the output `one`.

use crate::support::class::*;
use crate::support::*;

/// A Java program that passes the case.
const MAIN: &str =
    r#"public class Main { public static void main(String[] a) { System.out.println("one"); } }"#;

/// Java requires a file to be named after its public class, so `grade` has to rename
/// `renamed.java`. The name must come from `Main`, not from `Old`.
#[test]
fn a_commented_out_class_is_ignored_when_naming_the_file() {
    if any_tool_missing(&["javac"]) {
        return;
    }
    let source = format!("/*\npublic class Old {{\n}}\n*/\n{MAIN}");
    let scratch = class_with(&[("a/Main.java", &source), ("b/renamed.java", &source)]);
    assert_eq!(grade(&scratch, "").assert_ok(), "a  1/1\nb  1/1\n");
}

/// A colon separates the entries of a Java class path, and the C locale cannot represent `á`.
#[test]
fn folder_names_with_colons_and_accents_work_in_the_c_locale() {
    if any_tool_missing(&["javac", "make"]) {
        return;
    }
    let makefile = "all:\n\tjavac Main.java\n";
    let scratch = class_with(&[
        ("a: Práctica 1/Main.java", MAIN),
        ("b/Lab 3: Práctica/Main.java", MAIN),
        ("b/Lab 3: Práctica/Makefile", makefile),
        ("c/Lab 3: Práctica/Main.java", MAIN),
        ("c/notes.txt", ""),
        ("d/Lab 3: Huffman/Main.java", MAIN),
        ("d/Lab 3: Huffman/Makefile", makefile),
        ("d/notes.txt", ""),
    ]);
    let run = scratch.sh("LC_ALL=C huffman grade --dir cases --submissions in");
    let rows = ["a: Práctica 1", "b", "c", "d"].map(|name| format!("{name:13}  1/1\n"));
    assert_eq!(run.assert_ok(), rows.concat());
}

/// `grade` looks for `main` in the class files. The `long` constant takes two slots of the constant
/// pool, which the class file reader must allow for.
#[test]
fn a_class_that_only_calls_main_is_not_a_program() {
    if any_tool_missing(&["javac"]) {
        return;
    }
    let caller = "class Caller { long big = 1L << 40; void call() { Main.main(null); } }";
    let scratch = class_with(&[("s/Main.java", MAIN), ("s/Caller.java", caller)]);
    assert_eq!(grade(&scratch, "").assert_ok(), "s  1/1\n");
    assert_eq!(grade(&scratch, "--run 'java Main'").assert_ok(), "s  1/1\n");
}

/// Recent versions of Java allow a `main` that is not static, or is outside any class. With an
/// older version, the report must show Java's own complaint.
#[test]
fn an_instance_main_method_is_run() {
    if any_tool_missing(&["javac"]) {
        return;
    }
    let method = r#"void main() { System.out.println("one"); }"#;
    let scratch = class_with(&[("a/Main.java", &format!("class Main {{ {method} }}"))]);
    let has_java_21 = scratch
        .sh("javac --release 21 -d work in/a/Main.java")
        .status
        == Some(0);
    if has_java_21 {
        scratch.write("in/b/Main.java", method);
        assert_eq!(grade(&scratch, "").assert_ok(), "a  1/1\nb  1/1\n");
    } else {
        let report = grade(&scratch, "").out;
        assert!(report.contains("Main method not found"), "{report}");
    }
}

/// With 96 GiB of memory, Java starts with a heap that exceeds the limit for build tools.
#[test]
fn a_large_server_is_not_taken_for_a_broken_one() {
    if any_tool_missing(&["javac"]) {
        return;
    }
    let scratch = class_with(&[(
        "Ann.java",
        "class Ann { public static void main(String[] a) {} }",
    )]);
    let run = scratch.sh(
        "JAVA_TOOL_OPTIONS=-XX:MaxRAM=96g huffman grade --dir cases --submissions in --format csv",
    );
    assert_rows(&run, &[("Ann,0,1,", "no output")]);
}
