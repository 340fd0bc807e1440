//! Tests that run the built program as its users do. They need a Unix shell.
#![cfg(unix)]

mod class;
mod conventions;
mod drawings;
mod faulty;
mod files;
mod grading;
mod harness;
mod lab;
mod manual;
mod messages;
mod support;
mod tables;
mod textbooks;
