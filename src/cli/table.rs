//! Every command: its name, its help, its options, and the function that does its work.

use std::path::PathBuf;

use super::flags::*;
use crate::commands::request::Request;
use crate::commands::{check, files, generate, lists, messages, show, stats, Outcome};
use crate::error::Result;
use crate::print::Output;

/// A command of the program.
pub struct Command {
    /// The word that calls it; empty for the lab.
    pub name: &'static str,
    /// Its line in the list of commands.
    pub summary: &'static str,
    /// The body of its `--help`.
    pub details: &'static str,
    /// The arguments that are not options, in order.
    pub operands: &'static [Operand],
    /// The options that it honours, in groups. Any other is an error.
    options: &'static [&'static [Flag]],
    /// Does the work.
    pub run: fn(&Request, &mut Output) -> Result<Outcome>,
}

/// An argument that is not an option.
pub struct Operand {
    /// What the usage line calls it.
    pub name: &'static str,
    /// Whether leaving it out is an error.
    pub required: bool,
    /// Where it goes.
    pub set: fn(&mut Request, PathBuf),
}

impl Command {
    /// The options that it honours.
    pub fn flags(&self) -> impl Iterator<Item = &'static Flag> {
        self.options.iter().copied().flatten()
    }

    /// `huffman`, followed by the command's name if it has one.
    pub fn invocation(&self) -> String {
        format!("huffman {}", self.name).trim_end().to_owned()
    }

    /// The command's arguments on one line.
    pub fn usage(&self) -> String {
        let name = if self.name.is_empty() {
            "[COMMAND]"
        } else {
            self.name
        };
        let mut line = format!("huffman {name} [OPTIONS]");
        line.extend(self.operands.iter().map(|operand| match operand.required {
            true => format!(" {}", operand.name),
            false => format!(" [{}]", operand.name),
        }));
        line
    }
}

const FILE: Operand = Operand {
    name: "FILE",
    required: false,
    set: |request, path| request.file = Some(path),
};

const ANSWER: Operand = Operand {
    name: "ANSWER",
    required: true,
    set: |request, path| request.answer = path,
};

/// The options that decide the tree.
const PROBLEM: &[Flag] = &[INPUT, SKIP_UNUSED, TIES, METHOD];

/// The options that decide the code beyond the tree.
const CODE_SHAPE: &[Flag] = &[CANONICAL, MAX_LENGTH];

/// What runs when no command is named.
pub static LAB: Command = Command {
    name: "",
    summary: "Do, understand and grade a Huffman coding lab",
    details: include_str!("help/lab.txt"),
    operands: &[FILE],
    options: &[PROBLEM, &[CANONICAL, LIST_FORMAT]],
    run: lists::both,
};

/// The named commands, in the order that help lists them.
pub static COMMANDS: &[Command] = &[
    Command {
        name: "freqs",
        summary: "Print each symbol's weight, in tree order (the lab's case 14)",
        details: include_str!("help/freqs.txt"),
        operands: &[FILE],
        options: &[PROBLEM, &[LIST_FORMAT]],
        run: lists::freqs,
    },
    Command {
        name: "codes",
        summary: "Print each symbol's code (the lab's case 15)",
        details: include_str!("help/codes.txt"),
        operands: &[FILE],
        options: &[PROBLEM, CODE_SHAPE, &[LIST_FORMAT]],
        run: lists::codes,
    },
    Command {
        name: "steps",
        summary: "Show each merge, the forest after it, and every tie",
        details: include_str!("help/steps.txt"),
        operands: &[FILE],
        options: &[PROBLEM],
        run: show::steps,
    },
    Command {
        name: "tree",
        summary: "Draw the tree as text, SVG or DOT",
        details: include_str!("help/tree.txt"),
        operands: &[FILE],
        options: &[PROBLEM, &[TREE_FORMAT]],
        run: show::tree,
    },
    Command {
        name: "stats",
        summary: "Price the code beside a fixed-length one and the entropy",
        details: include_str!("help/stats.txt"),
        operands: &[FILE],
        options: &[PROBLEM, CODE_SHAPE, &[PRICED_CODE, STATS_FORMAT]],
        run: stats::stats,
    },
    Command {
        name: "encode",
        summary: "Write a message as 0s and 1s",
        details: include_str!("help/encode.txt"),
        operands: &[FILE],
        options: &[
            &[MESSAGE, SKIP_UNUSED, TIES, METHOD, CANONICAL],
            &[CODE, ADAPTIVE, MESSAGE_FORMAT],
        ],
        run: messages::encode,
    },
    Command {
        name: "decode",
        summary: "Read a message back from its 0s and 1s",
        details: include_str!("help/decode.txt"),
        operands: &[FILE],
        options: &[&[CODE, ADAPTIVE, RAW, EXPECTED_MESSAGE]],
        run: messages::decode,
    },
    Command {
        name: "check",
        summary: "Say whether someone's code is right, and if not, why",
        details: include_str!("help/check.txt"),
        operands: &[ANSWER, FILE],
        options: &[&[STRICT], PROBLEM, &[CANONICAL]],
        run: check::check,
    },
    Command {
        name: "generate",
        summary: "Make lab inputs with no ties, or whole numbered cases",
        details: include_str!("help/generate.txt"),
        operands: &[],
        options: &[GENERATE],
        run: generate::generate,
    },
    Command {
        name: "compress",
        summary: "Compress a file to gzip format with Huffman codes alone",
        details: include_str!("help/compress.txt"),
        operands: &[FILE],
        options: &[FILES],
        run: files::compress,
    },
    Command {
        name: "decompress",
        summary: "Decompress any gzip file",
        details: include_str!("help/decompress.txt"),
        operands: &[FILE],
        options: &[FILES],
        run: files::decompress,
    },
];
