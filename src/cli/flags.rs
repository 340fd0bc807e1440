//! Every option: its name, its help, and what it sets.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::coding::forest::Method;
use crate::coding::ties::Ties;
use crate::commands::request::{Input, Picture, Request};
use crate::print::listing::Format;

/// An option. Flags may share a name across commands if they agree on taking a value.
pub struct Flag {
    /// The long name, with its dashes.
    pub name: &'static str,
    /// The one-letter name, if it has one.
    pub short: Option<char>,
    /// Its line in `--help`.
    pub help: &'static str,
    /// Its value and its effect.
    pub takes: Takes,
    /// The options that it would leave with nothing to do.
    pub excludes: &'static [&'static str],
}

/// The value of a flag: what help calls it, what is allowed, and where it goes.
pub enum Takes {
    /// A switch.
    Nothing(fn(&mut Request)),
    /// A file or folder.
    Path(&'static str, fn(&mut Request, PathBuf)),
    /// A whole number.
    Number(&'static str, RangeInclusive<u64>, fn(&mut Request, u64)),
    /// One word from a list.
    OneOf(&'static str, &'static [Choice]),
}

/// One of the words that a flag takes.
pub struct Choice {
    /// The word.
    pub name: &'static str,
    /// Its line in `--help`.
    pub help: &'static str,
    /// Its effect.
    pub set: fn(&mut Request),
}

impl Flag {
    const fn new(name: &'static str, help: &'static str, takes: Takes) -> Self {
        Self {
            name,
            short: None,
            help,
            takes,
            excludes: &[],
        }
    }

    const fn short(mut self, letter: char) -> Self {
        self.short = Some(letter);
        self
    }

    const fn excluding(mut self, others: &'static [&'static str]) -> Self {
        self.excludes = others;
        self
    }

    /// What help calls the flag's value, if it takes one.
    pub fn value_name(&self) -> Option<&'static str> {
        match self.takes {
            Takes::Nothing(_) => None,
            Takes::Path(name, _) | Takes::Number(name, ..) | Takes::OneOf(name, _) => Some(name),
        }
    }
}

/// Every command takes this, and the parser answers it.
pub const HELP: Flag = Flag::new("--help", "print this help", Takes::Nothing(|_| ())).short('h');

/// Every command takes this, and the parser answers it.
pub const VERSION: Flag =
    Flag::new("--version", "print the version", Takes::Nothing(|_| ())).short('V');

const fn choice(name: &'static str, help: &'static str, set: fn(&mut Request)) -> Choice {
    Choice { name, help, set }
}

const LETTERS: Choice = choice("letters", "A-F up to the first Z (default)", |r| {
    r.input = Some(Input::Letters)
});
const TEXT: Choice = choice(
    "text",
    "any text, by character, less one final line end",
    |r| r.input = Some(Input::Text),
);
const BYTES: Choice = choice("bytes", "any file, every byte as it is", |r| {
    r.input = Some(Input::Bytes)
});

/// Any kind of problem.
pub const INPUT: Flag = Flag::new(
    "--input",
    "what FILE holds",
    Takes::OneOf(
        "KIND",
        &[
            LETTERS,
            choice(
                "weights",
                "numbers (15, 0.35, 35%, 1/8), named A...Z, AA, AB...",
                |r| r.input = Some(Input::Weights),
            ),
            choice("counted", "N, then N numbers", |r| {
                r.input = Some(Input::Counted)
            }),
            choice(
                "table",
                "symbols with weights; see huffman freqs --help",
                |r| r.input = Some(Input::Table),
            ),
            TEXT,
            BYTES,
        ],
    ),
);

/// Drops the symbols of weight zero.
pub const SKIP_UNUSED: Flag = Flag::new(
    "--skip-unused",
    "leave symbols of weight 0 out of the tree",
    Takes::Nothing(|r| r.skip_unused = true),
);

/// The tie rule.
pub const TIES: Flag = Flag::new(
    "--ties",
    "of equally heavy trees, take first the one",
    Takes::OneOf(
        "RULE",
        &[
            choice(
                Ties::Earliest.name(),
                "that holds the earliest symbol (default)",
                |r| r.ties = Ties::Earliest,
            ),
            choice(
                Ties::Leftmost.name(),
                "whose leftmost leaf is the earlier symbol",
                |r| r.ties = Ties::Leftmost,
            ),
            choice(
                Ties::Oldest.name(),
                "made first; gives the code of least variance",
                |r| r.ties = Ties::Oldest,
            ),
        ],
    ),
);

/// The priority queue.
pub const METHOD: Flag = Flag::new(
    "--method",
    "how to find the lightest tree; the result is the same",
    Takes::OneOf(
        "NAME",
        &[
            choice("queues", "one sort, then two queues (default)", |r| {
                r.method = Method::Queues
            }),
            choice("heap", "a binary heap", |r| r.method = Method::Heap),
            choice("scan", "a search of the whole list; quadratic", |r| {
                r.method = Method::Scan
            }),
        ],
    ),
);

/// Canonical codewords.
pub const CANONICAL: Flag = Flag::new(
    "--canonical",
    "keep the lengths; assign codes by length, then alphabet",
    Takes::Nothing(|r| r.canonical = true),
);

/// A length-limited code.
pub const MAX_LENGTH: Flag = Flag::new(
    "--max-length",
    "the cheapest canonical code with none longer than N bits",
    Takes::Number("N", 1..=u32::MAX as u64, |r, limit| {
        r.max_length = Some(limit as usize)
    }),
);

const PLAIN: Choice = choice("plain", "A 0 (default)", |r| r.format = Some(Format::Plain));
const COLON: Choice = choice("colon", "A:0", |r| r.format = Some(Format::Colon));
const BARE: Choice = choice("bare", "0", |r| r.format = Some(Format::Bare));

/// The shape of `freqs` and `codes`.
pub const LIST_FORMAT: Flag = Flag::new(
    "--format",
    "how to print each symbol",
    Takes::OneOf(
        "FORMAT",
        &[
            PLAIN,
            COLON,
            BARE,
            choice(
                "json",
                "an array of objects: symbol, and weight or code",
                |r| r.format = Some(Format::Json),
            ),
        ],
    ),
);

/// The shape of `tree`.
pub const TREE_FORMAT: Flag = Flag::new(
    "--format",
    "how to draw",
    Takes::OneOf(
        "FORMAT",
        &[
            choice("text", "for a terminal (default)", |r| {
                r.picture = Picture::Text
            }),
            choice("svg", "a picture for a report or a web page", |r| {
                r.picture = Picture::Svg
            }),
            choice("dot", "for Graphviz", |r| r.picture = Picture::Dot),
        ],
    ),
);

/// The shape of `stats`.
pub const STATS_FORMAT: Flag = Flag::new(
    "--format",
    "how to print the figures",
    Takes::OneOf(
        "FORMAT",
        &[
            choice("plain", "a table (default)", |r| {
                r.format = Some(Format::Plain)
            }),
            choice("json", "one object", |r| r.format = Some(Format::Json)),
        ],
    ),
);

/// The kinds of input that can be encoded.
pub const MESSAGE: Flag = Flag::new(
    INPUT.name,
    INPUT.help,
    Takes::OneOf("KIND", &[LETTERS, TEXT, BYTES]),
);

/// A check on what `decode` prints.
pub const EXPECTED_MESSAGE: Flag = Flag::new(
    INPUT.name,
    "refuse a message that is not of this kind",
    Takes::OneOf(
        "KIND",
        &[
            Choice {
                help: "A-F",
                ..LETTERS
            },
            Choice {
                help: "UTF-8",
                ..TEXT
            },
            Choice {
                help: "anything (default)",
                ..BYTES
            },
        ],
    ),
);

/// The shape of `encode`.
pub const MESSAGE_FORMAT: Flag = Flag::new(
    "--format",
    "how to print the table",
    Takes::OneOf(
        "FORMAT",
        &[
            PLAIN,
            COLON,
            Choice {
                help: "no table, only the bits",
                ..BARE
            },
        ],
    ),
);

/// The options that shape a code made for the message.
const OWN_CODE: &[&str] = &[SKIP_UNUSED.name, TIES.name, METHOD.name, CANONICAL.name];

const TABLE: Takes = Takes::Path("TABLE", |r, path| r.table = Some(path));

/// A given code for a message.
pub const CODE: Flag = Flag::new("--code", "use the code in this file", TABLE).excluding(OWN_CODE);

/// A given code for `stats`.
pub const PRICED_CODE: Flag = Flag::new(
    CODE.name,
    "price the code in this file, beside the optimum",
    TABLE,
);

/// Vitter's algorithm.
pub const ADAPTIVE: Flag = Flag::new(
    "--adaptive",
    "use dynamic Huffman coding, with no table",
    Takes::Nothing(|r| r.adaptive = true),
)
.excluding(&[
    CODE.name,
    SKIP_UNUSED.name,
    TIES.name,
    METHOD.name,
    CANONICAL.name,
]);

/// For bytes.
pub const RAW: Flag = Flag::new(
    "--raw",
    "print no line end after the message",
    Takes::Nothing(|r| r.raw = true),
);

/// For `check`.
pub const STRICT: Flag = Flag::new(
    "--strict",
    "accept only the lab's code",
    Takes::Nothing(|r| r.strict = true),
);

/// The options of `generate`.
pub const GENERATE: &[Flag] = &[
    Flag::new(
        "--seed",
        "the number that decides the letters (required)",
        Takes::Number("N", 0..=u64::MAX, |r, seed| r.seed = Some(seed)),
    ),
    Flag::new(
        "--length",
        "letters before the Z: at least 26 (default 60)",
        Takes::Number("L", 0..=1_000_000_000, |r, length| {
            r.length = Some(length as usize)
        }),
    ),
    Flag::new(
        "--count",
        "how many cases to write",
        Takes::Number("K", 1..=100_000, |r, count| r.count = Some(count as usize)),
    ),
    Flag::new(
        "--dir",
        "the folder to write them in",
        Takes::Path("D", |r, path| r.folder = Some(path)),
    ),
];

/// The options of `compress` and `decompress`.
pub const FILES: &[Flag] = &[
    Flag::new(
        "--output",
        "write to PATH instead",
        Takes::Path("PATH", |r, path| r.output = Some(path)),
    )
    .short('o'),
    Flag::new(
        "--stdout",
        "write to standard output instead",
        Takes::Nothing(|r| r.output = Some("-".into())),
    )
    .short('c')
    .excluding(&["--output"]),
    Flag::new(
        "--force",
        "overwrite a file that is in the way",
        Takes::Nothing(|r| r.force = true),
    )
    .short('f'),
];
