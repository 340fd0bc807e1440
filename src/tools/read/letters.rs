//! What the tools hand to the lab's letter reader: speed, advice, and a look at each letter.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

use super::guess::advise;
use super::stretch::{add_counts, see, Stretch, SEGMENT};
use super::tally::BLOCK;
use super::Noted;
use crate::lab::error::{Error, Position, Result};
use crate::lab::letters::{read_letters, Assistant, Counts, LETTERS};
use crate::lab::source::{name_of, named_file, Source};
use crate::lab::text::{Encoding, Text};
use crate::lab::weights::Symbol;
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::Problem;
use crate::tools::system::files::large_file;

/// Counts whole blocks of plain input at once, and leaves the rest to the lab's reader.
#[derive(Default)]
pub struct BulkCounter {
    /// A second handle on the input, which shares its offset, if threads could pay there.
    file: Option<File>,
    /// How many characters the reader takes before the next try.
    pause: usize,
    first_seen: Vec<Symbol>,
}

impl BulkCounter {
    /// Opens `path`, as [`Source::open`] does, with a counter for it.
    pub fn open(path: Option<&Path>) -> Result<(Source, Self)> {
        let file = large_file(named_file(path), io::stdin(), 2 * SEGMENT);
        let source = match file.as_ref().and_then(|file| file.try_clone().ok()) {
            Some(twin) => Source::new(name_of(path), false, twin),
            None => return Ok((Source::open(path)?, Self::default())),
        };
        Ok((
            source,
            Self {
                file,
                ..Self::default()
            },
        ))
    }

    /// The problem that the letters of `source` pose. All six are in it, used or not.
    pub fn read(mut self, source: Source) -> Result<Noted<Problem>> {
        let (counts, warning) = read_letters(source, &mut self)?;
        let problem = Problem::from_counts(Alphabet::Lettered, &counts, self.first_seen);
        Ok((problem, Vec::from_iter(warning)))
    }

    fn take(&mut self, stretch: Stretch, counts: &mut Counts) {
        add_counts(counts, &stretch.counts);
        see(&mut self.first_seen, stretch.first_seen);
    }
}

/// Counts the plain input ahead of `text` with threads, and moves past it.
fn count_with_threads(mut file: File, text: &mut Text) -> io::Result<Stretch> {
    let at_hand = text.at_hand().len() as u64;
    let offset = file.stream_position()?.saturating_sub(at_hand);
    let stretch = Stretch::of_file(&file, offset);
    file.seek(SeekFrom::Start(offset + stretch.extent.length.max(at_hand)))?;
    text.pass(stretch.extent);
    Ok(stretch)
}

impl Assistant for BulkCounter {
    fn note(&mut self, letter: Symbol, _: Position) -> Result<()> {
        if self.first_seen.len() < LETTERS.len() {
            see(&mut self.first_seen, [letter]);
        }
        Ok(())
    }

    #[inline]
    fn count_ahead(&mut self, text: &mut Text, counts: &mut Counts) -> Result<()> {
        if self.pause > 0 {
            self.pause -= 1;
            return Ok(());
        }
        if let Some(file) = self.file.take().filter(|_| text.encoding == Encoding::Utf8) {
            let stretch = count_with_threads(file, text)
                .map_err(|cause| Error::io(&text.source.name, cause))?;
            self.take(stretch, counts);
        }
        let mut stretch = Stretch::default();
        loop {
            let extent = stretch.extend(text.fill(1)?);
            if extent.length == 0 {
                break;
            }
            text.pass(extent);
        }
        self.take(stretch, counts);
        self.pause = text.at_hand().len().clamp(1, BLOCK) - 1;
        Ok(())
    }

    fn advise(&self, error: Error, stray: char, text: &Text) -> Error {
        advise(error, stray, text)
    }
}

/// Hands each letter of `source` to `take`, in upper case and with its position.
pub fn for_each_letter(
    source: Source,
    take: impl FnMut(char, Position) -> Result<()>,
) -> Result<Noted<()>> {
    struct Each<F>(F);

    impl<F: FnMut(char, Position) -> Result<()>> Assistant for Each<F> {
        fn note(&mut self, letter: Symbol, at: Position) -> Result<()> {
            self.0(LETTERS[letter.index()], at)
        }

        fn advise(&self, error: Error, stray: char, text: &Text) -> Error {
            advise(error, stray, text)
        }
    }
    let (_, warning) = read_letters(source, &mut Each(take))?;
    Ok(((), Vec::from_iter(warning)))
}

#[cfg(test)]
#[path = "letters_tests.rs"]
mod tests;
