//! Writes the seccomp filter of the Linux sandbox: a small program, in classic BPF, that the kernel
//! runs before each system call to decide whether to refuse it.
//!
//! The filter closes the network, and the gaps that older versions of Landlock leave.

use std::env::consts::ARCH;
use std::{io, process};

/// `struct sock_filter`: an operation, how many instructions to skip if its test is true and if it
/// is false, and an operand.
#[repr(C)]
pub struct Instruction(u16, u8, u8, u32);

// The operations.
const LOAD: u16 = 0x20;
const AND: u16 = 0x54;
const IF_EQUAL: u16 = 0x15;
const IF_AT_LEAST: u16 = 0x35;
const RETURN: u16 = 0x06;

// The offsets in `struct seccomp_data`, which describes the call. Each argument has 8 bytes.
const NUMBER: u32 = 0;
const ARCHITECTURE: u32 = 4;
const ARGUMENTS: u32 = 16;

const ALLOW: Instruction = Instruction(RETURN, 0, 0, 0x7fff_0000);
/// Makes the call fail with `EACCES`, which is "Permission denied".
const REFUSE: Instruction = Instruction(RETURN, 0, 0, 0x0005_0000 | 13);

/// On x86-64, calls from this number upwards are a second set (x32) with the same powers.
const FIRST_X32_CALL: u32 = 0x4000_0000;

/// The number of a system call on x86-64 and on 64-bit ARM.
type Call = [u32; 2];
const SOCKET: Call = [41, 198];
const SOCKETPAIR: Call = [53, 199];
const IO_URING_SETUP: Call = [425, 425];
const PRLIMIT: Call = [302, 261];
const TRUNCATE: Call = [76, 45];
/// ARM has no `open`, so it gets a number that no call has.
const OPEN: Call = [2, u32::MAX];
const OPENAT: Call = [257, 56];
const OPENAT2: Call = [437, 437];
const KILL: Call = [62, 129];
const TGKILL: Call = [234, 131];

/// The flag of `open` that empties the file, and the two bits that say how the file is accessed.
const O_TRUNC: u32 = 0o1000;
const O_ACCMODE: u32 = 3;
/// Under this mask, which also removes the flags, `SOCK_RAW` equals `SOCK_DGRAM`. A local socket of
/// either type sends datagrams.
const DATAGRAM_MASK: u32 = 0b1110;
const SOCK_DGRAM: u32 = 2;

/// When a call is refused.
#[derive(Clone, Copy)]
enum Condition {
    Always,
    /// The first argument, a process ID, is this one.
    AimedAt(u32),
    /// The first argument is not 0, the ID that means the caller.
    AimedAtAnother,
    /// The argument with this index has this value in the bits of the mask.
    HasBits {
        argument: u32,
        mask: u32,
        value: u32,
    },
}

/// Lists what to refuse, given whether Landlock itself stops truncation and signals.
fn rules(landlock_stops_truncation: bool, landlock_stops_signals: bool) -> Vec<(Call, Condition)> {
    use Condition::*;
    let mut rules = vec![
        (SOCKET, Always),
        // `io_uring` can make sockets too, and a datagram socket can send to any address. A pair of
        // stream sockets is only a pipe, and Rust's tools use one to start a process.
        (IO_URING_SETUP, Always),
        (
            SOCKETPAIR,
            HasBits {
                argument: 1,
                mask: DATAGRAM_MASK,
                value: SOCK_DGRAM,
            },
        ),
        (PRLIMIT, AimedAtAnother),
    ];
    if !landlock_stops_truncation {
        // The flags of `openat2` are behind a pointer, which a filter cannot follow.
        rules.extend([(TRUNCATE, Always), (OPENAT2, Always)]);
        // `O_TRUNC` works even in the two modes of access that do not ask for the right to write.
        let mask = O_ACCMODE | O_TRUNC;
        for value in [O_TRUNC, mask] {
            rules.push((
                OPEN,
                HasBits {
                    argument: 1,
                    mask,
                    value,
                },
            ));
            rules.push((
                OPENAT,
                HasBits {
                    argument: 2,
                    mask,
                    value,
                },
            ));
        }
    }
    if !landlock_stops_signals {
        // A filter cannot tell which processes are inside. It only stops the usual ways to signal
        // the grader, and the ID -1, which means every process.
        let grader = AimedAt(process::id());
        rules.extend([(KILL, grader), (TGKILL, grader), (KILL, AimedAt(u32::MAX))]);
    }
    rules
}

/// Returns the filter, or an error on a processor whose system calls are not listed here.
pub fn filter(
    landlock_stops_truncation: bool,
    landlock_stops_signals: bool,
) -> io::Result<Vec<Instruction>> {
    // The index in a `Call`, and the kernel's `AUDIT_ARCH_` value.
    let (column, architecture) = match ARCH {
        "x86_64" => (0, 0xc000_003e),
        "aarch64" => (1, 0xc000_00b7),
        _ => return Err(io::ErrorKind::Unsupported.into()),
    };
    // 32-bit calls have other numbers, and would get past the rules, so all of them are refused.
    let mut program = vec![
        Instruction(LOAD, 0, 0, ARCHITECTURE),
        Instruction(IF_EQUAL, 0, 2, architecture),
        Instruction(LOAD, 0, 0, NUMBER),
        Instruction(IF_AT_LEAST, 0, 1, FIRST_X32_CALL),
        REFUSE,
    ];
    for (call, condition) in rules(landlock_stops_truncation, landlock_stops_signals) {
        // The last value is 1 if equality lets the call pass, and 0 if equality refuses it.
        let (index, mask, value, is_inverted) = match condition {
            Condition::Always => (0, 0, 0, 0),
            Condition::AimedAt(process) => (0, u32::MAX, process, 0),
            Condition::AimedAtAnother => (0, u32::MAX, 0, 1),
            Condition::HasBits {
                argument,
                mask,
                value,
            } => (argument, mask, value, 0),
        };
        program.extend([
            Instruction(LOAD, 0, 0, NUMBER),
            Instruction(IF_EQUAL, 0, 4, call[column]),
            Instruction(LOAD, 0, 0, ARGUMENTS + 8 * index),
            Instruction(AND, 0, 0, mask),
            Instruction(IF_EQUAL, is_inverted, 1 - is_inverted, value),
            REFUSE,
        ]);
    }
    program.push(ALLOW);
    Ok(program)
}
