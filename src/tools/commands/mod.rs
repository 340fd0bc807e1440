//! The commands: the only layer that knows readers, the core and printers alike.
//!
//! Each declares its own options beside its work. `reading` and `coding` are the groups of
//! options that several share.

mod check;
mod coding;
mod files;
mod generate;
mod grade;
pub mod lists;
mod messages;
mod reading;
mod show;
mod stats;

use crate::tools::cli::command::Command;

/// The named commands, in the order that help lists them.
pub static COMMANDS: &[&Command] = &[
    &lists::FREQS,
    &lists::CODES,
    &show::STEPS,
    &show::TREE,
    &stats::STATS,
    &messages::ENCODE,
    &messages::DECODE,
    &check::CHECK,
    &generate::GENERATE,
    &grade::GRADE,
    &files::COMPRESS,
    &files::DECOMPRESS,
];
