//! Running someone else's program within limits.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf, MAIN_SEPARATOR};
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use super::calls::{
    crash_code, describe_crash, is_lack_of_resources, limit_resources, ProcessGroup,
};
use super::cleanup::{CleanupGuard, Resource};
use super::scratch::ScratchSpace;
use crate::tools::error::in_words;

/// How much more than is expected of it a program may print, on both streams together.
pub const SPARE_OUTPUT: u64 = 16 << 20;

/// A program that used this share of its time limit as processor time was not kept waiting.
const BUSY_SHARE: f64 = 0.9;

/// What a program may use. Sizes are in bytes.
#[derive(Clone, Copy)]
pub struct Limits {
    /// By the clock.
    pub time: Duration,
    /// On both streams together.
    pub output: u64,
    /// For any file that it writes. The kernel holds this one, even if we are stopped.
    pub file_size: u64,
    /// Of address space.
    pub memory: Option<u64>,
    /// Of memory that it may write to. Unlike the address space, this suits Java.
    pub data: Option<u64>,
}

/// How a run ended. It is displayed as the rest of a sentence that begins with "It".
#[derive(Debug)]
pub enum Termination {
    /// By itself, with this status.
    Exited(i32),
    /// It crashed with this signal, or on Windows with this exception code.
    Crashed(i32),
    /// It was stopped at this `limit`, when it had `used` so much processor time.
    TimedOut { limit: Duration, used: Duration },
    /// It wrote too much.
    Flooded,
    /// It could not be started, through a fault of its own.
    NotStarted(io::Error),
}

impl Termination {
    /// Whether it is a time-out during which the program had a processor to itself. Other
    /// programs on the machine cannot have caused such a time-out.
    pub fn used_its_processor_time(&self) -> bool {
        matches!(*self, Self::TimedOut { limit, used } if used >= limit.mul_f64(BUSY_SHARE))
    }
}

impl fmt::Display for Termination {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exited(status) => write!(f, "ended with exit status {status}"),
            Self::Crashed(code) => write!(f, "crashed with {}", describe_crash(*code)),
            Self::TimedOut { limit, .. } => {
                write!(f, "was still running after {} s", limit.as_secs_f32())
            }
            Self::Flooded => write!(f, "was stopped for printing too much"),
            Self::NotStarted(cause) => write!(f, "cannot be started: {}", in_words(cause)),
        }
    }
}

/// What a program did.
pub struct FinishedRun {
    /// How it ended.
    pub termination: Termination,
    /// Its standard output; of a flood, only the start.
    pub output: Vec<u8>,
    /// Its standard error, likewise.
    pub error: Vec<u8>,
    /// How long it took.
    pub time: Duration,
}

impl FinishedRun {
    /// Whether it ended with status 0.
    pub fn succeeded(&self) -> bool {
        matches!(self.termination, Termination::Exited(0))
    }

    /// Its exit status, if it ended by itself.
    pub fn exit_status(&self) -> Option<i32> {
        match self.termination {
            Termination::Exited(status) => Some(status),
            _ => None,
        }
    }

    /// Takes `folder` off the front of the paths in its standard error.
    pub fn hide(&mut self, folder: &Path) {
        let native = format!("{}{MAIN_SEPARATOR}", folder.display());
        // Some tools on Windows write their paths with forward slashes.
        for prefix in [native.replace(MAIN_SEPARATOR, "/"), native] {
            let error = String::from_utf8_lossy(&self.error);
            if error.contains(&prefix) {
                self.error = error.replace(&prefix, "").into_bytes();
            }
        }
    }
}

/// Runs `command` until it ends, passes a limit, or `has_overflowed` something else. Its output
/// goes through files in `folder`, a part of `scratch`. Whatever it started is gone afterwards.
///
/// If the standard input of `command` is a pipe, it gets the few bytes that are `typed` and then
/// stays open, as a keyboard does.
///
/// An error is this machine's, and never the program's.
pub fn supervise(
    mut command: Command,
    typed: &[u8],
    scratch: &ScratchSpace,
    folder: &Path,
    limits: Limits,
    has_overflowed: impl Fn() -> bool,
) -> io::Result<FinishedRun> {
    let [output, error] = ["out", "err"].map(|name| folder.join(name));
    // Appending lets a program write to `/dev/stdout` by name as well. On Windows it would take
    // away the right to write at an offset, which some C libraries need.
    let create = |path| {
        File::options()
            .write(true)
            .append(cfg!(unix))
            .create(true)
            .open(path)
    };
    command.stdout(create(&output)?).stderr(create(&error)?);
    limit_resources(
        &mut command,
        limits.file_size + 1,
        limits.memory,
        limits.data,
    );
    let printed = [Capture::new(output)?, Capture::new(error)?];
    let floods = || {
        // A disk that is full for a moment must be seen, to excuse whoever fails then.
        scratch.times_full();
        printed.iter().map(Capture::size).sum::<u64>() > limits.output || has_overflowed()
    };

    let started = Instant::now();
    let termination = match start(command) {
        Ok((mut child, group, _guard)) => {
            if let Some(keyboard) = &mut child.stdin {
                // The program may have ended without reading.
                let _ = keyboard.write_all(typed);
            }
            wait(child, group, limits.time, floods)?
        }
        Err(cause) if is_lack_of_resources(&cause) => return Err(cause),
        Err(cause) => Termination::NotStarted(cause),
    };
    let time = started.elapsed();
    let most = match termination {
        Termination::Flooded => 4096,
        _ => limits.output,
    };
    let [output, error] = printed.map(|capture| capture.read(most));
    Ok(FinishedRun {
        termination,
        output: output?,
        error: error?,
        time,
    })
}

/// The file that receives one of a program's output streams.
enum Capture {
    /// On Unix the file is held open, so that the program cannot delete or replace it.
    Open(File),
    /// On Windows an open file would keep its folder from being deleted after Ctrl-C.
    Closed(PathBuf),
}

impl Capture {
    fn new(path: PathBuf) -> io::Result<Self> {
        if cfg!(windows) {
            return Ok(Self::Closed(path));
        }
        File::open(path).map(Self::Open)
    }

    fn size(&self) -> u64 {
        let metadata = match self {
            Self::Open(file) => file.metadata(),
            Self::Closed(path) => path.metadata(),
        };
        metadata.map_or(0, |metadata| metadata.len())
    }

    /// The contents, up to `limit` bytes.
    fn read(self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size().min(limit) as usize);
        let file = match self {
            Self::Open(file) => file,
            Self::Closed(path) => File::open(path)?,
        };
        file.take(limit).read_to_end(&mut bytes).and(Ok(bytes))
    }
}

/// Starts `command` as a family that the guard ends. It is patient with a machine that is short
/// of processes or memory, since another program may hold them for a while.
fn start(mut command: Command) -> io::Result<(Child, ProcessGroup, CleanupGuard)> {
    let mut pause = Duration::ZERO;
    loop {
        let started = CleanupGuard::new(|| {
            let (child, group) = ProcessGroup::start(&mut command)?;
            Ok(((child, group), Resource::ProcessGroup(group)))
        });
        match started {
            Ok(((child, group), guard)) => return Ok((child, group, guard)),
            Err(cause) if !is_lack_of_resources(&cause) || pause.as_millis() > 500 => {
                return Err(cause)
            }
            Err(_) => pause += Duration::from_millis(5),
        }
        thread::sleep(pause);
    }
}

fn wait(
    mut child: Child,
    group: ProcessGroup,
    limit: Duration,
    floods: impl Fn() -> bool,
) -> io::Result<Termination> {
    let started = Instant::now();
    loop {
        let elapsed = started.elapsed();
        let status = child.try_wait()?;
        if floods() {
            let _ = child.kill().and_then(|()| child.wait());
            return Ok(Termination::Flooded);
        } else if let Some(status) = status {
            let exited = Termination::Exited(status.code().unwrap_or_default());
            return Ok(crash_code(status).map_or(exited, Termination::Crashed));
        } else if elapsed > limit {
            let used = group.stop(child);
            return Ok(Termination::TimedOut { limit, used });
        }
        // So that neither a quick program nor a slow one is looked at too late or too often.
        thread::sleep((elapsed / 8).clamp(Duration::from_micros(100), Duration::from_millis(5)));
    }
}
