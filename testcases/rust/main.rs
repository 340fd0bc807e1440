//! Tests that run the built program as its users do. They need a Unix shell.
#![cfg(unix)]

mod builds;
mod check;
mod command_line_hints;
mod compress;
mod conventions;
mod downloads;
mod drawings;
mod exam_questions;
mod experiments;
mod generate;
mod grade;
mod gradebook;
mod harness;
mod harness_solution;
mod java;
mod known_bugs;
mod lab;
mod lab_variants;
mod manual;
mod messages;
mod mutants;
#[path = "../../src/tools/random.rs"]
#[allow(dead_code)]
mod random;
mod review_flags;
mod shell_lines;
mod solutions;
mod submissions;
mod support;
mod table_errors;
mod table_punctuation;
mod tables;
mod textbooks;
