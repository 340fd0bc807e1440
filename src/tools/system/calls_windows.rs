//! Outside Unix, an interrupt ends the program at once, and only a family's head is killed.
//! `calls.rs` documents each item.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

pub use std::alloc::System as Allocator;

pub fn close(_: File) -> io::Result<()> {
    Ok(())
}

pub fn defer_interrupts() {}

pub fn obey_interrupt(_: impl FnOnce()) {}

pub struct InheritedLimit;

impl InheritedLimit {
    pub fn new(_: u64) -> Self {
        Self
    }
}

pub fn limit_resources(_: &mut Command, _: u64, _: Option<u64>, _: Option<u64>) {}

pub fn free_space(_: &Path) -> u64 {
    u64::MAX
}

pub fn most_open_files() -> usize {
    usize::MAX
}

pub fn is_lack_of_resources(_: &io::Error) -> bool {
    false
}

pub fn signal_of(_: ExitStatus) -> Option<i32> {
    None
}

#[derive(Clone, Copy, PartialEq)]
pub struct ProcessGroup;

impl ProcessGroup {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        Ok((command.spawn()?, Self))
    }

    pub fn stop(self, mut head: Child) -> Duration {
        let _ = head.kill().and_then(|()| head.wait());
        Duration::ZERO
    }

    pub fn end(self, _: &[Self]) {}
}
