//! `huffman freqs`, `huffman codes`, and the default command, which prints both lists.
//!
//! The lab has two parts: printing the frequencies in the order of the tree's leaves (case 14 in
//! its handout), and printing each symbol's code (case 15).

use super::code_options::{
    code_options_for, CANONICAL, CONVENTION_GROUP, MAX_LENGTH, METHOD_GROUP, RADIX,
    VARIANTS_HEADING,
};
use super::input_options::{InputReader, PROBLEM_INPUT_GROUP};
use crate::lab::{print_answer, Part};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus, OptionGroup};
use crate::tools::cli::flag::{Choice, Flag, OneOf};
use crate::tools::error::Result;
use crate::tools::print::listing::{print_codes, print_frequencies, ListFormat};
use crate::tools::print::Output;
use crate::tools::read::input::InputKind;
use std::array;

/// The `--format` that the lab's handout uses.
pub const PLAIN: Choice<ListFormat> = ("plain", "A 0 (default)", ListFormat::Plain);
/// The `--format` that a later variant of the lab uses.
pub const COLON: Choice<ListFormat> = ("colon", "A:0", ListFormat::Colon);
/// The `--format` that an earlier variant of the lab uses: values without their symbols.
pub const BARE: Choice<ListFormat> = ("bare", "0", ListFormat::Bare);

/// The values of `--part` in other commands: the frequency list, the code list, or both.
pub const PARTS: OneOf<Part> = OneOf(
    "PART",
    &[
        (
            "freqs",
            "the frequencies in tree order (the lab's case 14)",
            Part::Freqs,
        ),
        ("codes", "the codes (the lab's case 15)", Part::Codes),
        ("both", "the frequencies, then the codes", Part::Both),
    ],
);

#[rustfmt::skip]
const FORMAT: Flag<OneOf<ListFormat>> = Flag::new("--format", "how to print each symbol", OneOf("FORMAT", &[
    PLAIN,
    COLON,
    BARE,
    ("json", "an array of objects: symbol, and weight or code", ListFormat::Json),
]));

const OUTPUT_GROUP: OptionGroup = ("Output", &[&FORMAT]);

/// The default command, which runs when no command is named.
pub static LAB: Command = Command {
    name: "",
    summary: "Do, understand and grade a Huffman coding lab",
    details: include_str!("help/lab.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        OUTPUT_GROUP,
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&CANONICAL]),
        METHOD_GROUP,
    ],
    run: |arguments, out| print_lists(Part::Both, arguments, out),
};

/// `huffman freqs`
pub static FREQS: Command = Command {
    name: "freqs",
    summary: "Print each symbol's weight, in tree order (the lab's case 14)",
    details: include_str!("help/freqs.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        OUTPUT_GROUP,
        CONVENTION_GROUP,
        METHOD_GROUP,
    ],
    run: |arguments, out| print_lists(Part::Freqs, arguments, out),
};

/// `huffman codes`
pub static CODES: Command = Command {
    name: "codes",
    summary: "Print each symbol's code (the lab's case 15)",
    details: include_str!("help/codes.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        OUTPUT_GROUP,
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&CANONICAL, &MAX_LENGTH, &RADIX]),
        METHOD_GROUP,
    ],
    run: |arguments, out| print_lists(Part::Codes, arguments, out),
};

/// Reads the problem, and prints the list or lists that `part` selects.
fn print_lists(part: Part, arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = InputReader::without_code_table(arguments)?;
    let problem = reader.read_problem()?;
    // With no options, use the standalone lab solution in `crate::lab`.
    if arguments.line.options.is_empty() && reader.input == InputKind::Letters {
        let counts = array::from_fn(|letter| problem.weights[letter].0 as u64);
        print_answer(&counts, part, out)?;
        return Ok(CommandStatus::Done);
    }
    let format = arguments.get(&FORMAT).unwrap_or_default();
    let options = code_options_for(arguments, &problem);
    if part == Part::Freqs {
        // Build only the tree, so that this works even if the codewords would exceed the length
        // limit.
        print_frequencies(out, &problem, &options.build_tree(&problem), format)?;
        return Ok(CommandStatus::Done);
    }
    let (tree, code) = options.solve(&problem)?;
    if part == Part::Both {
        print_frequencies(out, &problem, &tree, format)?;
    }
    print_codes(out, &problem.alphabet, &code, format)?;
    Ok(CommandStatus::Done)
}
