//! Building a submission as it was handed in, and which of its errors are reported.

use crate::class::*;
use crate::support::*;

#[test]
fn a_folder_that_a_makefile_locks_is_not_the_machines_fault() {
    if lacks(&["make"]) {
        return;
    }
    let makefile = "lab:\n\tcc -o lab main.c; mkdir locked; chmod 0 locked\n";
    let scratch = class_with(&[("s/Makefile", makefile), ("s/main.c", C)]);
    assert_eq!(grade(&scratch, "").ok(), "s  1/1\n");
}

#[test]
fn a_students_module_may_have_the_name_of_a_standard_one() {
    if lacks(&["python3"]) {
        return;
    }
    let scratch = class_with(&[("s/main.py", "print('one')"), ("s/token.py", "END = 'Z'")]);
    let report = grade(&scratch, "").ok();
    assert!(report.starts_with("s  1/1\n"), "{report}");
    assert!(!report.contains("does not build"), "{report}");
}
