//! The few system calls that std lacks, each behind a safe function.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, CString};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{self, Child, Command, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

mod c {
    use std::ffi::{c_char, c_int, c_long, c_ulong};

    /// `rlim_t`
    #[cfg(target_env = "gnu")]
    pub type Limit = c_ulong;
    #[cfg(not(target_env = "gnu"))]
    pub type Limit = u64;

    /// `fsblkcnt_t`
    #[cfg(target_vendor = "apple")]
    pub type Blocks = u32;
    #[cfg(not(target_vendor = "apple"))]
    pub type Blocks = Limit;

    /// The start of a `struct statvfs`, and more than enough room for the rest.
    #[repr(C)]
    #[derive(Default)]
    pub struct FileSystem {
        _preferred_size: c_ulong,
        pub block_size: c_ulong,
        _blocks_and_free: [Blocks; 2],
        pub available: Blocks,
        _rest: [u64; 32],
    }

    /// A `struct rusage`. It begins with the user's and the system's seconds and microseconds.
    pub type Usage = [c_long; 64];

    extern "C" {
        pub fn _exit(status: c_int) -> !;
        pub fn close(descriptor: c_int) -> c_int;
        pub fn getpgid(process: c_int) -> c_int;
        pub fn getrlimit(resource: c_int, soft_and_hard: *mut [Limit; 2]) -> c_int;
        pub fn kill(process: c_int, signal: c_int) -> c_int;
        #[cfg(target_env = "gnu")]
        pub fn mallopt(option: c_int, value: c_int) -> c_int;
        #[cfg(target_os = "linux")]
        pub fn prctl(option: c_int, ...) -> c_int;
        pub fn raise(signal: c_int) -> c_int;
        pub fn setrlimit(resource: c_int, soft_and_hard: *const [Limit; 2]) -> c_int;
        pub fn signal(signal: c_int, handler: usize) -> usize;
        pub fn statvfs(path: *const c_char, facts: *mut FileSystem) -> c_int;
        pub fn wait4(
            process: c_int,
            status: *mut c_int,
            options: c_int,
            usage: *mut Usage,
        ) -> c_int;
    }

    const IS_LINUX: bool = cfg!(target_os = "linux");
    pub const SIG_DFL: usize = 0;
    pub const SIG_IGN: usize = 1;
    pub const SIGKILL: c_int = 9;
    pub const SIGCHLD: c_int = if IS_LINUX { 17 } else { 20 };
    /// SIGHUP, SIGINT, SIGQUIT, SIGTERM and SIGXFSZ.
    pub const INTERRUPTS: [c_int; 5] = [1, 2, 3, 15, 25];
    /// EAGAIN, ENOMEM, ENFILE and EMFILE.
    pub const SHORTAGES: [c_int; 4] = [if IS_LINUX { 11 } else { 35 }, 12, 23, 24];
    pub const ENOSPC: c_int = 28;
    pub const RLIMIT_FSIZE: c_int = 1;
    pub const RLIMIT_DATA: c_int = 2;
    pub const RLIMIT_CORE: c_int = 4;
    pub const RLIMIT_NOFILE: c_int = if IS_LINUX { 7 } else { 8 };
    pub const RLIMIT_AS: c_int = if IS_LINUX { 9 } else { 5 };
    #[cfg(target_os = "linux")]
    pub const PR_SET_CHILD_SUBREAPER: c_int = 36;
    #[cfg(target_env = "gnu")]
    pub const M_ARENA_MAX: c_int = -8;
}

/// Closes `file`, and gives the error that a quota or a network may have held back until now.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is taken from its only owner, so nothing uses it afterwards.
    match unsafe { c::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// How many bytes can still be written in `folder`; the most, if the system does not say.
pub fn free_space(folder: &Path) -> u64 {
    let path = CString::new(folder.as_os_str().as_bytes()).unwrap_or_default();
    let mut facts = c::FileSystem::default();
    // SAFETY: the path ends in a zero byte, and `facts` is larger than what is written to it.
    match unsafe { c::statvfs(path.as_ptr(), &mut facts) } {
        0 => (facts.available as f64 * facts.block_size as f64) as u64,
        _ => u64::MAX,
    }
}

/// The interrupt that has arrived, or 0.
static INTERRUPT: AtomicI32 = AtomicI32::new(0);

/// Running out of memory is obeyed like a signal, under this number.
const OUT_OF_MEMORY: c_int = -1;

/// Memory that is set aside once interrupts are deferred, to clean up with if the rest runs out.
static RESERVE: OnceLock<Mutex<Vec<u8>>> = OnceLock::new();

/// From now on, a signal that would end the program waits for [`obey_interrupt`].
pub fn defer_interrupts() {
    extern "C" fn note(signal: c_int) {
        INTERRUPT.store(signal, Ordering::SeqCst);
    }
    // SAFETY: this takes plain numbers. Otherwise each thread reserves 64 MiB of address space.
    #[cfg(target_env = "gnu")]
    let _ = unsafe { c::mallopt(c::M_ARENA_MAX, 1) };
    RESERVE.get_or_init(|| Mutex::new(Vec::with_capacity(1 << 20)));
    for signal in c::INTERRUPTS {
        // SAFETY: the handler only stores to an atomic, which is safe at any moment.
        unsafe {
            // What `nohup` and the like have ignored stays ignored.
            if c::signal(signal, note as extern "C" fn(c_int) as usize) == c::SIG_IGN {
                c::signal(signal, c::SIG_IGN);
            }
        }
    }
}

/// If an interrupt is waiting, runs `last_act` and dies of it, as the caller's shell expects.
pub fn obey_interrupt(last_act: impl FnOnce()) {
    let signal = INTERRUPT.load(Ordering::SeqCst);
    if signal != 0 {
        last_act();
        if signal == OUT_OF_MEMORY {
            die_for_lack_of_memory();
        }
        // SAFETY: these take plain numbers, and the default action needs no handler.
        unsafe {
            c::signal(signal, c::SIG_DFL);
            c::raise(signal);
        }
        // Only a container's first process survives that.
        process::exit(128 + signal);
    }
}

/// The signal that ended a process, if one did.
pub fn crash_code(status: ExitStatus) -> Option<i32> {
    status.signal()
}

/// A [`crash_code`] in words, such as `signal SIGSEGV, a segmentation fault`.
pub fn describe_crash(signal: i32) -> String {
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
        _ => return format!("signal {signal}"),
    };
    format!("signal {name}")
}

/// The soft and the hard limit on `resource`.
fn limits(resource: c_int) -> [c::Limit; 2] {
    let mut limits = [c::Limit::MAX; 2];
    // SAFETY: a `struct rlimit` is two such numbers.
    unsafe { c::getrlimit(resource, &mut limits) };
    limits
}

/// The soft limit on `resource`, or `most` if that is less.
fn lowered(resource: c_int, most: u64) -> c::Limit {
    (most.min(c::Limit::MAX as _) as c::Limit).min(limits(resource)[0])
}

/// While it lives, no file of this process or of those it starts passes a size, and none is a core.
pub struct InheritedLimit([(c_int, [c::Limit; 2]); 2]);

impl InheritedLimit {
    /// The limit of `file_size` bytes.
    pub fn new(file_size: u64) -> Self {
        Self(
            [(c::RLIMIT_FSIZE, file_size), (c::RLIMIT_CORE, 0)].map(|(resource, most)| {
                let before = limits(resource);
                // SAFETY: as in `limits`.
                unsafe { c::setrlimit(resource, &[lowered(resource, most), before[1]]) };
                (resource, before)
            }),
        )
    }
}

impl Drop for InheritedLimit {
    fn drop(&mut self) {
        for (resource, before) in &self.0 {
            // SAFETY: as in `limits`.
            unsafe { c::setrlimit(*resource, before) };
        }
    }
}

/// How many files this process may have open.
pub fn most_open_files() -> usize {
    limits(c::RLIMIT_NOFILE)[0].try_into().unwrap_or(usize::MAX)
}

/// Has the kernel hold `command` to these sizes in bytes, and write no core file. `memory` counts
/// all that it reserves, and `data` only what it may write to. An [`InheritedLimit`] of up to
/// twice the `file_size` will do.
pub fn limit_resources(
    command: &mut Command,
    file_size: u64,
    memory: Option<u64>,
    data: Option<u64>,
) {
    // Limits of its own take a fork, which makes a short run a quarter slower.
    let is_inherited = lowered(c::RLIMIT_FSIZE, 2 * file_size) == limits(c::RLIMIT_FSIZE)[0];
    if is_inherited && memory.or(data).is_none() {
        return;
    }
    let mut wanted = vec![(c::RLIMIT_FSIZE, file_size), (c::RLIMIT_CORE, 0)];
    wanted.extend(memory.map(|most| (c::RLIMIT_AS, most)));
    wanted.extend(data.map(|most| (c::RLIMIT_DATA, most)));
    // SAFETY: between fork and exec this only makes system calls, on numbers of its own.
    unsafe {
        command.pre_exec(move || {
            for &(resource, most) in &wanted {
                c::setrlimit(resource, &[lowered(resource, most); 2]);
            }
            Ok(())
        });
    }
}

/// Whether `cause` says that this machine is short of processes, memory or descriptors.
pub fn is_lack_of_resources(cause: &io::Error) -> bool {
    cause
        .raw_os_error()
        .is_some_and(|it| c::SHORTAGES.contains(&it))
}

/// Whether `cause` says that the disk is full.
pub fn is_lack_of_space(cause: &io::Error) -> bool {
    cause.raw_os_error() == Some(c::ENOSPC)
}

/// A process that we started and all that it starts, by the number of their process group.
#[derive(Clone, Copy, PartialEq)]
pub struct ProcessGroup(c_int);

/// The children that this process had before it started any: a shell's `exec` hands them on.
static INHERITED: OnceLock<Vec<c_int>> = OnceLock::new();

impl ProcessGroup {
    /// Starts `command` as the head of a family.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        INHERITED.get_or_init(|| {
            // SAFETY: this takes plain numbers. While the signal is ignored, no status is kept.
            unsafe { c::signal(c::SIGCHLD, c::SIG_DFL) };
            // SAFETY: this option takes one number. It makes orphans our children, not init's.
            #[cfg(target_os = "linux")]
            let _ = unsafe { c::prctl(c::PR_SET_CHILD_SUBREAPER, 1usize) };
            adopted()
        });
        let child = command.process_group(0).spawn()?;
        let group = Self(child.id() as c_int);
        Ok((child, group))
    }

    /// Kills the family, whose `head` has not been waited for. Gives the processor time it had.
    pub fn stop(self, head: Child) -> Duration {
        let targets = [head.id() as c_int, -self.0];
        targets.into_iter().flat_map(kill_and_reap).sum()
    }

    /// Kills the family, and on Linux also whoever has left one, but none of the `living`.
    pub fn end(self, living: &[Self]) {
        let _ = kill_and_reap(-self.0);
        // SAFETY: this takes a plain number.
        let group_of = |process| Self(unsafe { c::getpgid(process) });
        let is_stray = |&process: &c_int| {
            let group = group_of(process);
            let is_inherited = INHERITED.get().is_some_and(|all| all.contains(&process));
            !is_inherited && group != group_of(0) && !living.contains(&group)
        };
        // The children of a stray that dies are adopted in their turn.
        while let Some(stray) = adopted().into_iter().find(is_stray) {
            if kill_and_reap(stray).is_err() {
                break;
            }
        }
    }
}

/// The children of the main thread, where Linux puts orphans. Other systems have no such list.
fn adopted() -> Vec<c_int> {
    let list = fs::read_to_string(format!("/proc/self/task/{}/children", process::id()));
    let list = list.unwrap_or_default();
    list.split_whitespace().flat_map(str::parse).collect()
}

/// Kills a child, or with a negative number a group, and gives the processor time that it had.
fn kill_and_reap(target: c_int) -> io::Result<Duration> {
    // SAFETY: this takes plain numbers.
    if unsafe { c::kill(target, c::SIGKILL) } != 0 {
        return Err(io::Error::last_os_error());
    }
    let mut time = Duration::ZERO;
    let mut usage: c::Usage = [0; 64];
    // SAFETY: the status may be a null pointer, and `usage` is larger than what is written to it.
    while unsafe { c::wait4(target, std::ptr::null_mut(), 0, &mut usage) } > 0 {
        for part in usage[..4].chunks(2) {
            time += Duration::from_secs(part[0] as u64)
                + Duration::from_micros((part[1] as u32).into());
        }
    }
    Ok(time)
}

/// The system's allocator, except that running out of memory is status 2 and not an abort.
pub struct Allocator;

fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // Another thread may have files and processes to get rid of. It ends the program itself.
        if let Some(reserve) = RESERVE.get() {
            let _ = reserve.try_lock().map(|mut held| *held = Vec::new());
            INTERRUPT.store(OUT_OF_MEMORY, Ordering::SeqCst);
            std::thread::sleep(Duration::from_secs(10));
        }
        die_for_lack_of_memory();
    }
    block
}

fn die_for_lack_of_memory() -> ! {
    let message = "huffman: out of memory: the input is too large for this machine\n";
    let _ = io::stderr().write_all(message.as_bytes());
    // SAFETY: this takes a plain number. Unlike `exit`, it runs nothing that may allocate.
    unsafe { c::_exit(2) }
}

// SAFETY: each call goes to `System` unchanged, and `checked` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(System.alloc(layout))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(System.alloc_zeroed(layout))
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(System.realloc(block, layout, size))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        System.dealloc(block, layout);
    }
}
