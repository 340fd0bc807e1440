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
