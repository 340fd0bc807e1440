//! Safe wrappers for the Unix system calls that std lacks: signal handling, resource limits and
//! process groups. The file also holds the global allocator, which handles running out of memory.
//!
//! An "interrupt" is a signal that would normally end this program, such as SIGINT from Ctrl-C.
//! `calls_windows.rs` has the same public items for Windows.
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

/// Declarations from the C library, written by hand because this crate has no dependencies. Where a
/// number depends on the platform, the alternative to Linux's is that of macOS.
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

    /// More than enough room for a `struct rusage`. Its first four fields are the seconds and
    /// microseconds of user CPU time, and then of system CPU time.
    pub type Usage = [c_long; 64];

    extern "C" {
        pub fn _exit(status: c_int) -> !;
        pub fn close(descriptor: c_int) -> c_int;
        pub fn getpgid(process: c_int) -> c_int;
        pub fn getrlimit(resource: c_int, soft_and_hard: *mut [Limit; 2]) -> c_int;
        #[cfg(target_os = "linux")]
        pub fn getxattr(
            path: *const c_char,
            name: *const c_char,
            value: *mut u8,
            size: usize,
        ) -> isize;
        pub fn kill(process: c_int, signal: c_int) -> c_int;
        #[cfg(target_env = "gnu")]
        pub fn mallopt(option: c_int, value: c_int) -> c_int;
        #[cfg(target_os = "linux")]
        pub fn prctl(option: c_int, ...) -> c_int;
        pub fn raise(signal: c_int) -> c_int;
        pub fn setrlimit(resource: c_int, soft_and_hard: *const [Limit; 2]) -> c_int;
        pub fn signal(signal: c_int, handler: usize) -> usize;
        pub fn statvfs(path: *const c_char, stats: *mut FileSystem) -> c_int;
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

/// Closes `file` and reports any error, which dropping a `File` would ignore. With a disk quota or
/// a network file system, a failed write may only be reported at this point.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is taken from its only owner, so nothing uses it afterwards.
    match unsafe { c::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Returns how many bytes can still be written in `folder`, or `u64::MAX` if that is unknown.
pub fn free_space(folder: &Path) -> u64 {
    let path = CString::new(folder.as_os_str().as_bytes()).unwrap_or_default();
    let mut stats = c::FileSystem::default();
    // SAFETY: the path is NUL-terminated, and `stats` is larger than a `struct statvfs`.
    match unsafe { c::statvfs(path.as_ptr(), &mut stats) } {
        0 => (stats.available as f64 * stats.block_size as f64) as u64,
        _ => u64::MAX,
    }
}

/// The number of the signal that is waiting to be handled, or 0 if there is none.
static PENDING_INTERRUPT: AtomicI32 = AtomicI32::new(0);

/// A made-up signal number, which lets a failed allocation trigger the same cleanup as Ctrl-C.
const OUT_OF_MEMORY: c_int = -1;

/// A block of memory that is freed when an allocation fails, so that the cleanup can still
/// allocate. It is only set once [`defer_interrupts`] has been called.
static MEMORY_RESERVE: OnceLock<Mutex<Vec<u8>>> = OnceLock::new();

/// Installs signal handlers that only record an interrupt, so that the program can clean up before
/// it ends. The caller must then call [`handle_pending_interrupt`] regularly.
pub fn defer_interrupts() {
    extern "C" fn record_signal(signal: c_int) {
        PENDING_INTERRUPT.store(signal, Ordering::SeqCst);
    }
    // Make all threads share one malloc arena. Otherwise glibc reserves 64 MiB of address space for
    // each thread.
    // SAFETY: `mallopt` takes only integers.
    #[cfg(target_env = "gnu")]
    let _ = unsafe { c::mallopt(c::M_ARENA_MAX, 1) };
    MEMORY_RESERVE.get_or_init(|| Mutex::new(Vec::with_capacity(1 << 20)));
    for signal in c::INTERRUPTS {
        // SAFETY: the handler only stores to an atomic, which is safe at any moment.
        unsafe {
            // A signal that was already ignored, as SIGHUP is under `nohup`, stays ignored.
            if c::signal(signal, record_signal as extern "C" fn(c_int) as usize) == c::SIG_IGN {
                c::signal(signal, c::SIG_IGN);
            }
        }
    }
}

/// Returns at once unless an interrupt is pending. If one is, runs `clean_up` and then ends the
/// program by raising the same signal again, so that the calling shell sees why it ended.
pub fn handle_pending_interrupt(clean_up: impl FnOnce()) {
    let signal = PENDING_INTERRUPT.load(Ordering::SeqCst);
    if signal != 0 {
        clean_up();
        if signal == OUT_OF_MEMORY {
            exit_out_of_memory();
        }
        // SAFETY: both calls take only integers, and `SIG_DFL` is a valid handler.
        unsafe {
            c::signal(signal, c::SIG_DFL);
            c::raise(signal);
        }
        // Process 1 of a container survives such a signal. It exits with the status that a shell
        // would report for the signal.
        process::exit(128 + signal);
    }
}

/// Checks whether the file at `path` has a POSIX access control list, which only Linux has. The file's
/// mode then does not say who may read it.
pub fn has_access_list(_path: &Path) -> bool {
    #[cfg(target_os = "linux")]
    if let Ok(path) = CString::new(_path.as_os_str().as_encoded_bytes()) {
        let name = b"system.posix_acl_access\0".as_ptr().cast();
        // SAFETY: both strings end in a zero byte, and with a size of 0 nothing is written.
        return unsafe { c::getxattr(path.as_ptr(), name, std::ptr::null_mut(), 0) } > 0;
    }
    false
}

/// Returns the signal that ended a process, or `None` if the process exited normally.
pub fn crash_code(status: ExitStatus) -> Option<i32> {
    status.signal()
}

/// Describes a [`crash_code`] in words, such as `signal SIGSEGV, a segmentation fault`.
pub fn describe_crash(signal: i32) -> String {
    // The standard library knows each platform's names, and prints `signal: 11 (SIGSEGV)`.
    let described = ExitStatus::from_raw(signal).to_string();
    let name = described
        .split(['(', ')'])
        .nth(1)
        .map_or(signal.to_string(), str::to_owned);
    let meaning = match &*name {
        "SIGILL" => ", an illegal instruction",
        "SIGABRT" => ", an abort",
        "SIGBUS" => ", a bad access to memory",
        "SIGFPE" => ", an error in arithmetic",
        "SIGSEGV" => ", a segmentation fault",
        "SIGXFSZ" => ", a file too large",
        _ => "",
    };
    format!("signal {name}{meaning}")
}

/// Returns this process's limits on `resource`, as `[soft, hard]`.
fn get_limits(resource: c_int) -> [c::Limit; 2] {
    let mut limits = [c::Limit::MAX; 2];
    // SAFETY: `[Limit; 2]` has the layout of a `struct rlimit`.
    unsafe { c::getrlimit(resource, &mut limits) };
    limits
}

/// Returns the smaller of `max` and the current soft limit on `resource`.
fn capped_limit(resource: c_int, max: u64) -> c::Limit {
    (max.min(c::Limit::MAX as _) as c::Limit).min(get_limits(resource)[0])
}

/// Returns how many files this process may have open at once.
pub fn max_open_files() -> usize {
    get_limits(c::RLIMIT_NOFILE)[0]
        .try_into()
        .unwrap_or(usize::MAX)
}

/// Makes the kernel enforce limits on `command`, and disables its core dumps. Sizes are in bytes:
/// `file_size` limits each written file, `memory` the address space, and `data` the writable
/// memory.
pub fn limit_resources(
    command: &mut Command,
    file_size: u64,
    memory: Option<u64>,
    data: Option<u64>,
) {
    let mut wanted = vec![(c::RLIMIT_FSIZE, file_size), (c::RLIMIT_CORE, 0)];
    wanted.extend(memory.map(|max| (c::RLIMIT_AS, max)));
    wanted.extend(data.map(|max| (c::RLIMIT_DATA, max)));
    // SAFETY: the closure runs between `fork` and `exec`, where it must not allocate or lock. It
    // only reads its own data and makes system calls.
    unsafe {
        command.pre_exec(move || {
            for &(resource, max) in &wanted {
                c::setrlimit(resource, &[capped_limit(resource, max); 2]);
            }
            Ok(())
        });
    }
}

/// Checks whether `cause` means that this machine is short of processes, memory or file
/// descriptors.
pub fn is_resource_shortage(cause: &io::Error) -> bool {
    cause
        .raw_os_error()
        .is_some_and(|code| c::SHORTAGES.contains(&code))
}

/// Checks whether `cause` means that the disk is full.
pub fn is_disk_full(cause: &io::Error) -> bool {
    cause.raw_os_error() == Some(c::ENOSPC)
}

/// A child process together with its descendants, identified by their process group ID.
#[derive(Clone, Copy, PartialEq)]
pub struct ProcessGroup(c_int);

/// The children that this process had before it started any itself, which must not be killed. A
/// shell that starts this program with `exec` passes on its own children.
static INHERITED_CHILDREN: OnceLock<Vec<c_int>> = OnceLock::new();

impl ProcessGroup {
    /// Starts `command` as the leader of a new process group.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        INHERITED_CHILDREN.get_or_init(|| {
            // If our parent left SIGCHLD ignored, the kernel would discard exit statuses.
            // SAFETY: `SIG_DFL` is a valid handler.
            unsafe { c::signal(c::SIGCHLD, c::SIG_DFL) };
            // Become the parent of orphaned descendants, so that they can be found and killed.
            // SAFETY: this option of `prctl` takes one integer.
            #[cfg(target_os = "linux")]
            let _ = unsafe { c::prctl(c::PR_SET_CHILD_SUBREAPER, 1usize) };
            main_thread_children()
        });
        let child = command.process_group(0).spawn()?;
        let group = Self(child.id() as c_int);
        Ok((child, group))
    }

    /// Sends `signal` to every process of the group.
    pub fn send(self, signal: c_int) {
        // SAFETY: `kill` takes only integers.
        unsafe { c::kill(-self.0, signal) };
    }

    /// Kills `leader` and its process group, and returns the CPU time that they used. The caller
    /// must not have waited for `leader` yet.
    pub fn kill_and_measure(self, leader: Child) -> Duration {
        let targets = [leader.id() as c_int, -self.0];
        targets.into_iter().flat_map(kill_and_reap).sum()
    }

    /// Kills the process group. On Linux this also kills strays: orphaned descendants that have
    /// left their group, as a daemon does. Members of the `running` groups are spared.
    pub fn clean_up(self, running: &[Self]) {
        let _ = kill_and_reap(-self.0);
        // SAFETY: `getpgid` takes only an integer.
        let group_of = |process| Self(unsafe { c::getpgid(process) });
        let is_stray = |&process: &c_int| {
            let group = group_of(process);
            let is_inherited = INHERITED_CHILDREN
                .get()
                .is_some_and(|all| all.contains(&process));
            // The process ID 0 stands for this process.
            let is_own_group = group == group_of(0);
            !is_inherited && !is_own_group && !running.contains(&group)
        };
        // Killing a stray makes its children ours, so the list is read again each time.
        while let Some(stray) = main_thread_children().into_iter().find(is_stray) {
            if kill_and_reap(stray).is_err() {
                break;
            }
        }
    }
}

/// Lists the children of the main thread, which is where Linux attaches the orphans that we adopt.
/// On other systems the list is empty.
fn main_thread_children() -> Vec<c_int> {
    let list = fs::read_to_string(format!("/proc/self/task/{}/children", process::id()));
    let list = list.unwrap_or_default();
    list.split_whitespace().flat_map(str::parse).collect()
}

/// Kills and waits for the child process `target`, or for the process group `-target` if `target`
/// is negative. Returns the CPU time of the processes that were waited for.
fn kill_and_reap(target: c_int) -> io::Result<Duration> {
    // SAFETY: `kill` takes only integers.
    if unsafe { c::kill(target, c::SIGKILL) } != 0 {
        return Err(io::Error::last_os_error());
    }
    let mut time = Duration::ZERO;
    let mut usage: c::Usage = [0; 64];
    // SAFETY: the status may be a null pointer, and `usage` is larger than what is written to it.
    while unsafe { c::wait4(target, std::ptr::null_mut(), 0, &mut usage) } > 0 {
        // Add the user time and the system time, each a pair of seconds and microseconds.
        for part in usage[..4].chunks(2) {
            time += Duration::from_secs(part[0] as u64)
                + Duration::from_micros((part[1] as u32).into());
        }
    }
    Ok(time)
}

/// The system's allocator, except that running out of memory prints a message and exits with status
/// 2 instead of aborting.
pub struct Allocator;

/// Returns `block` if the allocation succeeded, and ends the program if `block` is null.
fn check_allocation(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // There may be temporary files and child processes to remove. Report the failure as an
        // interrupt, and give the cleanup thread time to remove them and end the program.
        if let Some(reserve) = MEMORY_RESERVE.get() {
            let _ = reserve.try_lock().map(|mut held| *held = Vec::new());
            PENDING_INTERRUPT.store(OUT_OF_MEMORY, Ordering::SeqCst);
            std::thread::sleep(Duration::from_secs(10));
        }
        exit_out_of_memory();
    }
    block
}

/// Prints an error and exits with status 2, without allocating.
fn exit_out_of_memory() -> ! {
    let message = "huffman: out of memory: the input is too large for this machine\n";
    let _ = io::stderr().write_all(message.as_bytes());
    // SAFETY: `_exit` takes only an integer. Unlike `exit`, it runs nothing that may allocate.
    unsafe { c::_exit(2) }
}

// SAFETY: each call goes to `System` unchanged, and `check_allocation` neither allocates nor
// unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        check_allocation(System.alloc(layout))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        check_allocation(System.alloc_zeroed(layout))
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        check_allocation(System.realloc(block, layout, size))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        System.dealloc(block, layout);
    }
}
