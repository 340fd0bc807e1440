//! Tests that run the built program as its users do. They need a Unix shell.
#![cfg(unix)]

mod builds;
mod causes;
mod check;
mod class;
mod compress;
mod conventions;
mod downloads;
mod drawings;
mod editions;
mod experiments;
mod generate;
mod grade;
mod gradebook;
mod harness;
mod java;
mod lab;
mod manual;
mod messages;
mod mutants;
mod planted;
#[path = "../../src/tools/random.rs"]
#[allow(dead_code)]
mod random;
mod shell_lines;
mod slips;
mod solutions;
mod standings;
mod submissions;
mod support;
mod table_errors;
mod table_punctuation;
mod tables;
mod textbooks;
mod working;
