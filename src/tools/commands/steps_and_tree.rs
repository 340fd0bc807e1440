//! `huffman steps`, which shows each merge of Huffman's algorithm, and `huffman tree`, which draws
//! the finished tree. The drawing itself is in `tools::draw`.

use super::code_options::{
    code_options_for, BUILT_CODE_FLAGS, CONVENTION_GROUP, METHOD_GROUP, RADIX, VARIANTS_HEADING,
};
use super::given_code::{self, GivenCode, CODE, CODE_TEXT};
use super::input_options::{InputOrigin, INPUT, TEXT};
use super::input_options::{InputReader, PROBLEM_INPUT_GROUP};
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{Flag, OneOf, Switch};
use crate::tools::coding::tree_of_code::tree_of_code;
use crate::tools::draw::adaptive::print_adaptive_steps;
use crate::tools::draw::dot::print_dot;
use crate::tools::draw::merge_replay::MergeReplay;
use crate::tools::draw::svg_steps::{print_forests, MAX_SYMBOLS_DRAWN};
use crate::tools::draw::svg_tree::print_svg;
use crate::tools::draw::text_steps::print_steps;
use crate::tools::draw::text_tree::print_outline;
use crate::tools::draw::Drawing;
use crate::tools::error::{Error, Result};
use crate::tools::phrasing::format_with_commas;
use crate::tools::print::Output;
use crate::tools::problem::Problem;
use crate::tools::read::table::codes::CodeTable;

const ADAPTIVE: Flag<Switch> = Flag::new(
    "--adaptive",
    "show dynamic Huffman coding, a symbol at a time",
    Switch,
)
.conflicts_with(BUILT_CODE_FLAGS);

/// A function that draws the tree in one output format.
type TreePrinter = fn(&mut Output, &Drawing) -> std::io::Result<()>;

/// The `--format` of `tree`. Its value is the function that draws that format.
#[rustfmt::skip]
const FORMAT: Flag<OneOf<TreePrinter>> = Flag::new("--format", "how to draw", OneOf("FORMAT", &[
    ("text", "for a terminal (default)", print_outline),
    ("svg", "a picture for a report or a web page", print_svg),
    ("dot", "for Graphviz", print_dot),
]));

/// The `--format` of `steps`. Its value is true for SVG and false for text.
#[rustfmt::skip]
const AS_PICTURE: Flag<OneOf<bool>> = Flag::new(FORMAT.name, FORMAT.help, OneOf("FORMAT", &[
    ("text", "for a terminal (default)", false),
    ("svg", "a picture of the forest after each merge", true),
]));

/// `huffman steps`
pub static STEPS: Command = Command {
    name: "steps",
    summary: "Show each merge, the forest after it, and every tie",
    details: include_str!("help/steps.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        ("Output", &[&AS_PICTURE]),
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&ADAPTIVE, &RADIX]),
        METHOD_GROUP,
    ],
    run: steps,
};

/// `huffman tree`
pub static TREE: Command = Command {
    name: "tree",
    summary: "Draw the tree as text, SVG or DOT",
    details: include_str!("help/tree.txt"),
    operands: &["[FILE]"],
    options: &[
        PROBLEM_INPUT_GROUP,
        ("Output", &[&FORMAT, &CODE, &CODE_TEXT]),
        CONVENTION_GROUP,
        (VARIANTS_HEADING, &[&RADIX]),
        METHOD_GROUP,
    ],
    run: tree,
};

fn steps(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = InputReader::without_code_table(arguments)?;
    let is_picture = arguments.get(&AS_PICTURE) == Some(true);
    if arguments.has(&ADAPTIVE) {
        if is_picture {
            return Err(Error::rejected(
                "--adaptive has no picture, only --format text",
            ));
        }
        return adaptive_steps(&reader, out);
    }
    let problem = &reader.read_problem()?;
    let options = code_options_for(arguments, problem);
    if !is_picture {
        let tree = &options.build_tree(problem);
        print_steps(out, MergeReplay::new(problem, tree, options.convention))?;
    } else if problem.symbol_count() <= MAX_SYMBOLS_DRAWN {
        let (tree, code) = &options.solve(problem)?;
        let merges = MergeReplay::new(problem, tree, options.convention);
        print_forests(out, &Drawing::new(problem, tree, code), merges)?;
    } else {
        let found = format!("{} symbols", format_with_commas(problem.symbol_count()));
        let expected = format!(
            "at most {} for a picture",
            format_with_commas(MAX_SYMBOLS_DRAWN)
        );
        let error = reader.location().error(found, expected);
        return Err(error.with_hint("--format text shows the steps of any alphabet"));
    }
    Ok(CommandStatus::Done)
}

/// Runs `steps --adaptive`, which shows dynamic Huffman coding one symbol at a time.
fn adaptive_steps(reader: &InputReader, out: &mut Output) -> Result<CommandStatus> {
    let no_message = Error::rejected("--adaptive needs a message: --input letters, text or bytes");
    let kind = reader.input.message_kind().ok_or(no_message)?;
    print_adaptive_steps(out, reader.read_message(kind)?.units())?;
    Ok(CommandStatus::Done)
}

fn tree(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let reader = given_code::input_reader(arguments)?;
    let print_tree = arguments.get(&FORMAT).unwrap_or(print_outline);
    if !given_code::has_code(arguments) {
        let problem = &reader.read_problem()?;
        let (tree, code) = &code_options_for(arguments, problem).solve(problem)?;
        print_tree(out, &Drawing::new(problem, tree, code))?;
    } else if arguments.has(&RADIX) {
        return Err(Error::rejected("--radix cannot be used with a given code"));
    } else {
        draw_given_code(reader, out, print_tree)?;
    }
    Ok(CommandStatus::Done)
}

/// Draws the tree of `--code` or `--code-text`. It has weights only if the command line also gives
/// a problem, since an exam question often has the code alone.
fn draw_given_code(
    mut reader: InputReader,
    out: &mut Output,
    print_tree: TreePrinter,
) -> Result<()> {
    let arguments = reader.arguments;
    let has_weights =
        arguments.operand_path(0).is_some() || arguments.has(&TEXT) || arguments.has(&INPUT);
    if !has_weights {
        // No problem is read, which leaves standard input free for `--code -`.
        reader.origin = InputOrigin::Text("", Vec::new());
    }
    let fold_case = has_weights && reader.input.is_lettered();
    let Some(given) = GivenCode::read(&reader, fold_case)? else {
        return Ok(());
    };
    let CodeTable { alphabet, code, .. } = &given.table;
    let mut problem = Problem::from_counts(
        alphabet.clone(),
        &vec![0; code.symbols().count()],
        Vec::new(),
    );
    problem
        .require_symbols(reader.location())
        .map_err(|error| given.blame_empty_table(error))?;
    if has_weights {
        let (weighted, rows) = given.read_problem(&reader)?;
        problem.notation = weighted.notation;
        for (row, weight) in rows.into_iter().zip(weighted.weights) {
            problem.weights[row.index()] = weight;
        }
    }
    let tree = &tree_of_code(code, &problem.weights);
    Ok(print_tree(
        out,
        &Drawing {
            problem: &problem,
            tree,
            code,
            has_weights,
        },
    )?)
}
