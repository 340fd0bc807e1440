//! `generate`.

use std::fs;
use std::path::{Path, PathBuf};

use super::lists::{BARE, COLON, PARTS, PLAIN};
use super::reading::LETTERS;
use crate::lab::Part;
use crate::tools::cli::command::{Command, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, Number, OneOf, Other, Switch};
use crate::tools::error::{Error, Result};
use crate::tools::grade::edition::Edition;
use crate::tools::grade::generate::{Pattern, SHORTEST};
use crate::tools::print::listing::Format;
use crate::tools::print::Output;
use crate::tools::random::Random;
use crate::tools::read::input::Input;
use crate::tools::read::source::Source;
use crate::tools::system::cleanup::FileSet;

const DEFAULT_LENGTH: usize = 60;

const SEED: Flag<Number> = Flag::new(
    "--seed",
    "the number that decides the input",
    Number("N", 0..=u64::MAX),
);
const LENGTH: Flag<Number> = Flag::new(
    "--length",
    "letters, or sum of weights: 26 to 1000000000 (default 60)",
    Number("L", 0..=1_000_000_000),
);
const VARIED: Flag<Switch> = Flag::new(
    "--varied",
    "mix lengths, tree shapes and line breaks",
    Switch,
)
.excluding(&[LENGTH.name]);
const THOROUGH: Flag<Switch> = Flag::new(
    "--thorough",
    "--varied, and past the sizes where programs give way",
    Switch,
)
.excluding(&[LENGTH.name]);
#[rustfmt::skip]
const INPUT: Flag<OneOf<Input>> = Flag::new("--input", "what the input holds (default: letters)", OneOf("KIND", &[
    LETTERS,
    ("weights", "six numbers, one to a line", Input::Weights),
    ("counted", "N, then N numbers; N is 6 unless --varied", Input::Counted),
]));
const COUNT: Flag<Number> = Flag::new(
    "--count",
    "how many cases to write: 1 to 100000",
    Number("K", 1..=100_000),
);
const DIR: Flag<Other<PathBuf>> = Flag::new("--dir", "the folder to write them in", path("D"));
const PART: Flag<OneOf<Part>> = Flag::new("--part", "what each .out holds (default both)", PARTS);
const FORMAT: Flag<OneOf<Format>> = Flag::new(
    "--format",
    "how it is printed",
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

fn generate(arguments: &Arguments, out: &mut Output) -> Result<Outcome> {
    let length = arguments
        .get(&LENGTH)
        .map_or(DEFAULT_LENGTH, |length| length as usize);
    if length < SHORTEST {
        return Err(Error::refused(format!(
            "--length {length} is too short: six letters with no tie at any merge \
             need at least {SHORTEST}"
        )));
    }
    let no_seed = || {
        Error::refused("generate needs --seed N")
            .hint("any whole number will do; the same one gives the same letters")
    };
    let (is_thorough, folder) = (arguments.has(&THOROUGH), arguments.get(&DIR));
    let (own_seed, own_count) = is_thorough.then_some(Pattern::OWN_SET).unzip();
    let seed = arguments.get(&SEED).or(own_seed).ok_or_else(no_seed)?;
    let count = arguments
        .get(&COUNT)
        .or(own_count.filter(|_| folder.is_some()));
    let mut random = Random::new(seed);
    let pattern = Pattern {
        input: arguments.get(&INPUT).unwrap_or_default(),
        length: (!arguments.has(&VARIED) && !is_thorough).then_some(length),
        is_thorough,
    };
    let (part, format) = (arguments.get(&PART), arguments.get(&FORMAT));
    match (count, &folder) {
        (None, None) if part.is_some() || format.is_some() => {
            let error = Error::refused("--part and --format say what whole cases expect");
            return Err(error.hint("add --count K --dir D"));
        }
        (None, None) => pattern.write(out, &mut random, (seed % Pattern::ROUND as u64) as usize)?,
        (Some(count), Some(folder)) => {
            refuse_taken_numbers(folder, count as usize)?;
            let edition = Edition::new(
                pattern.input,
                part.unwrap_or(Part::Both),
                format.unwrap_or_default(),
            );
            let mut files = FileSet::default();
            for place in 0..count as usize {
                let [input, output] =
                    ["in", "out"].map(|kind| folder.join(format!("{}.{kind}", place + 1)));
                files.write(&input, |out| pattern.write(out, &mut random, place))?;
                let question = edition.question(Source::open(Some(&input))?)?;
                files.write(&output, |out| out.write_all(&edition.answer(&question)))?;
            }
            files.keep();
        }
        _ => return Err(Error::refused("--count and --dir go together")),
    }
    Ok(Outcome::Done)
}

/// Makes `folder` if need be. Any file with a new case's number, `3.args` as much as `3.in`,
/// would be overwritten or would change that case.
fn refuse_taken_numbers(folder: &Path, count: usize) -> Result<()> {
    let failed = |cause| Error::io(folder.display(), cause);
    fs::create_dir_all(folder).map_err(failed)?;
    for entry in fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let name = entry.file_name();
        let number = name
            .to_string_lossy()
            .split_once(['.', '-'])
            .and_then(|(number, _)| number.parse().ok());
        if number.is_some_and(|number| (1..=count).contains(&number)) {
            let error = Error::refused(format!(
                "{} already exists; nothing was written",
                entry.path().display()
            ));
            return Err(error.hint("choose another folder"));
        }
    }
    Ok(())
}
