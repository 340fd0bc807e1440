//! Runs an untrusted program, such as a student's solution or a compiler, within limits on its
//! time, memory and output, and captures what it prints. The entry point is [`supervise`].

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf, MAIN_SEPARATOR};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use super::calls::{
    crash_code, describe_crash, is_resource_shortage, limit_resources, ProcessGroup,
};
use super::cleanup::{CleanupGuard, Resource};
use super::sandbox::{Access, SETUP_FAILED};
use super::scratch::ScratchSpace;
use crate::tools::error::io_error_message;

/// How many bytes a program may print beyond its expected output. This leaves ample room for
/// debugging output, but stops an endless loop from filling the disk.
pub const EXTRA_OUTPUT_BYTES: u64 = 16 << 20;

/// A program whose CPU time reaches this fraction of its time limit was running nearly all the
/// time, and so was not slowed down by other programs.
const CPU_BOUND_FRACTION: f64 = 0.9;

/// How many bytes of each stream are kept when a program writes too much. A report only shows the
/// start.
const EXCESS_OUTPUT_KEPT: u64 = 4096;

/// The limit on the writable memory of each process of a student's build or program, in bytes. It
/// keeps a runaway compiler or an endless loop from exhausting the machine.
pub const DEFAULT_MEMORY: u64 = 1536 << 20;

/// How long a program may take to answer [`Limits::last_signal`].
const TIME_AFTER_SIGNAL: Duration = Duration::from_millis(1500);

/// The resources that a program may use. Sizes are in bytes.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The limit on wall-clock time.
    pub time: Duration,
    /// The limit on standard output and standard error together.
    pub output: u64,
    /// The limit on each file that the program writes. On Unix the kernel enforces it, so it holds
    /// even while the grader is suspended.
    pub file_size: u64,
    /// The limit on address space.
    pub memory: Option<u64>,
    /// The limit on writable memory. Unlike `memory`, this suits Java, which reserves far more
    /// address space than it uses.
    pub data: Option<u64>,
    /// A signal to send at the time limit, shortly before the program is killed. Windows has none.
    pub last_signal: Option<i32>,
}

/// How a run ended. Its `Display` text completes a sentence such as "It ...".
pub enum Termination {
    /// The program exited with this status.
    Exited(i32),
    /// The program crashed with this signal, or on Windows with this exception code.
    Crashed(i32),
    /// The program was killed at the time `limit`, after using `cpu_time`.
    TimedOut { limit: Duration, cpu_time: Duration },
    /// The program was killed for writing too much.
    OutputLimitExceeded,
    /// The program could not be started, for example because it is missing or not executable.
    NotStarted(io::Error),
}

impl Termination {
    /// Checks whether the program timed out while using a processor nearly all the time. Other
    /// programs on the machine cannot have caused such a timeout.
    pub fn is_cpu_bound_timeout(&self) -> bool {
        matches!(*self, Self::TimedOut { limit, cpu_time } if cpu_time >= limit.mul_f64(CPU_BOUND_FRACTION))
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
            Self::OutputLimitExceeded => write!(f, "was stopped for printing too much"),
            Self::NotStarted(cause) => write!(f, "cannot be started: {}", io_error_message(cause)),
        }
    }
}

/// The result of running a program.
pub struct FinishedRun {
    /// How the run ended.
    pub termination: Termination,
    /// The standard output. If the program wrote too much, only the start is kept.
    pub output: Vec<u8>,
    /// The standard error, shortened in the same way.
    pub error: Vec<u8>,
    /// The wall-clock time that the run took.
    pub time: Duration,
}

impl FinishedRun {
    /// Returns the standard error as text.
    pub fn error_text(&self) -> String {
        String::from_utf8_lossy(&self.error).into_owned()
    }

    /// Checks whether the program exited with status 0.
    pub fn succeeded(&self) -> bool {
        matches!(self.termination, Termination::Exited(0))
    }

    /// Returns the exit status, or `None` if the program crashed, was killed or never started.
    pub fn exit_status(&self) -> Option<i32> {
        match self.termination {
            Termination::Exited(status) => Some(status),
            _ => None,
        }
    }

    /// Removes the prefix `folder` from the paths in the standard error, so that a report shows
    /// `main.c` and not the path of a temporary copy.
    pub fn strip_path_prefix(&mut self, folder: &Path) {
        let native = format!("{}{MAIN_SEPARATOR}", folder.display());
        // Some tools on Windows write their paths with forward slashes.
        for prefix in [native.replace(MAIN_SEPARATOR, "/"), native] {
            let error = self.error_text();
            if error.contains(&prefix) {
                self.error = error.replace(&prefix, "").into_bytes();
            }
        }
    }
}

/// What a program reads on its standard input.
pub enum Input<'a> {
    /// A file, or nothing.
    Stream(Stdio),
    /// These bytes, through a pipe that stays open as if a person were typing. They must fit in the
    /// pipe's buffer.
    Typed(&'a [u8]),
}

/// Runs `command`, with no more than this `access`, until it ends, exceeds one of `limits`, or
/// `has_overflowed` returns true. That callback is polled, and lets the caller limit something else,
/// such as the size of an unpacked archive. Any processes that the command leaves running are killed.
///
/// The output is captured in files in `folder`, which must be inside `scratch`.
///
/// An `Err` means that the grading machine failed. The program's own failures are described by the
/// [`Termination`] in the result.
pub fn supervise(
    command: Command,
    access: &Access,
    input: Input,
    scratch: &ScratchSpace,
    folder: &Path,
    limits: Limits,
    has_overflowed: impl Fn() -> bool,
) -> io::Result<FinishedRun> {
    let mut command = access.apply(command, folder)?;
    let (stream, typed_input) = match input {
        Input::Stream(stream) => (stream, &[][..]),
        Input::Typed(bytes) => (Stdio::piped(), bytes),
    };
    command.stdin(stream);
    let [output, error] = ["out", "err"].map(|name| folder.join(name));
    // Appending lets a program write to `/dev/stdout` by name as well. On Windows it would take
    // away the right to write at an offset, which some C libraries need.
    let create = |path| {
        File::options()
            .write(true)
            .append(cfg!(unix))
            .create(true)
            .truncate(false)
            .open(path)
    };
    command.stdout(create(&output)?).stderr(create(&error)?);
    limit_resources(
        &mut command,
        // One spare byte lets the output exceed its limit, which is how an excess is detected.
        limits.file_size + 1,
        limits.memory,
        limits.data,
    );
    let captures = [Capture::new(output)?, Capture::new(error)?];
    let exceeds_output_limit = || {
        // Record even a briefly full disk, so that a program which fails then is not blamed.
        scratch.poll_full_count();
        captures.iter().map(Capture::size).sum::<u64>() > limits.output || has_overflowed()
    };

    let started = Instant::now();
    let termination = match start(command) {
        Ok((mut child, group, _guard)) => {
            if let Some(stdin) = &mut child.stdin {
                // The program may have ended without reading.
                let _ = stdin.write_all(typed_input);
            }
            wait(child, group, limits, exceeds_output_limit)?
        }
        Err(cause) if is_resource_shortage(&cause) => return Err(cause),
        Err(cause) if cause.raw_os_error() == Some(SETUP_FAILED) => {
            return Err(io::Error::other("the sandbox could not be set up"))
        }
        Err(cause) => Termination::NotStarted(cause),
    };
    let time = started.elapsed();
    access.remove_escaping_links();
    let bytes_to_keep = match termination {
        Termination::OutputLimitExceeded => EXCESS_OUTPUT_KEPT,
        _ => limits.output,
    };
    let [output, error] = captures.map(|capture| capture.read(bytes_to_keep));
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

    /// Returns how many bytes have been written so far, or 0 if that is unknown.
    fn size(&self) -> u64 {
        let metadata = match self {
            Self::Open(file) => file.metadata(),
            Self::Closed(path) => path.metadata(),
        };
        metadata.map_or(0, |metadata| metadata.len())
    }

    /// Reads the captured output, up to `limit` bytes.
    fn read(self, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(self.size().min(limit) as usize);
        let file = match self {
            Self::Open(file) => file,
            Self::Closed(path) => File::open(path)?,
        };
        file.take(limit).read_to_end(&mut bytes).and(Ok(bytes))
    }
}

/// Starts `command` in a new process group, which is killed when the returned guard is dropped.
///
/// If the machine is short of processes or memory, this retries with growing pauses, for about 25
/// seconds in all, because another program may be holding them only for a while.
fn start(mut command: Command) -> io::Result<(Child, ProcessGroup, CleanupGuard)> {
    let mut pause = Duration::ZERO;
    loop {
        let started = CleanupGuard::new(|| {
            let (child, group) = ProcessGroup::start(&mut command)?;
            Ok(((child, group), Resource::ProcessGroup(group)))
        });
        match started {
            Ok(((child, group), guard)) => return Ok((child, group, guard)),
            Err(cause) if !is_resource_shortage(&cause) || pause.as_millis() > 500 => {
                return Err(cause)
            }
            Err(_) => pause += Duration::from_millis(5),
        }
        thread::sleep(pause);
    }
}

/// Polls `child` until it ends, runs for longer than its limit, or has written too much according to
/// `exceeds_output_limit`.
fn wait(
    mut child: Child,
    group: ProcessGroup,
    Limits {
        time: mut limit,
        mut last_signal,
        ..
    }: Limits,
    exceeds_output_limit: impl Fn() -> bool,
) -> io::Result<Termination> {
    let started = Instant::now();
    loop {
        let elapsed = started.elapsed();
        let status = child.try_wait()?;
        if exceeds_output_limit() {
            let _ = child.kill().and_then(|()| child.wait());
            return Ok(Termination::OutputLimitExceeded);
        } else if let Some(status) = status {
            let exited = Termination::Exited(status.code().unwrap_or_default());
            return Ok(crash_code(status).map_or(exited, Termination::Crashed));
        } else if elapsed > limit {
            let Some(signal) = last_signal.take() else {
                let cpu_time = group.kill_and_measure(child);
                return Ok(Termination::TimedOut { limit, cpu_time });
            };
            group.send(signal);
            limit += TIME_AFTER_SIGNAL;
        }
        // Poll often at first, so that a quick program is not kept waiting, and less often later,
        // so that watching a slow program costs little.
        thread::sleep((elapsed / 8).clamp(Duration::from_micros(100), Duration::from_millis(5)));
    }
}
