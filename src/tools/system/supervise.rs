//! Running someone else's program within limits.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use super::calls::{is_lack_of_resources, limit_resources, signal_of, Family};
use super::cleanup::{Guard, Leftover};

/// What a program may use.
#[derive(Clone, Copy)]
pub struct Limits {
    /// By the clock.
    pub time: Duration,
    /// In bytes, on both streams together.
    pub output: u64,
    /// In bytes, for any file that it writes. The kernel holds this one, even if we are stopped.
    pub file_size: u64,
    /// In bytes of address space.
    pub memory: Option<u64>,
}

/// How a run ended.
#[derive(Debug)]
pub enum Ending {
    /// By itself, with this status.
    Exited(i32),
    /// By this signal.
    Signalled(i32),
    /// It was stopped when this time was up.
    TimedOut(Duration),
    /// It wrote too much.
    Flooded,
    /// It could not be started, through a fault of its own.
    NotStarted(io::Error),
}

/// What a program did.
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// Its standard output; of a flood, only the start.
    pub output: Vec<u8>,
    /// Its standard error, likewise.
    pub error: Vec<u8>,
    /// How long it took.
    pub time: Duration,
}

/// Runs `command` until it ends, passes a limit, or `has_overflowed` something else. Its output
/// goes through files in `folder`. Whatever it started is gone when this returns.
///
/// An error is this machine's, and never the program's.
pub fn supervise(
    mut command: Command,
    folder: &Path,
    limits: Limits,
    has_overflowed: impl Fn() -> bool,
) -> io::Result<Run> {
    let [output, error] = ["out", "err"].map(|name| folder.join(name));
    // Appending lets a program write to `/dev/stdout` by name as well.
    let create = |path| File::options().append(true).create(true).open(path);
    command.stdout(create(&output)?).stderr(create(&error)?);
    limit_resources(&mut command, limits.file_size + 1, limits.memory);
    let printed = [File::open(output)?, File::open(error)?];
    let size = |file: &File| file.metadata().map_or(0, |file| file.len());
    let floods = || printed.iter().map(size).sum::<u64>() > limits.output || has_overflowed();

    let started = Instant::now();
    let ending = wait(command, limits.time, floods)?;
    let time = started.elapsed();
    let most = match ending {
        Ending::Flooded => 4096,
        _ => limits.output,
    };
    let [output, error] = printed.map(|file| {
        let mut bytes = Vec::with_capacity(size(&file).min(most) as usize);
        file.take(most).read_to_end(&mut bytes).map(|_| bytes)
    });
    Ok(Run {
        ending,
        output: output?,
        error: error?,
        time,
    })
}

fn wait(mut command: Command, limit: Duration, floods: impl Fn() -> bool) -> io::Result<Ending> {
    let mut pauses = 1..=100;
    let (mut child, _family) = loop {
        let start = || Family::start(&mut command).map(|(child, it)| (child, Leftover::Family(it)));
        match Guard::new(start) {
            Ok(started) => break started,
            Err(cause) if !is_lack_of_resources(&cause) => return Ok(Ending::NotStarted(cause)),
            // Another program may hold them for a while.
            Err(cause) => thread::sleep(Duration::from_millis(5 * pauses.next().ok_or(cause)?)),
        }
    };
    drop(command);
    let started = Instant::now();
    let ending = loop {
        let (elapsed, status) = (started.elapsed(), child.try_wait()?);
        if floods() {
            break Ending::Flooded;
        } else if let Some(status) = status {
            let exited = Ending::Exited(status.code().unwrap_or_default());
            break signal_of(status).map_or(exited, Ending::Signalled);
        } else if elapsed > limit {
            break Ending::TimedOut(limit);
        }
        // So that neither a quick program nor a slow one is looked at too late or too often.
        thread::sleep((elapsed / 8).clamp(Duration::from_micros(100), Duration::from_millis(5)));
    };
    let _ = child.kill().and_then(|()| child.wait());
    Ok(ending)
}

/// `SIGSEGV, a segmentation fault`. A name says how a program died, and not why.
pub fn signal_name(signal: i32) -> String {
    let name = match (signal, cfg!(target_os = "linux")) {
        (1, _) => "SIGHUP",
        (2, _) => "SIGINT",
        (3, _) => "SIGQUIT",
        (4, _) => "SIGILL, an illegal instruction",
        (5, _) => "SIGTRAP, a trap",
        (6, _) => "SIGABRT, an abort",
        (7, true) | (10, false) => "SIGBUS, a bad access to memory",
        (8, _) => "SIGFPE, an error in arithmetic",
        (9, _) => "SIGKILL",
        (10, true) | (30, false) => "SIGUSR1",
        (11, _) => "SIGSEGV, a segmentation fault",
        (12, true) | (31, false) => "SIGUSR2",
        (13, _) => "SIGPIPE, a broken pipe",
        (14, _) => "SIGALRM",
        (15, _) => "SIGTERM",
        (24, _) => "SIGXCPU, too much processor time",
        (25, _) => "SIGXFSZ, a file too large",
        (31, true) | (12, false) => "SIGSYS, a bad system call",
        _ => return signal.to_string(),
    };
    name.to_owned()
}
