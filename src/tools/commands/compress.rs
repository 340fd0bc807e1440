//! `huffman compress` and `huffman decompress`.
//!
//! This file chooses the input and output files, following the conventions of `gzip`, and reports
//! progress and errors. The file format itself is in `tools::gzip`.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use crate::tools::cli::arguments::Arguments;
use crate::tools::cli::command::{Command, CommandStatus};
use crate::tools::cli::flag::{path_value, CustomValue, Flag, Switch};
use crate::tools::console;
use crate::tools::error::{Error, ErrorCause, Location, Result};
use crate::tools::gzip::error::GzipError;
use crate::tools::gzip::member;
use crate::tools::phrasing::format_count;
use crate::tools::phrasing::printable;
use crate::tools::print::progress::{ProgressReader, StatusLine};
use crate::tools::print::Output;
use crate::tools::read::source::{display_name, named_file, Source};
use crate::tools::system::calls::close;
use crate::tools::system::destination::{Destination, Overwrite};
use crate::tools::system::files::{duplicate, file_id, metadata_of};
use crate::tools::system::limited_writer::LimitedWriter;

const OUTPUT: Flag<CustomValue<PathBuf>> = Flag::new(
    "--output",
    "write to PATH instead; one FILE only",
    path_value("PATH"),
)
.short('o');
const STDOUT: Flag<Switch> = Flag::new("--stdout", "write to standard output instead", Switch)
    .short('c')
    .conflicts_with(&[OUTPUT.name]);
const FORCE: Flag<Switch> =
    Flag::new("--force", "overwrite the output file if it exists", Switch).short('f');
const KEEP: Flag<Switch> = Flag::new(
    "--keep",
    "no effect: FILE is always kept (accepted as in gzip)",
    Switch,
)
.short('k');
const TEST: Flag<Switch> = Flag::new("--test", "only check FILE, and write nothing", Switch)
    .short('t')
    .conflicts_with(&[OUTPUT.name, STDOUT.name]);

/// `huffman compress`
pub static COMPRESS: Command = Command {
    name: "compress",
    summary: "Compress files to gzip format with Huffman codes alone",
    details: include_str!("help/compress.txt"),
    operands: &["[FILE...]"],
    options: &[("Options", &[&OUTPUT, &STDOUT, &FORCE, &KEEP])],
    run: |arguments, out| convert_each(Direction::Compress, arguments, out),
};

/// `huffman decompress`
pub static DECOMPRESS: Command = Command {
    name: "decompress",
    summary: "Decompress any gzip file",
    details: include_str!("help/decompress.txt"),
    operands: &["[FILE...]"],
    options: &[("Options", &[&OUTPUT, &STDOUT, &FORCE, &KEEP, &TEST])],
    run: |arguments, out| convert_each(Direction::Decompress, arguments, out),
};

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Compress,
    Decompress,
}

/// Where the compressed or decompressed bytes are written.
enum OutputTarget {
    File(PathBuf),
    Stdout,
    /// The bytes are discarded, as `--test` asks.
    Nowhere,
}

/// The compression or decompression of one input file.
struct FileJob<'a> {
    direction: Direction,
    /// The input file, or `None` for standard input.
    file: Option<&'a Path>,
    arguments: &'a Arguments,
}

/// Compresses or decompresses each FILE, or standard input if there is none. As with `gzip`, an
/// error in one file does not stop the others, unless standard output cannot be written.
fn convert_each(
    direction: Direction,
    arguments: &Arguments,
    out: &mut Output,
) -> Result<CommandStatus> {
    let count = arguments.line.operands.len().max(1);
    if count > 1 && arguments.has(&OUTPUT) {
        let error = Error::rejected(format!("--output names one file, but {count} are given"));
        return Err(error.with_hint("to join them, use -c and redirect the output"));
    }
    let mut outcome = CommandStatus::Done;
    for file in (0..count).map(|index| arguments.operand_path(index)) {
        let file = named_file(file.as_deref());
        let job = FileJob {
            direction,
            file,
            arguments,
        };
        match job.convert(out) {
            Err(error) if error.is_closed_pipe() => break,
            Err(error) if count == 1 || matches!(*error.cause, ErrorCause::Output(_)) => {
                return Err(error)
            }
            Err(error) => {
                console::report(error);
                outcome = CommandStatus::Failed;
            }
            Ok(()) => {}
        }
    }
    Ok(outcome)
}

impl FileJob<'_> {
    /// Converts the file. If standard error is a terminal, also shows progress and a summary there.
    fn convert(&self, out: &mut Output) -> Result<()> {
        let source = Source::open(self.file)?;
        let input = metadata_of(self.file, io::stdin());
        let size = input
            .as_ref()
            .filter(|input| input.is_file())
            .map(|input| input.len());
        let target = self.choose_target()?;
        let overwrite = Overwrite {
            allow_stream: self.arguments.has(&OUTPUT),
            allow_file: self.arguments.has(&FORCE),
        };
        let (mut destination, to_terminal) = match &target {
            OutputTarget::File(path) => {
                let input_path = self.file.unwrap_or("/dev/stdin".as_ref());
                let destination =
                    Destination::create(path, Some(input_path).zip(input), overwrite)?;
                let is_terminal = destination.file.is_terminal();
                (Some(destination), is_terminal)
            }
            OutputTarget::Stdout => (None, io::stdout().is_terminal()),
            OutputTarget::Nowhere => (None, false),
        };
        self.check_terminal_use(&source, to_terminal)?;

        let stderr_is_terminal = io::stderr().is_terminal();
        // A progress line would get mixed up with output on the terminal, or with the user's
        // typing.
        let shows_progress = stderr_is_terminal && !to_terminal && !source.is_terminal;
        let mut reader = ProgressReader {
            inner: source,
            count: 0,
            total: size,
            line: StatusLine::new(shows_progress),
        };
        let written = match (&mut destination, &target) {
            (Some(to), _) => self.convert_stream(&mut reader, &mut BufWriter::new(&mut to.file)),
            (_, OutputTarget::Stdout) => self.convert_stream(&mut reader, out),
            _ => self.convert_stream(&mut reader, &mut io::sink()),
        };
        let read = reader.count;
        // Dropping the reader erases its progress line before anything else is printed.
        drop(reader);
        let written = written.map_err(|error| self.to_user_error(error, &target))?;
        match (destination, &target) {
            (Some(destination), _) => destination.finish()?,
            // Some file systems report write errors only on close. Closing a duplicate of the
            // descriptor reveals them and leaves standard output open.
            (_, OutputTarget::Stdout) => duplicate(io::stdout()).map_or(Ok(()), close)?,
            _ => {}
        }
        if stderr_is_terminal {
            console::show(&(printable(&self.summary(read, &target, written)) + "\n"));
        }
        Ok(())
    }

    /// Returns an error if compressed bytes would be written to or read from a terminal. Otherwise
    /// prompts for the input, if the user is about to type it.
    fn check_terminal_use(&self, source: &Source, to_terminal: bool) -> Result<()> {
        let (verb, hint) = match self.direction {
            Direction::Compress if to_terminal => {
                ("written to", "use -o PATH, or redirect the output")
            }
            Direction::Decompress if source.is_terminal => {
                ("read from", "name a FILE, or redirect the input")
            }
            _ => {
                source.prompt_for("the text to compress");
                return Ok(());
            }
        };
        Err(Error::rejected(format!("compressed bytes are not {verb} a terminal")).with_hint(hint))
    }

    /// Chooses where the output goes. It is an error if that is the input file itself.
    fn choose_target(&self) -> Result<OutputTarget> {
        let path = match (self.arguments.get(&OUTPUT), self.file) {
            _ if self.arguments.has(&TEST) => return Ok(OutputTarget::Nowhere),
            (Some(path), _) => named_file(Some(&path)).map(Path::to_owned),
            (None, Some(file)) if !self.arguments.has(&STDOUT) => {
                Some(self.default_output_path(file)?)
            }
            _ => None,
        };
        let written = file_id(path.as_deref(), io::stdout());
        let is_file = metadata_of(self.file, io::stdin()).is_some_and(|input| input.is_file());
        if is_file && written == file_id(self.file, io::stdin()) {
            let input = display_name(self.file);
            return Err(Error::rejected(format!(
                "the output is the input, {input}, which is never overwritten"
            )));
        }
        let is_stdout = written.is_some() && written == file_id(None, io::stdout());
        match path {
            // A link to standard output, as in `-o /dev/stdout`, is treated like `--stdout`.
            Some(link) if is_stdout && link.is_symlink() && self.arguments.has(&OUTPUT) => {
                Ok(OutputTarget::Stdout)
            }
            Some(path) => Ok(OutputTarget::File(path)),
            None => Ok(OutputTarget::Stdout),
        }
    }

    /// Derives the output's path from the input's. Compression adds `.gz`. Decompression removes
    /// `.gz`, or changes `.tgz` to `.tar`.
    fn default_output_path(&self, file: &Path) -> Result<PathBuf> {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        if file.is_dir() {
            Err(Error::rejected(format!(
                "{} is a directory",
                file.display()
            )))
        } else if self.direction == Direction::Compress {
            let mut name = file.as_os_str().to_owned();
            name.push(".gz");
            Ok(name.into())
        } else if extension == "gz" {
            Ok(file.with_extension(""))
        } else if extension == "tgz" {
            Ok(file.with_extension("tar"))
        } else {
            let name = file.display();
            let error = Error::rejected(format!(
                "{name} does not end in .gz, so the output has no name"
            ));
            Err(error.with_hint("give one with -o PATH, or use -c"))
        }
    }

    /// Compresses or decompresses all of `input` into `inner`. Returns the number of bytes written.
    fn convert_stream(
        &self,
        input: &mut dyn Read,
        inner: &mut dyn Write,
    ) -> std::result::Result<u64, GzipError> {
        let mut output = LimitedWriter {
            inner,
            remaining: u64::MAX,
        };
        match self.direction {
            Direction::Compress => member::compress(input, &mut output)?,
            Direction::Decompress => member::decompress(input, &mut output)?,
        }
        output.flush().map_err(GzipError::Write)?;
        Ok(u64::MAX - output.remaining)
    }

    /// Converts a gzip error into an error for the user that names the file concerned.
    fn to_user_error(&self, error: GzipError, target: &OutputTarget) -> Error {
        match (error, target) {
            (GzipError::Read(cause), _) => Error::io(display_name(self.file), cause),
            (GzipError::Write(cause), OutputTarget::File(path)) => Error::io(path.display(), cause),
            (GzipError::Write(cause), _) => cause.into(),
            (GzipError::Corrupt { offset, damage }, _) => {
                let (found, expected) = damage.explain();
                Location::whole(display_name(self.file))
                    .error(format!("{found} at byte {offset}"), expected)
            }
        }
    }

    /// Returns the line that reports the sizes in bytes before and after, and the space saved.
    fn summary(&self, read: u64, target: &OutputTarget, written: u64) -> String {
        let (plain, packed) = match self.direction {
            Direction::Compress => (read, written),
            Direction::Decompress => (written, read),
        };
        let saving = if packed <= plain {
            format!(
                "saves {:.1}%",
                100.0 * (plain - packed) as f64 / plain as f64
            )
        } else {
            format!("adds {}", format_count(packed - plain, "byte"))
        };
        let from = format!(
            "{} ({})",
            display_name(self.file),
            format_count(read, "byte")
        );
        let written = format_count(written, "byte");
        let to = match target {
            OutputTarget::File(path) => path.display().to_string(),
            OutputTarget::Stdout => "<stdout>".to_owned(),
            OutputTarget::Nowhere => {
                return format!("{from} is valid, and decompresses to {written}")
            }
        };
        format!("{from} -> {to} ({written}): compression {saving}")
    }
}
