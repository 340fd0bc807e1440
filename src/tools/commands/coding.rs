//! The options that say which code is wanted, and the step from a problem to that code.

use crate::tools::cli::command::Group;
use crate::tools::cli::flag::{Arguments, Flag, Number, OneOf, Switch};
use crate::tools::coding::canonical::canonical_code;
use crate::tools::coding::code::{Code, CodeTooLong};
use crate::tools::coding::convention::{Convention, Order, Radix, Ties, Zero};
use crate::tools::coding::limited::limited_lengths;
use crate::tools::coding::queues::Method;
use crate::tools::coding::tree::CodeTree;
use crate::tools::console;
use crate::tools::error::{Error, Result};
use crate::tools::problem::Problem;

#[rustfmt::skip]
const TIES: Flag<OneOf<Ties>> = Flag::new("--ties", "which of two equally heavy trees is taken first", OneOf("RULE", &[
    (Ties::Earliest.name(), "the one with the earliest symbol (default)", Ties::Earliest),
    (Ties::Leftmost.name(), "the one whose leftmost leaf is the earlier symbol", Ties::Leftmost),
    (Ties::Oldest.name(), "the one made first, for the code of least variance", Ties::Oldest),
    (Ties::Newest.name(), "the one merged last, and merged trees before leaves", Ties::Newest),
]));

#[rustfmt::skip]
const ORDER: Flag<OneOf<Order>> = Flag::new("--order", "which symbol counts as the earlier in a tie", OneOf("ORDER", &[
    (Order::Given.name(), "the one listed first (default)", Order::Given),
    (Order::Reversed.name(), "the one listed last", Order::Reversed),
    (Order::Seen.name(), "the one that appears first in the input", Order::Seen),
]));

#[rustfmt::skip]
const ZERO: Flag<OneOf<Zero>> = Flag::new("--zero", "which merged tree goes left and gets 0", OneOf("SIDE", &[
    (Zero::Lighter.name(), "the one taken first (default)", Zero::Lighter),
    (Zero::Heavier.name(), "the one taken last", Zero::Heavier),
]));

#[rustfmt::skip]
const METHOD: Flag<OneOf<Method>> = Flag::new("--method", "how to find the lightest tree; the result is the same", OneOf("NAME", &[
    ("queues", "one sort, then two queues (default)", Method::Queues),
    ("heap", "a binary heap", Method::Heap),
    ("scan", "a search of the whole list; quadratic", Method::Scan),
]));

/// Canonical codewords.
pub const CANONICAL: Flag<Switch> = Flag::new(
    "--canonical",
    "keep the lengths; assign codes by length, then alphabet",
    Switch,
);

/// A length-limited code.
pub const MAX_LENGTH: Flag<Number> = Flag::new(
    "--max-length",
    "the cheapest canonical code with none longer than N bits",
    Number("N", 1..=u32::MAX as u64),
);

/// A code that is not binary.
pub const RADIX: Flag<Number> = Flag::new(
    "--radix",
    "merge R trees at a time, for a code of R digits (2 to 10)",
    Number("R", 2..=10),
)
.excluding(&[MAX_LENGTH.name, "--code", "--adaptive"]);

/// The choices in which books differ.
pub const CONVENTION: Group = ("Convention", &[&TIES, &ORDER, &ZERO]);

/// The heading of the options that few need.
pub const VARIANTS: &str = "Variants";

/// How the tree is built.
pub const BUILDING: Group = (VARIANTS, &[&METHOD]);

/// The options that shape a code made for the input, which a given or an adaptive one leaves idle.
pub const OWN_CODE: &[&str] = &[
    "--skip-unused",
    TIES.name,
    ORDER.name,
    ZERO.name,
    METHOD.name,
    CANONICAL.name,
];

/// Beyond this many symbols, the scan takes more than a few seconds.
const SCAN_PATIENCE: usize = 50_000;

/// Which code is wanted. The default is the lab's.
#[derive(Default)]
pub struct Coding {
    /// `--ties`, `--order`, `--zero` and `--radix`
    pub convention: Convention,
    /// `--canonical`
    pub canonical: bool,
    method: Method,
    max_length: Option<usize>,
}

impl Coding {
    /// What `arguments` ask for.
    pub fn from(arguments: &Arguments) -> Self {
        let radix = arguments.get(&RADIX).map(|radix| Radix(radix as usize));
        Self {
            convention: Convention {
                ties: arguments.get(&TIES).unwrap_or_default(),
                order: arguments.get(&ORDER).unwrap_or_default(),
                zero: arguments.get(&ZERO).unwrap_or_default(),
                radix: radix.unwrap_or_default(),
            },
            canonical: arguments.has(&CANONICAL),
            method: arguments.get(&METHOD).unwrap_or_default(),
            max_length: arguments.get(&MAX_LENGTH).map(|limit| limit as usize),
        }
    }

    /// The Huffman tree for `problem`.
    pub fn tree(&self, problem: &Problem) -> CodeTree {
        let count = problem.weights.len();
        if self.method == Method::Scan && count > SCAN_PATIENCE {
            let billions = (count as f64).powi(2) / 1e9;
            console::report(format!(
                "warning: --method scan makes about {billions:.0} billion comparisons for {count} \
                 symbols; --method queues builds the same tree at once"
            ));
        }
        CodeTree::build(
            &problem.weights,
            &problem.ranking(self.convention),
            self.method,
        )
    }

    /// The code that `huffman codes` prints for `problem`.
    pub fn code(&self, problem: &Problem) -> Result<Code> {
        self.code_from(problem, &self.tree(problem))
    }

    /// That code, for a command that already has the [tree](Self::tree).
    pub fn code_from(&self, problem: &Problem, tree: &CodeTree) -> Result<Code> {
        let chain = |fault: CodeTooLong| {
            Error::from(fault)
                .hint("zero weights form a chain: use --skip-unused, or --ties oldest")
        };
        if !self.canonical && self.max_length.is_none() {
            return Code::from_tree(tree).map_err(chain);
        }
        let mut lengths = tree.code_lengths();
        let is_passed = |&limit: &usize| lengths.iter().any(|&length| length > limit);
        if let Some(limit) = self.max_length.filter(is_passed) {
            let (symbols, least) = (lengths.len(), Radix::BINARY.fixed_length(lengths.len()));
            let reason = format!(
                "--max-length {limit} is too short: {symbols} symbols need at least {least} bits"
            );
            lengths = limited_lengths(&problem.weights, limit).ok_or(Error::refused(reason))?;
        }
        canonical_code(&lengths, tree.radix).map_err(chain)
    }
}
