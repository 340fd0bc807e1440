//! The few system calls that std lacks, each behind a safe function.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{self, Child, Command, ExitStatus};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::OnceLock;

mod c {
    use std::ffi::c_int;

    extern "C" {
        pub fn _exit(status: c_int) -> !;
        pub fn close(descriptor: c_int) -> c_int;
        pub fn getpgid(process: c_int) -> c_int;
        pub fn kill(process: c_int, signal: c_int) -> c_int;
        #[cfg(target_os = "linux")]
        pub fn prctl(option: c_int, ...) -> c_int;
        pub fn raise(signal: c_int) -> c_int;
        pub fn signal(signal: c_int, handler: usize) -> usize;
        pub fn waitpid(process: c_int, status: *mut c_int, options: c_int) -> c_int;
    }

    pub const SIG_DFL: usize = 0;
    pub const SIG_IGN: usize = 1;
    pub const SIGKILL: c_int = 9;
    /// SIGHUP, SIGINT, SIGQUIT, SIGTERM and SIGXFSZ.
    pub const INTERRUPTS: [c_int; 5] = [1, 2, 3, 15, 25];
    #[cfg(target_os = "linux")]
    pub const PR_SET_CHILD_SUBREAPER: c_int = 36;
}

/// Closes `file`, and gives the error that a quota or a network may have held back until now.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is taken from its only owner, so nothing uses it afterwards.
    match unsafe { c::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// The interrupt that has arrived, or 0.
static INTERRUPT: AtomicI32 = AtomicI32::new(0);

/// From now on, a signal that would end the program waits for [`obey_interrupt`].
pub fn defer_interrupts() {
    extern "C" fn note(signal: c_int) {
        INTERRUPT.store(signal, Ordering::SeqCst);
    }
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
pub fn signal_of(status: ExitStatus) -> Option<i32> {
    status.signal()
}

/// A process that we started and all that it starts, by the number of their process group.
#[derive(Clone, Copy, PartialEq)]
pub struct Family(c_int);

/// The children that this process had before it started any: a shell's `exec` hands them on.
static INHERITED: OnceLock<Vec<c_int>> = OnceLock::new();

impl Family {
    /// Starts `command` as the head of a family.
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        INHERITED.get_or_init(|| {
            // SAFETY: this option takes one number. It makes orphans our children, not init's.
            #[cfg(target_os = "linux")]
            let _ = unsafe { c::prctl(c::PR_SET_CHILD_SUBREAPER, 1usize) };
            adopted()
        });
        let child = command.process_group(0).spawn()?;
        let family = Self(child.id() as c_int);
        Ok((child, family))
    }

    /// Kills the family, and on Linux also whoever has left one, but none of the `living`.
    pub fn end(self, living: &[Self]) {
        kill_and_reap(-self.0);
        // SAFETY: this takes a plain number.
        let family_of = |process| Self(unsafe { c::getpgid(process) });
        let is_stray = |&process: &c_int| {
            let family = family_of(process);
            let is_inherited = INHERITED.get().is_some_and(|all| all.contains(&process));
            !is_inherited && family != family_of(0) && !living.contains(&family)
        };
        // The children of a stray that dies are adopted in their turn.
        while adopted()
            .into_iter()
            .find(is_stray)
            .is_some_and(kill_and_reap)
        {}
    }
}

/// The children of the main thread, where Linux puts orphans. Other systems have no such list.
fn adopted() -> Vec<c_int> {
    let list = fs::read_to_string(format!("/proc/self/task/{}/children", process::id()));
    let list = list.unwrap_or_default();
    list.split_whitespace().flat_map(str::parse).collect()
}

/// Kills a child, or with a negative number a group. Says whether it could.
fn kill_and_reap(target: c_int) -> bool {
    // SAFETY: these take plain numbers, and `waitpid` allows a null pointer for the status.
    unsafe {
        let is_killed = c::kill(target, c::SIGKILL) == 0;
        while is_killed && c::waitpid(target, std::ptr::null_mut(), 0) > 0 {}
        is_killed
    }
}

/// The system's allocator, except that running out of memory is status 2 and not an abort.
pub struct Allocator;

fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let message = "huffman: out of memory: the input is too large for this machine\n";
        let _ = io::stderr().write_all(message.as_bytes());
        // SAFETY: this takes a plain number. Unlike `exit`, it runs nothing that may allocate.
        unsafe { c::_exit(2) }
    }
    block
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
