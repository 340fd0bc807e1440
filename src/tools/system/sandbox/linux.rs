//! Enforces the sandbox on Linux. Landlock limits the files that a process can open, and the filter
//! of `seccomp.rs` refuses the system calls that Landlock does not cover. Neither needs root, and
//! both are inherited by every descendant.
//!
//! Landlock has gained rights over the years, so each constant here says which version it needs.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_long};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use super::seccomp::{self, Instruction};
use super::SETUP_FAILED;

extern "C" {
    fn capset(header: *const [u32; 2], sets: *const [u32; 6]) -> c_int;
    fn prctl(option: c_int, ...) -> c_int;
    fn syscall(number: c_long, ...) -> c_long;
}

// These system calls have the same numbers on every processor that `seccomp.rs` supports.
const CLOSE_RANGE: c_long = 436;
const CREATE_RULESET: c_long = 444;
const ADD_RULE: c_long = 445;
const RESTRICT_SELF: c_long = 446;

const CLOSE_RANGE_CLOEXEC: usize = 4;
const CREATE_RULESET_VERSION: usize = 1;
const RULE_PATH_BENEATH: usize = 1;
const O_PATH: c_int = 0o10_000_000;
const PR_SET_SECCOMP: c_int = 22;
const PR_SET_NO_NEW_PRIVS: c_int = 38;
const SECCOMP_MODE_FILTER: usize = 2;
/// The version of the interface of `capset`, and the process ID that means the caller.
const CAPABILITY_HEADER: [u32; 2] = [0x2008_0522, 0];

/// The rights of version 1 (Linux 5.13): to execute, write, read, list, remove and create.
const FIRST_RIGHTS: u64 = (1 << 13) - 1;
/// The right to move a file to another folder, from version 2. Version 1 never allows that.
const REFER: u64 = 1 << 13;
/// The right to truncate a file, from version 3 (Linux 6.2).
const TRUNCATE: u64 = 1 << 14;
/// The rights to execute a file, to read one, and to list a folder.
const READ_RIGHTS: u64 = 0b1101;
/// The rights that can be granted on a single file: to execute, write, read and truncate it.
const FILE_RIGHTS: u64 = 0b0111 | TRUNCATE;
/// Keeps signals inside the sandbox, from version 6 (Linux 6.12).
const SCOPE_SIGNAL: u64 = 2;

/// `struct landlock_path_beneath_attr`
#[repr(C, packed)]
struct PathRule {
    rights: u64,
    descriptor: c_int,
}

/// `struct sock_fprog`
#[repr(C)]
struct FilterProgram {
    length: u16,
    instructions: *const Instruction,
}

/// Makes `command` enter a sandbox with access to only these trees, just before it starts. If that
/// step fails, starting the command fails with [`SETUP_FAILED`].
pub fn confine(
    mut command: Command,
    readable: &[&Path],
    writable: &[&Path],
) -> io::Result<Command> {
    // SAFETY: with this flag the call takes no structure, and returns the version of Landlock.
    let version =
        check(unsafe { syscall(CREATE_RULESET, 0usize, 0usize, CREATE_RULESET_VERSION) })?;
    let rights = match version {
        1 => FIRST_RIGHTS,
        2 => FIRST_RIGHTS | REFER,
        _ => FIRST_RIGHTS | REFER | TRUNCATE,
    };
    let scope = if version >= 6 { SCOPE_SIGNAL } else { 0 };
    // The fields are the rights on files, the rights on the network, and the scope. An older kernel
    // accepts the fields that it does not know, provided that they are zero.
    let attributes = [rights, 0, scope];
    // SAFETY: the size is that of `attributes`, and the result is a new descriptor with no owner.
    let ruleset = unsafe {
        let descriptor = check(syscall(CREATE_RULESET, &attributes, 24usize, 0usize))?;
        OwnedFd::from_raw_fd(descriptor as c_int)
    };
    for tree in readable {
        // A tree that the grader cannot open, or that has just been deleted, is no loss.
        let _ = grant(&ruleset, tree, READ_RIGHTS);
    }
    for tree in writable {
        grant(&ruleset, tree, rights)?;
    }
    let filter = seccomp::filter(rights & TRUNCATE != 0, scope != 0)?;
    // SAFETY: the closure runs between `fork` and `exec`, where it must not allocate or lock. It
    // only reads its own data and makes system calls.
    unsafe { command.pre_exec(move || enter(&ruleset, &filter)) };
    Ok(command)
}

/// Adds a rule to `ruleset` that gives `rights` on `tree`, which is a folder or a single file.
fn grant(ruleset: &OwnedFd, tree: &Path, rights: u64) -> io::Result<()> {
    let file = File::options().read(true).custom_flags(O_PATH).open(tree)?;
    let rule = PathRule {
        rights: if file.metadata()?.is_dir() {
            rights
        } else {
            rights & FILE_RIGHTS
        },
        descriptor: file.as_raw_fd(),
    };
    // SAFETY: both descriptors are open, and `rule` has the layout that this type of rule needs.
    check(unsafe {
        syscall(
            ADD_RULE,
            ruleset.as_raw_fd(),
            RULE_PATH_BENEATH,
            &rule,
            0usize,
        )
    })?;
    Ok(())
}

/// Puts the calling process in the sandbox, for good.
///
/// Root also gives up its capabilities, with which it could read `/proc/PID/environ` of a process
/// outside. `PR_SET_NO_NEW_PRIVS` keeps `exec` from giving them back.
fn enter(ruleset: &OwnedFd, filter: &[Instruction]) -> io::Result<()> {
    let program = FilterProgram {
        length: filter.len() as u16,
        instructions: filter.as_ptr(),
    };
    // SAFETY: each pointer is to a live value with the layout that its call needs.
    let has_entered = unsafe {
        // Landlock does not check descriptors that are already open, such as one from the grader's
        // shell, so all but the standard streams are closed when the program starts.
        syscall(CLOSE_RANGE, 3usize, u32::MAX, CLOSE_RANGE_CLOEXEC);
        prctl(PR_SET_NO_NEW_PRIVS, 1usize, 0usize, 0usize, 0usize) == 0
            && capset(&CAPABILITY_HEADER, &[0; 6]) == 0
            && syscall(RESTRICT_SELF, ruleset.as_raw_fd(), 0usize) == 0
            && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0
    };
    if has_entered {
        Ok(())
    } else {
        Err(io::Error::from_raw_os_error(SETUP_FAILED))
    }
}

/// Converts the `result` of a system call, which is negative for an error.
fn check(result: c_long) -> io::Result<c_long> {
    if result < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(result)
}
