//! What the user asked of a command, and the steps that most commands share.

use std::path::{Path, PathBuf};

use crate::coding::canonical::canonical_code;
use crate::coding::code::Code;
use crate::coding::forest::Method;
use crate::coding::limited::{fixed_length, limited_lengths};
use crate::coding::ties::Ties;
use crate::coding::tree::Tree;
use crate::error::{Error, Place, Result};
use crate::print::listing::Format;
use crate::problem::Problem;
use crate::read::document::Document;
use crate::read::letters::read_letters;
use crate::read::message::{count_message, MessageKind};
use crate::read::numbers::list::{read_counted, read_weights};
use crate::read::source::{name_of, named_file, Source};
use crate::read::table::codes::{read_code_table, CodeTable};
use crate::read::table::weights::read_table;

/// A form in which the problem is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    /// The lab's A–F.
    #[default]
    Letters,
    /// Bare numbers.
    Weights,
    /// N, then N numbers.
    Counted,
    /// Symbols with weights.
    Table,
    /// Characters.
    Text,
    /// Bytes.
    Bytes,
}

impl Input {
    /// Whether the program names the symbols itself, in upper case.
    pub fn is_lettered(self) -> bool {
        matches!(self, Self::Letters | Self::Weights | Self::Counted)
    }

    /// What the input is made of, if it is a message and not a list of weights.
    pub fn message_kind(self) -> Option<MessageKind> {
        match self {
            Self::Letters => Some(MessageKind::Letters),
            Self::Text => Some(MessageKind::Text),
            Self::Bytes => Some(MessageKind::Bytes),
            Self::Weights | Self::Counted | Self::Table => None,
        }
    }
}

/// A way to draw the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Picture {
    /// For a terminal.
    #[default]
    Text,
    /// Scalable Vector Graphics.
    Svg,
    /// For Graphviz.
    Dot,
}

/// The operands and options of one run. The default is the lab's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    /// FILE; absent or `-` for standard input.
    pub file: Option<PathBuf>,
    /// `--input`
    pub input: Option<Input>,
    /// `--skip-unused`
    pub skip_unused: bool,
    /// `--ties`
    pub ties: Ties,
    /// `--method`
    pub method: Method,
    /// `--canonical`
    pub canonical: bool,
    /// `--max-length`
    pub max_length: Option<usize>,
    /// `--format`, for lists and figures.
    pub format: Option<Format>,
    /// `--format`, for the tree.
    pub picture: Picture,
    /// `--code`
    pub table: Option<PathBuf>,
    /// `--adaptive`
    pub adaptive: bool,
    /// `--raw`
    pub raw: bool,
    /// ANSWER
    pub answer: PathBuf,
    /// `--strict`
    pub strict: bool,
    /// `--seed`
    pub seed: Option<u64>,
    /// `--length`
    pub length: Option<usize>,
    /// `--count`
    pub count: Option<usize>,
    /// `--dir`
    pub folder: Option<PathBuf>,
    /// `--output`; `--stdout` makes it `-`.
    pub output: Option<PathBuf>,
    /// `--force`
    pub force: bool,
}

impl Request {
    /// Opens FILE.
    pub fn source(&self) -> Result<Source> {
        Source::open(self.file.as_deref())
    }

    /// FILE as a whole, for an error that no one position is to blame for.
    pub fn place(&self) -> Place {
        Place::whole(&name_of(self.file.as_deref()))
    }

    /// Reads the file at `path`, which holds `what`, beside FILE.
    pub fn second_document(&self, path: &Path, what: &str) -> Result<Document> {
        if named_file(Some(path)).is_none() && named_file(self.file.as_deref()).is_none() {
            return Err(Error::refused(format!(
                "{what} and FILE cannot both be standard input"
            )));
        }
        Document::read(Source::open(Some(path))?, what)
    }

    /// The table of `--code`, if there is one, for symbols that come from `input`.
    pub fn code_table(&self, input: Option<Input>) -> Result<Option<CodeTable>> {
        let Some(path) = &self.table else {
            return Ok(None);
        };
        let table = read_code_table(&self.second_document(path, "the code table")?)?;
        Ok(Some(match input.is_some_and(Input::is_lettered) {
            true => table.in_upper_case(),
            false => table,
        }))
    }

    /// The error for a `symbol` at `place` that the table of `--code` lacks.
    pub fn no_codeword(&self, place: Place, symbol: String) -> Error {
        place.error(
            symbol,
            format!(
                "a symbol that has a code in {}",
                name_of(self.table.as_deref())
            ),
        )
    }

    /// Reads the problem from FILE. It has at least one symbol.
    pub fn problem(&self) -> Result<Problem> {
        self.with_some_symbol(self.pruned(self.unpruned_problem()?))
    }

    /// Reads the problem from FILE, with its unused symbols.
    pub fn unpruned_problem(&self) -> Result<Problem> {
        let source = self.source()?;
        match self.input.unwrap_or_default() {
            Input::Letters => read_letters(source),
            Input::Weights => read_weights(&Document::read(source, "the weights")?),
            Input::Counted => read_counted(&Document::read(source, "N and the weights")?),
            Input::Table => read_table(&Document::read(source, "the table")?),
            Input::Text => count_message(MessageKind::Text, source),
            Input::Bytes => count_message(MessageKind::Bytes, source),
        }
    }

    /// `problem` after `--skip-unused`.
    pub fn pruned(&self, problem: Problem) -> Problem {
        match self.skip_unused {
            true => problem.without_unused(),
            false => problem,
        }
    }

    /// `problem`, or an error if it is empty.
    pub fn with_some_symbol(&self, problem: Problem) -> Result<Problem> {
        match problem.weights.is_empty() {
            true => Err(self.place().error("no symbol that is used", "at least one")),
            false => Ok(problem),
        }
    }

    /// The Huffman tree for `problem`.
    pub fn tree(&self, problem: &Problem) -> Tree {
        Tree::build(&problem.weights, self.ties, self.method)
    }

    /// The code that `huffman codes` prints for `problem`.
    pub fn code(&self, problem: &Problem) -> Result<Code> {
        self.code_from(problem, &self.tree(problem))
    }

    /// That code, for a command that already has the [tree](Self::tree).
    pub fn code_from(&self, problem: &Problem, tree: &Tree) -> Result<Code> {
        if !self.canonical && self.max_length.is_none() {
            return Ok(Code::from_tree(tree)?);
        }
        let mut lengths = tree.code_lengths();
        if let Some(limit) = self
            .max_length
            .filter(|&limit| lengths.iter().any(|&length| length > limit))
        {
            let (symbols, least) = (lengths.len(), fixed_length(lengths.len()));
            let too_short = || {
                Error::refused(format!("--max-length {limit} is too short: {symbols} symbols need at least {least} bits"))
            };
            lengths = limited_lengths(&problem.weights, limit).ok_or_else(too_short)?;
        }
        Ok(canonical_code(&lengths)?)
    }
}
