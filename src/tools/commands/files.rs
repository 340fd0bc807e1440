//! `compress` and `decompress`.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use crate::lab::console;
use crate::lab::error::{Error, Place, Result};
use crate::lab::source::{name_of, named_file, Source};
use crate::tools::cli::command::{Command, Group, Outcome};
use crate::tools::cli::flag::{path, Arguments, Flag, Other, Switch};
use crate::tools::gzip::member;
use crate::tools::gzip::progress::{Counted, Progress};
use crate::tools::gzip::trouble::Trouble;
use crate::tools::print::{counted, Output};
use crate::tools::system::destination::Destination;
use crate::tools::system::files::{identity, inspect};

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Compress,
    Decompress,
}

const OUTPUT: Flag<Other<PathBuf>> =
    Flag::new("--output", "write to PATH instead", path("PATH")).short('o');
const STDOUT: Flag<Switch> = Flag::new("--stdout", "write to standard output instead", Switch)
    .short('c')
    .excluding(&[OUTPUT.name]);
const FORCE: Flag<Switch> =
    Flag::new("--force", "overwrite a file that is in the way", Switch).short('f');
const OPTIONS: Group = ("Options", &[&OUTPUT, &STDOUT, &FORCE]);

/// `huffman compress`
pub static COMPRESS: Command = Command {
    name: "compress",
    summary: "Compress a file to gzip format with Huffman codes alone",
    details: include_str!("help/compress.txt"),
    operands: &["[FILE]"],
    options: &[OPTIONS],
    run: |arguments, out| convert(Direction::Compress, &Request::from(arguments), out),
};

/// `huffman decompress`
pub static DECOMPRESS: Command = Command {
    name: "decompress",
    summary: "Decompress any gzip file",
    details: include_str!("help/decompress.txt"),
    operands: &["[FILE]"],
    options: &[OPTIONS],
    run: |arguments, out| convert(Direction::Decompress, &Request::from(arguments), out),
};

struct Request {
    file: Option<PathBuf>,
    output: Option<PathBuf>,
    force: bool,
}

impl Request {
    fn from(arguments: &Arguments) -> Self {
        let output = arguments
            .get(&OUTPUT)
            .or(arguments.has(&STDOUT).then(|| "-".into()));
        Self {
            file: arguments.path(0),
            output,
            force: arguments.has(&FORCE),
        }
    }
}

fn convert(direction: Direction, request: &Request, out: &mut Output) -> Result<Outcome> {
    let source = Source::open(request.file.as_deref())?;
    let input = inspect(named_file(request.file.as_deref()), io::stdin());
    let target = target(direction, request)?;
    let mut destination = target
        .as_ref()
        .map(|path| Destination::create(path, input.as_ref(), request.force))
        .transpose()?;
    let to_terminal = destination
        .as_ref()
        .map_or(io::stdout().is_terminal(), |to| to.file.is_terminal());
    match direction {
        Direction::Compress if to_terminal => {
            return Err(
                Error::refused("compressed bytes are not written to a terminal")
                    .hint("use -o PATH, or redirect the output"),
            )
        }
        Direction::Decompress if source.is_terminal => {
            return Err(
                Error::refused("compressed bytes are not read from a terminal")
                    .hint("name a FILE, or redirect the input"),
            )
        }
        _ => source.prompt_for("the text to compress"),
    }

    let has_audience = io::stderr().is_terminal();
    let total = input
        .filter(|input| input.is_file())
        .map(|input| input.len());
    let mut reader = Progress::new(
        source.reader,
        total,
        has_audience && !to_terminal && !source.is_terminal,
    );
    let target_name = target.map_or("<stdout>".to_owned(), |path| path.display().to_string());
    let written = match &mut destination {
        Some(destination) => pump(
            direction,
            &mut reader,
            BufWriter::new(&mut destination.file),
        ),
        None => pump(direction, &mut reader, out),
    };
    let read = reader.count;
    drop(reader);
    let written = written.map_err(|trouble| explain(trouble, request, &target_name))?;
    destination.map(Destination::finish).transpose()?;
    if has_audience {
        console::show(&summary(
            direction,
            (&source.name, read),
            (&target_name, written),
        ));
    }
    Ok(Outcome::Done)
}

/// The file to write; none for standard output.
fn target(direction: Direction, request: &Request) -> Result<Option<PathBuf>> {
    let input = named_file(request.file.as_deref());
    let target = match (&request.output, input) {
        (Some(path), _) => named_file(Some(path)).map(Path::to_owned),
        (None, Some(path)) => Some(derived_name(direction, path)?),
        (None, None) => None,
    };
    let written = identity(target.as_deref(), io::stdout());
    let is_file = inspect(input, io::stdin()).is_some_and(|input| input.is_file());
    if is_file && written == identity(input, io::stdin()) {
        return Err(Error::refused(format!(
            "the output is the input, {}, which is never overwritten",
            name_of(input)
        )));
    }
    // `/dev/stdout` is a link, which must not be replaced.
    let is_link = target.as_ref().is_some_and(|path| path.is_symlink());
    Ok(target
        .filter(|_| !(is_link && written.is_some() && written == identity(None, io::stdout()))))
}

fn derived_name(direction: Direction, input: &Path) -> Result<PathBuf> {
    let extension = input.extension().unwrap_or_default().to_ascii_lowercase();
    if input.is_dir() {
        Err(Error::refused(format!(
            "{} is a directory",
            input.display()
        )))
    } else if direction == Direction::Compress {
        let mut name = input.as_os_str().to_owned();
        name.push(".gz");
        Ok(name.into())
    } else if extension == "gz" {
        Ok(input.with_extension(""))
    } else if extension == "tgz" {
        Ok(input.with_extension("tar"))
    } else {
        let error = Error::refused(format!(
            "{} does not end in .gz, so the output has no name",
            input.display()
        ));
        Err(error.hint("give one with -o PATH, or use -c"))
    }
}

/// Does the work, and returns how many bytes it wrote.
fn pump(
    direction: Direction,
    input: &mut dyn Read,
    output: impl Write,
) -> std::result::Result<u64, Trouble> {
    let mut output = Counted {
        inner: output,
        count: 0,
    };
    match direction {
        Direction::Compress => member::compress(input, &mut output)?,
        Direction::Decompress => member::decompress(input, &mut output)?,
    }
    output.flush().map_err(Trouble::Write)?;
    Ok(output.count)
}

fn explain(trouble: Trouble, request: &Request, target_name: &str) -> Error {
    match trouble {
        Trouble::Read(cause) => Error::io(name_of(request.file.as_deref()), cause),
        Trouble::Write(cause) if target_name == "<stdout>" => cause.into(),
        Trouble::Write(cause) => Error::io(target_name, cause),
        Trouble::Damaged { offset, damage } => {
            let (found, expected) = damage.explain();
            Place::whole(&name_of(request.file.as_deref()))
                .error(format!("{found} at byte {offset}"), expected)
        }
    }
}

fn summary(direction: Direction, (from, read): (&str, u64), (to, written): (&str, u64)) -> String {
    let (plain, packed) = match direction {
        Direction::Compress => (read, written),
        Direction::Decompress => (written, read),
    };
    let saving = match 100.0 * (plain as f64 - packed as f64) / plain as f64 {
        saving if saving >= 0.0 => format!("saves {saving:.1}%"),
        _ => format!("adds {}", counted(packed - plain, "byte")),
    };
    format!(
        "{from} ({}) -> {to} ({}): compression {saving}\n",
        counted(read, "byte"),
        counted(written, "byte")
    )
}
