//! Safe wrappers for the Windows system calls that std lacks: handling Ctrl-C, and starting and
//! killing groups of processes.
//!
//! This file has the same public items as `calls_unix.rs`. A job object takes the place of a
//! process group, and an exception code takes the place of a signal.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::mem::size_of;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::AsRawHandle;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{self, Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{ptr, thread};

pub use std::alloc::System as Allocator;

/// Declarations from the Windows API, written by hand because this crate has no dependencies.
mod win32 {
    use std::ffi::c_void;

    /// `HANDLE`, as a number so that threads can share it.
    pub type Handle = usize;

    /// `JOBOBJECT_BASIC_ACCOUNTING_INFORMATION`. Times are in units of 100 ns.
    #[repr(C)]
    #[derive(Default)]
    pub struct JobAccounting {
        pub user_time: u64,
        pub kernel_time: u64,
        _times_this_period: [u64; 2],
        _page_faults_and_total_processes: [u32; 2],
        pub active_processes: u32,
        _terminated_processes: u32,
    }

    /// `JOBOBJECT_EXTENDED_LIMIT_INFORMATION`, of which only the flags are used.
    #[repr(C)]
    #[derive(Default)]
    pub struct JobLimits {
        _time_limits: [u64; 2],
        pub flags: u32,
        _working_set_sizes: [usize; 2],
        _process_limit: u32,
        _affinity: usize,
        _priority_and_scheduling: [u32; 2],
        _io_counters: [u64; 6],
        _memory_limits_and_peaks: [usize; 4],
    }

    #[link(name = "kernel32")]
    extern "system" {
        pub fn AssignProcessToJobObject(job: Handle, process: Handle) -> i32;
        pub fn CloseHandle(handle: Handle) -> i32;
        pub fn CreateJobObjectW(security: *const c_void, name: *const u16) -> Handle;
        pub fn GetDiskFreeSpaceExW(
            folder: *const u16,
            available: *mut u64,
            total: *mut u64,
            free: *mut u64,
        ) -> i32;
        pub fn GetProcessTimes(
            process: Handle,
            created: *mut u64,
            exited: *mut u64,
            kernel: *mut u64,
            user: *mut u64,
        ) -> i32;
        pub fn QueryInformationJobObject(
            job: Handle,
            class: i32,
            information: *mut JobAccounting,
            size: u32,
            written: *mut u32,
        ) -> i32;
        pub fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, add: i32) -> i32;
        pub fn SetErrorMode(mode: u32) -> u32;
        pub fn SetInformationJobObject(
            job: Handle,
            class: i32,
            limits: *const JobLimits,
            size: u32,
        ) -> i32;
        pub fn TerminateJobObject(job: Handle, status: u32) -> i32;
    }

    #[link(name = "ntdll")]
    extern "system" {
        pub fn NtResumeProcess(process: Handle) -> i32;
    }

    pub const BASIC_ACCOUNTING_INFORMATION: i32 = 1;
    pub const EXTENDED_LIMIT_INFORMATION: i32 = 9;
    pub const JOB_DIE_ON_UNHANDLED_EXCEPTION: u32 = 0x400;
    pub const JOB_KILL_ON_CLOSE: u32 = 0x2000;
    pub const CREATE_SUSPENDED: u32 = 0x4;
    pub const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
    /// `SEM_FAILCRITICALERRORS` and `SEM_NOGPFAULTERRORBOX`.
    pub const NO_ERROR_DIALOGS: u32 = 0x1 | 0x2;
    pub const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    /// `ERROR_NOT_ENOUGH_MEMORY`, `ERROR_OUTOFMEMORY`, `ERROR_NO_SYSTEM_RESOURCES` and
    /// `ERROR_COMMITMENT_LIMIT`.
    pub const SHORTAGES: [i32; 4] = [8, 14, 1450, 1455];
    /// `ERROR_HANDLE_DISK_FULL` and `ERROR_DISK_FULL`.
    pub const DISK_FULL: [i32; 2] = [39, 112];
}

/// The exception codes with which students' programs usually end, and what they mean.
const EXCEPTIONS: [(u32, &str); 13] = [
    (0x2047_4343, "an uncaught C++ exception"),
    (0x4000_0015, "an abort"),
    (0x8000_0003, "a breakpoint"),
    (
        0xC000_0005,
        "an access violation (a bad pointer or array index)",
    ),
    (0xC000_001D, "an illegal instruction"),
    (0xC000_0094, "a division by zero"),
    (0xC000_0095, "an integer overflow"),
    (0xC000_00FD, "a stack overflow"),
    (0xC000_0135, "a missing DLL"),
    (0xC000_0139, "a wrong version of a DLL"),
    (0xC000_0374, "a corrupted heap"),
    (0xC000_0409, "an abort or a buffer overrun"),
    (0xE06D_7363, "an uncaught C++ exception"),
];

/// How long to wait for killed processes to end. Their files cannot be deleted until they have.
const LONGEST_WAIT_AFTER_KILL: Duration = Duration::from_secs(2);

/// Closes `file`. Unlike on Unix, an error while closing is not reported.
pub fn close(_: File) -> io::Result<()> {
    Ok(())
}

/// Returns how many bytes can still be written in `folder`, or `u64::MAX` if that is unknown.
pub fn free_space(folder: &Path) -> u64 {
    let path = Vec::from_iter(folder.as_os_str().encode_wide().chain([0]));
    let mut available = 0;
    // SAFETY: the path is NUL-terminated, and the pointers for the two unwanted results may be
    // null.
    match unsafe {
        win32::GetDiskFreeSpaceExW(
            path.as_ptr(),
            &mut available,
            ptr::null_mut(),
            ptr::null_mut(),
        )
    } {
        0 => u64::MAX,
        _ => available,
    }
}

/// Whether Ctrl-C has been pressed, or the console is being closed.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Installs a handler that only records Ctrl-C, so that the program can clean up before it ends.
/// The caller must then call [`handle_pending_interrupt`] regularly.
pub fn defer_interrupts() {
    extern "system" fn record_interrupt(_event: u32) -> i32 {
        IS_INTERRUPTED.store(true, Ordering::SeqCst);
        // Windows runs the handler on a thread of its own. If the console is being closed, Windows
        // ends the program as soon as the handler returns, so never returning leaves time to clean
        // up.
        loop {
            thread::park();
        }
    }
    // The argument 1 (`TRUE`) adds the handler instead of removing it.
    // SAFETY: the handler is a plain function, which lives as long as the program.
    unsafe { win32::SetConsoleCtrlHandler(record_interrupt, 1) };
}

/// Returns at once unless an interrupt is pending. If one is, runs `clean_up` and exits with the
/// status that means Ctrl-C.
pub fn handle_pending_interrupt(clean_up: impl FnOnce()) {
    if IS_INTERRUPTED.load(Ordering::SeqCst) {
        clean_up();
        process::exit(win32::STATUS_CONTROL_C_EXIT as i32);
    }
}

/// Returns the exception code that ended a process, or `None` if the process exited normally.
/// Windows reports the code as the exit status.
pub fn crash_code(status: ExitStatus) -> Option<i32> {
    let code = status.code()? as u32;
    // The system's error codes begin with the hexadecimal digit C. A program that returns -1 exits
    // with 0xFFFFFFFF, and so is not mistaken for a crash.
    let is_exception = code >> 28 == 0xC || EXCEPTIONS.iter().any(|&(known, _)| known == code);
    is_exception.then_some(code as i32)
}

/// Describes a [`crash_code`] in words, such as `exception 0xC00000FD, a stack overflow`.
pub fn describe_crash(code: i32) -> String {
    match EXCEPTIONS.iter().find(|&&(known, _)| known == code as u32) {
        Some((_, meaning)) => format!("exception {code:#010X}, {meaning}"),
        None => format!("exception {code:#010X}"),
    }
}

/// Sets no limits on Windows. `supervise` still watches the size of a running program's output.
pub fn limit_resources(_: &mut Command, _file_size: u64, _memory: Option<u64>, _data: Option<u64>) {
}

/// Returns how many files this process may have open. Windows has no limit that matters here.
pub fn max_open_files() -> usize {
    usize::MAX
}

/// Checks whether `cause` means that this machine is short of memory or other resources.
pub fn is_resource_shortage(cause: &io::Error) -> bool {
    cause
        .raw_os_error()
        .is_some_and(|code| win32::SHORTAGES.contains(&code))
}

/// Checks whether `cause` means that the disk is full.
pub fn is_disk_full(cause: &io::Error) -> bool {
    cause
        .raw_os_error()
        .is_some_and(|code| win32::DISK_FULL.contains(&code))
}

/// A child process together with its descendants, identified by the handle of their job object.
#[derive(Clone, Copy, PartialEq)]
pub struct ProcessGroup(win32::Handle);

impl ProcessGroup {
    /// Starts `command` in a new job. The caller must call [`Self::clean_up`] exactly once.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        // Children inherit the error mode, so a crashing program opens no dialog box.
        // SAFETY: `SetErrorMode` takes only an integer.
        unsafe { win32::SetErrorMode(win32::NO_ERROR_DIALOGS) };
        let job = Self::create()?;
        match job.spawn(command) {
            Ok(child) => Ok((child, job)),
            Err(cause) => {
                job.clean_up(&[]);
                Err(cause)
            }
        }
    }

    /// Creates an empty job. Windows kills the job's processes when its handle is closed, which
    /// happens even if this program is killed without a chance to clean up.
    fn create() -> io::Result<Self> {
        // SAFETY: both arguments may be null.
        let job = unsafe { win32::CreateJobObjectW(ptr::null(), ptr::null()) };
        if job == 0 {
            return Err(io::Error::last_os_error());
        }
        let mut limits = win32::JobLimits::default();
        limits.flags = win32::JOB_KILL_ON_CLOSE | win32::JOB_DIE_ON_UNHANDLED_EXCEPTION;
        let size = size_of::<win32::JobLimits>() as u32;
        // SAFETY: `job` is open, and `limits` has the layout and the size that this class needs.
        unsafe {
            win32::SetInformationJobObject(job, win32::EXTENDED_LIMIT_INFORMATION, &limits, size)
        };
        Ok(Self(job))
    }

    /// Starts `command` in this job. The child is suspended until it has joined the job, so that
    /// none of its own children can escape. It also gets its own console process group, because
    /// otherwise Ctrl-C would reach it and look like a crash.
    fn spawn(self, command: &mut Command) -> io::Result<Child> {
        let flags = win32::CREATE_SUSPENDED | win32::CREATE_NEW_PROCESS_GROUP;
        let mut child = command.creation_flags(flags).spawn()?;
        let process = child.as_raw_handle() as win32::Handle;
        // SAFETY: both handles are open.
        let is_running = unsafe {
            win32::AssignProcessToJobObject(self.0, process) != 0
                && win32::NtResumeProcess(process) >= 0
        };
        if !is_running {
            let cause = io::Error::last_os_error();
            let _ = child.kill();
            return Err(cause);
        }
        Ok(child)
    }

    /// Does nothing, because Windows has no signals.
    pub fn send(self, _signal: i32) {}

    /// Kills every process in the job, and returns the CPU time that they used. `leader` is the
    /// child that [`Self::start`] returned.
    pub fn kill_and_measure(self, mut leader: Child) -> Duration {
        let [mut created, mut exited, mut kernel, mut user] = [0; 4];
        let process = leader.as_raw_handle() as win32::Handle;
        // SAFETY: the handle is open, and each result is a `FILETIME`, which fits a `u64`.
        unsafe {
            win32::GetProcessTimes(process, &mut created, &mut exited, &mut kernel, &mut user)
        };
        let job = self.accounting();
        self.kill();
        let _ = leader.wait();
        // Wine reports no times for a job, but does for a process.
        Duration::from_nanos(100 * (job.user_time + job.kernel_time).max(user + kernel))
    }

    /// Kills all the processes and closes the job. The list of the groups that are still running
    /// is only needed on Unix, where a process can leave its group.
    pub fn clean_up(self, _running: &[Self]) {
        self.kill();
        // SAFETY: the handle is open, and nothing uses it after this call.
        unsafe { win32::CloseHandle(self.0) };
    }

    /// Kills every process in the job, giving each exit status 1, and waits for them to end.
    fn kill(self) {
        // SAFETY: the handle is open.
        unsafe { win32::TerminateJobObject(self.0, 1) };
        let started = Instant::now();
        while self.accounting().active_processes > 0 && started.elapsed() < LONGEST_WAIT_AFTER_KILL
        {
            thread::sleep(Duration::from_millis(1));
        }
    }

    /// Returns the job's CPU times and process count, or zeros if the query fails.
    fn accounting(self) -> win32::JobAccounting {
        let mut counters = win32::JobAccounting::default();
        let size = size_of::<win32::JobAccounting>() as u32;
        let class = win32::BASIC_ACCOUNTING_INFORMATION;
        // SAFETY: the handle is open, and `counters` has the layout and size that `class` needs.
        unsafe {
            win32::QueryInformationJobObject(self.0, class, &mut counters, size, ptr::null_mut())
        };
        counters
    }
}

/// Returns false. On Linux this checks for an access control list, which overrides a file's mode.
pub fn has_access_list(_path: &std::path::Path) -> bool {
    false
}
