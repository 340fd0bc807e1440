//! Running someone else's program within limits.

use std::process::Command;
use std::time::{Duration, Instant};
use std::{io, thread};

use super::calls::{signal_of, Family};
use super::cleanup::{Guard, Leftover};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By itself, with this status.
    Exited(i32),
    /// By this signal.
    Signalled(i32),
    /// It was stopped when its time was up.
    TimedOut,
    /// It printed too much.
    Flooded,
}

/// Runs `command` until it ends, `limit` has passed, or it `floods`. Whatever it started is
/// gone when this returns.
pub fn supervise(
    command: &mut Command,
    limit: Duration,
    floods: impl Fn() -> bool,
) -> io::Result<Ending> {
    let start = || Family::start(command).map(|(child, family)| (child, Leftover::Family(family)));
    let (mut child, _family) = Guard::new(start)?;
    let started = Instant::now();
    let ending = loop {
        let (status, elapsed) = (child.try_wait()?, started.elapsed());
        if floods() {
            break Ending::Flooded;
        } else if let Some(status) = status {
            let exited = Ending::Exited(status.code().unwrap_or_default());
            break signal_of(status).map_or(exited, Ending::Signalled);
        } else if elapsed > limit {
            break Ending::TimedOut;
        }
        // So that neither a quick program nor a slow one is looked at too late or too often.
        thread::sleep((elapsed / 8).clamp(Duration::from_micros(100), Duration::from_millis(5)));
    };
    let _ = child.kill().and_then(|()| child.wait());
    Ok(ending)
}
