//! The command-line options that choose which code is built, such as `--ties` and `--canonical`,
//! and their conversion to `CodeOptions`. Several commands share them.

use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::OptionGroup;
use crate::tools::cli::flag::{Flag, IntegerValue, OneOf, Switch};
use crate::tools::coding::code::{CodeError, MAX_CODE_LENGTH};
use crate::tools::coding::convention::{
    Convention, Radix, SymbolOrder, TieRule, ZeroSide, TIE_RULES,
};
use crate::tools::coding::queues::Method;
use crate::tools::console;
use crate::tools::error::Error;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;

const TIES: Flag<OneOf<TieRule>> = Flag::new(
    "--ties",
    "which of two equally heavy trees is taken first",
    OneOf("RULE", TIE_RULES),
);

#[rustfmt::skip]
const ORDER: Flag<OneOf<SymbolOrder>> = Flag::new("--order", "which symbol counts as the earlier in a tie", OneOf("ORDER", &[
    (SymbolOrder::Given.name(), "the one listed first (default)", SymbolOrder::Given),
    (SymbolOrder::Reversed.name(), "the one listed last", SymbolOrder::Reversed),
    (SymbolOrder::Seen.name(), "the one that appears first in the input", SymbolOrder::Seen),
]));

#[rustfmt::skip]
const ZERO: Flag<OneOf<ZeroSide>> = Flag::new("--zero", "which of the two trees in a merge goes left and gets 0", OneOf("SIDE", &[
    (ZeroSide::Lighter.name(), "the one taken first (default)", ZeroSide::Lighter),
    (ZeroSide::Heavier.name(), "the one taken last", ZeroSide::Heavier),
]));

#[rustfmt::skip]
const METHOD: Flag<OneOf<Method>> = Flag::new("--method", "how to find the lightest tree; the result is the same", OneOf("NAME", &[
    ("queues", "one sort, then two queues (default)", Method::Queues),
    ("heap", "a binary heap", Method::Heap),
    ("scan", "a search of the whole list; quadratic", Method::Scan),
]));

/// `--skip-unused`: gives no codeword to symbols of weight zero.
pub const SKIP_UNUSED: Flag<Switch> = Flag::new(
    "--skip-unused",
    "leave symbols of weight 0 out of the tree",
    Switch,
);

/// `--canonical`: assigns canonical codewords with the same lengths as the Huffman code's.
pub const CANONICAL: Flag<Switch> = Flag::new(
    "--canonical",
    "keep the lengths; assign codes by length, then alphabet",
    Switch,
);

/// `--max-length`: builds a length-limited code.
pub const MAX_LENGTH: Flag<IntegerValue> = Flag::new(
    "--max-length",
    "the best canonical code with no codeword over N bits",
    IntegerValue("N", 1..=u32::MAX as u64),
);

/// `--radix`: builds a code with more digits than 0 and 1.
pub const RADIX: Flag<IntegerValue> = Flag::new(
    "--radix",
    "merge R trees at a time, for a code of R digits (2 to 10)",
    IntegerValue("R", 2..=10),
)
.conflicts_with(&[MAX_LENGTH.name, "--code", "--code-text", "--adaptive"]);

/// The options for the choices on which textbooks differ. They change the codewords, but not the
/// total cost.
pub const CONVENTION_GROUP: OptionGroup = ("Convention", &[&TIES, &ORDER, &ZERO]);

/// The `--help` heading for rarely needed options.
pub const VARIANTS_HEADING: &str = "Variants";

/// The option that selects the algorithm for building the tree.
pub const METHOD_GROUP: OptionGroup = (VARIANTS_HEADING, &[&METHOD]);

/// The names of the options that only affect a code built from the input's weights. They conflict
/// with options such as `--code` and `--adaptive`, which build no such code.
pub const BUILT_CODE_FLAGS: &[&str] = &[
    SKIP_UNUSED.name,
    TIES.name,
    ORDER.name,
    ZERO.name,
    METHOD.name,
    CANONICAL.name,
];

/// The number of symbols above which the quadratic `--method scan` takes more than a few seconds.
const SLOW_SCAN_SYMBOLS: usize = 50_000;

/// Returns the code options given in `arguments`, with the lab's defaults for the rest.
pub fn code_options(arguments: &Arguments) -> CodeOptions {
    let radix = arguments.get(&RADIX).map(|radix| Radix(radix as usize));
    CodeOptions {
        convention: Convention {
            ties: arguments.get(&TIES).unwrap_or_default(),
            order: arguments.get(&ORDER).unwrap_or_default(),
            zero: arguments.get(&ZERO).unwrap_or_default(),
            radix: radix.unwrap_or_default(),
        },
        method: arguments.get(&METHOD).unwrap_or_default(),
        skip_unused: arguments.has(&SKIP_UNUSED),
        canonical: arguments.has(&CANONICAL),
        max_length: arguments.get(&MAX_LENGTH).map(|limit| limit as usize),
    }
}

/// Like [`code_options`], but also prints a warning if the chosen method will be slow on `problem`.
pub fn code_options_for(arguments: &Arguments, problem: &Problem) -> CodeOptions {
    let options = code_options(arguments);
    let count = problem.symbol_count();
    if options.method == Method::Scan && count > SLOW_SCAN_SYMBOLS {
        let billions = (count as f64).powi(2) / 1e9;
        console::report(format!(
            "warning: --method scan makes about {billions:.0} billion comparisons for {count} \
             symbols; --method queues builds the same tree at once"
        ));
    }
    options
}

impl From<CodeError> for Error {
    fn from(error: CodeError) -> Self {
        match error {
            CodeError::TooLong => {
                let reason =
                    format!("the longest code would pass the limit of {MAX_CODE_LENGTH} bits");
                Self::rejected(reason)
                    .with_hint("many symbols of weight 0 make the tree very deep: use --skip-unused, or --ties oldest")
            }
            CodeError::TooShort {
                limit,
                symbols,
                min_length: least,
            } => Self::rejected(format!(
                "--max-length {limit} is too short: {symbols} symbols need at least {least} bits"
            )),
        }
    }
}
