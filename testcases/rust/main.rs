//! Integration tests, which run the built `huffman` program and `run_tests.sh` as their users do.
//!
//! Each module tests one command or subject, and its header says which. The shared helpers are in
//! `support/`, so read `support/mod.rs` first. The tests need a Unix shell and a C compiler. A test
//! that needs another tool is skipped if that tool is not installed.
#![cfg(unix)]

mod builds;
mod check;
mod check_any_weights;
mod command_line_hints;
mod compress;
mod conventions;
mod downloads;
mod drawings;
mod exam_questions;
mod experiments;
mod feedback_files;
mod generate;
mod grade;
mod gradebook;
mod harness;
mod harness_solution;
mod input_kinds;
mod java;
mod known_bugs;
mod lab;
mod lab_variants;
mod manual;
mod messages;
mod out_folder;
// The program's own seeded generator is compiled in, because the crate has no dependencies.
#[path = "../../src/tools/random.rs"]
#[allow(dead_code)]
mod random;
mod review_flags;
mod sandbox;
mod shell_lines;
mod solutions;
mod source_errors;
mod stop_lines;
mod submissions;
mod support;
mod table_errors;
mod table_punctuation;
mod tables;
mod textbooks;
mod zips;
