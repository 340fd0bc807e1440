//! `huffman generate`: makes random lab inputs that have no ties, and so have only one right
//! answer.
//!
//! It prints one input, or with `--dir` writes numbered test cases (`1.in`, `1.out`, ...). The
//! inputs themselves come from `tools::grade::generate`.

use std::fs;
use std::path::{Path, PathBuf};

use super::freqs_and_codes::{BARE, COLON, PARTS, PLAIN};
use super::input_options::LETTERS;
use crate::lab::Part;
use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{path_value, CustomValue, Flag, IntegerValue, OneOf, Switch};
use crate::tools::error::{Error, Result};
use crate::tools::grade::cases::generate::{InputGenerator, MIN_LENGTH};
use crate::tools::grade::cases::variant::{CaseSpec, LabVariant};
use crate::tools::print::listing::ListFormat;
use crate::tools::print::Output;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::random::Random;
use crate::tools::read::input::InputKind;
use crate::tools::read::source::Source;
use crate::tools::system::cleanup::FileSet;
use crate::tools::system::folders::{entries, file_name};

/// The number of letters when `--length` is not given. The help of `--length` repeats this value.
const DEFAULT_LENGTH: usize = 60;

const SEED: Flag<IntegerValue> = Flag::new(
    "--seed",
    "the random seed; the same seed gives the same input",
    IntegerValue("N", 0..=u64::MAX),
);
const LENGTH: Flag<IntegerValue> = Flag::new(
    "--length",
    "letters, or sum of weights: 26 to 1000000000 (default 60)",
    IntegerValue("L", 0..=1_000_000_000),
);
const VARIED: Flag<Switch> = Flag::new(
    "--varied",
    "mix lengths, tree shapes and line breaks",
    Switch,
)
.conflicts_with(&[LENGTH.name]);
const THOROUGH: Flag<Switch> = Flag::new(
    "--thorough",
    "like --varied, plus inputs big enough to overflow buffers",
    Switch,
)
.conflicts_with(&[LENGTH.name]);
#[rustfmt::skip]
const INPUT: Flag<OneOf<InputKind>> = Flag::new("--input", "what the input holds (default: letters)", OneOf("KIND", &[
    LETTERS,
    ("weights", "six numbers, one to a line", InputKind::Weights),
    ("counted", "N, then N numbers; N is 6 unless --varied", InputKind::Counted),
]));
const COUNT: Flag<IntegerValue> = Flag::new(
    "--count",
    "how many cases to write: 1 to 100000",
    IntegerValue("K", 1..=100_000),
);
const DIR: Flag<CustomValue<PathBuf>> =
    Flag::new("--dir", "the folder to write the cases in", path_value("D"));
const PART: Flag<OneOf<Part>> = Flag::new("--part", "what each .out holds (default both)", PARTS);
const FORMAT: Flag<OneOf<ListFormat>> = Flag::new(
    "--format",
    "the format of each .out file",
    OneOf("FORMAT", &[PLAIN, COLON, BARE]),
);

/// `huffman generate`
pub static GENERATE: Command = Command {
    name: "generate",
    summary: "Make lab inputs with no ties, or whole numbered cases",
    details: include_str!("help/generate.txt"),
    operands: &[],
    options: &[
        ("Input", &[&SEED, &LENGTH, &VARIED, &THOROUGH, &INPUT]),
        ("Whole cases", &[&COUNT, &DIR, &PART, &FORMAT]),
    ],
    run: generate,
};

fn generate(arguments: &Arguments, out: &mut Output) -> Result<CommandStatus> {
    let length = arguments
        .get(&LENGTH)
        .map_or(DEFAULT_LENGTH, |length| length as usize);
    if length < MIN_LENGTH {
        return Err(Error::rejected(format!(
            "--length {length} is too short: six letters with no tie at any merge \
             need at least {MIN_LENGTH}"
        )));
    }
    let is_thorough = arguments.has(&THOROUGH);
    let folder = arguments.get(&DIR);
    let mut seed = arguments.get(&SEED);
    let mut count = arguments.get(&COUNT);
    // By default, `--thorough` reproduces the cases that `grade` uses when it has no `--dir`.
    if is_thorough {
        seed = seed.or(Some(InputGenerator::BUILTIN_SEED));
    }
    if is_thorough && folder.is_some() {
        count = count.or(Some(InputGenerator::BUILTIN_COUNT));
    }
    let Some(seed) = seed else {
        let error = Error::rejected("generate needs --seed N");
        return Err(
            error.with_hint("any whole number will do; the same one gives the same letters")
        );
    };
    let mut random = Random::new(seed);
    let is_varied = is_thorough || arguments.has(&VARIED);
    let generator = InputGenerator {
        input: arguments.get(&INPUT).unwrap_or_default(),
        length: if is_varied { None } else { Some(length) },
        is_thorough,
    };
    match (count, folder) {
        (None, None) if arguments.has(&PART) || arguments.has(&FORMAT) => {
            let error =
                Error::rejected("--part and --format apply only to the .out files of test cases");
            return Err(error.with_hint("add --count K --dir D"));
        }
        (None, None) => {
            // The index selects the size and shape of a varied input, so let the seed choose it.
            let index = (seed % InputGenerator::CYCLE_LENGTH as u64) as usize;
            generator.write(out, &mut random, index)?;
        }
        (Some(count), Some(folder)) => {
            let variant = LabVariant {
                input: generator.input,
                part: arguments.get(&PART).unwrap_or(Part::Both),
                format: arguments.get(&FORMAT).unwrap_or_default(),
            };
            prepare_case_folder(&folder, count as usize)?;
            let mut files = FileSet::default();
            for index in 0..count as usize {
                let [input, output] =
                    ["in", "out"].map(|kind| folder.join(format!("{}.{kind}", index + 1)));
                files.write(&input, |out| generator.write(out, &mut random, index))?;
                let spec = CaseSpec::from_source(
                    variant,
                    CodeOptions::default(),
                    Source::open(Some(&input))?,
                )?;
                files.write(&output, |out| {
                    out.write_all(&variant.expected_output(&spec.solved))
                })?;
            }
            files.keep();
        }
        _ => return Err(Error::rejected("--count and --dir go together")),
    }
    Ok(CommandStatus::Done)
}

/// Creates `folder` if necessary, and checks that none of its files is numbered from 1 to `count`.
/// A file such as `3.in` would be overwritten, and one such as `3.args` would alter the new case.
fn prepare_case_folder(folder: &Path, count: usize) -> Result<()> {
    let listed = fs::create_dir_all(folder).and_then(|()| entries(folder));
    for path in listed.map_err(Error::at(folder))? {
        let name = file_name(&path);
        let (number, _) = name.split_once(['.', '-']).unwrap_or_default();
        if number
            .parse()
            .is_ok_and(|number| (1..=count).contains(&number))
        {
            let error = Error::rejected(format!(
                "{} already exists; nothing was written",
                path.display()
            ));
            return Err(error.with_hint("choose another folder"));
        }
    }
    Ok(())
}
