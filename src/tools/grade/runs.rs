//! Running every program on every case, each run in a folder of its own.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Component, Path};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use super::cases::Case;
use super::judge::{Judge, Rule, Run, Verdict};
use super::program::Program;
use crate::tools::error::{Error, Result};
use crate::tools::print::progress::StatusLine;
use crate::tools::system::cleanup::Guard;
use crate::tools::system::files::create_private_folder;
use crate::tools::system::supervise::supervise;

/// How much more than twice the expected output a program may print, on both streams together.
const SPARE_OUTPUT: u64 = 16 << 20;

/// How to run and judge.
pub struct Plan {
    /// What passes.
    pub rule: Rule,
    /// The time for one run.
    pub limit: Duration,
    /// How many run at once.
    pub jobs: usize,
}

impl Plan {
    /// The verdicts of the first program on every case, then those of the second, and so on.
    pub fn grade(&self, programs: &[Program], cases: &[Case]) -> Result<Vec<Verdict>> {
        let temporary = env::current_dir().unwrap_or_default().join(env::temp_dir());
        let ((), scratch, _guard) = Guard::temporary(&temporary, "grade", create_private_folder)
            .map_err(|cause| Error::io(temporary.display(), cause))?;
        let judges = Vec::from_iter(
            cases
                .iter()
                .map(|case| Judge::new(case, self.rule, self.limit)),
        );
        let (total, next) = (programs.len() * cases.len(), AtomicUsize::new(0));
        let attempt = |index: usize| -> Result<_> {
            let (program, judge) = (&programs[index / cases.len()], &judges[index % cases.len()]);
            let folder = scratch.join(index.to_string());
            let run = self.run(program, judge.case, &folder);
            let _ = fs::remove_dir_all(&folder);
            let name = format!(
                "the copy of {} in {}",
                judge.case.input.display(),
                temporary.display()
            );
            Ok((
                index,
                judge.verdict(run.map_err(|cause| Error::io(name, cause))?),
            ))
        };
        let mut verdicts = thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for started in 0..self.jobs.min(total) {
                let (sender, next, attempt) = (sender.clone(), &next, &attempt);
                let work = move || loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= total || sender.send(attempt(index)).is_err() {
                        break;
                    }
                };
                match thread::Builder::new().spawn_scoped(scope, work) {
                    Err(cause) if started == 0 => return Err(Error::io("a thread", cause)),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
            drop(sender);
            gather(&results, total)
        })?;
        verdicts.sort_by_key(|&(index, _)| index);
        Ok(verdicts.into_iter().map(|(_, verdict)| verdict).collect())
    }

    /// One run in `folder`. The program sees only copies of the case's files.
    fn run(&self, program: &Program, case: &Case, folder: &Path) -> io::Result<Run> {
        let work = folder.join("work");
        fs::create_dir_all(&work)?;
        for word in &case.arguments {
            copy_if_named(word.rsplit('=').next().unwrap_or(word), case, &work)?;
        }
        let [input, output, error] = ["in", "out", "err"].map(|name| folder.join(name));
        fs::copy(&case.input, &input)?;
        let mut command = program.command();
        command
            .args(&case.arguments)
            .current_dir(&work)
            .stdin(File::open(input)?);
        // Appending lets a program write to `/dev/stdout` by name as well.
        let create = |path| File::options().append(true).create(true).open(path);
        command.stdout(create(&output)?).stderr(create(&error)?);

        let printed = [File::open(output)?, File::open(error)?];
        let most = 2 * case.output.len() as u64 + SPARE_OUTPUT;
        let size = |file: &File| file.metadata().map_or(0, |file| file.len());
        let floods = || printed.iter().map(size).sum::<u64>() > most;
        let ending = supervise(&mut command, self.limit, floods);
        let [output, error] = printed.map(|file| {
            let mut bytes = Vec::new();
            file.take(most).read_to_end(&mut bytes).map(|_| bytes)
        });
        Ok(Run {
            ending,
            output: output?,
            error: error?,
        })
    }
}

/// Copies the file that `word` names into `work`, if it is in the case's folder.
fn copy_if_named(word: &str, case: &Case, work: &Path) -> io::Result<()> {
    let is_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    let (original, copy) = (case.input.with_file_name(word), work.join(word));
    if Path::new(word).components().all(is_inside) && original.is_file() && !copy.exists() {
        fs::create_dir_all(copy.parent().unwrap_or(work))?;
        fs::copy(original, copy)?;
    }
    Ok(())
}

/// Waits for `total` results, and keeps a person at a terminal informed.
fn gather<T>(results: &mpsc::Receiver<Result<T>>, total: usize) -> Result<Vec<T>> {
    let (mut done, mut line) = (Vec::new(), StatusLine::new(io::stderr().is_terminal()));
    loop {
        match results.recv_timeout(StatusLine::INTERVAL) {
            Ok(result) => done.push(result?),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok(done),
        }
        line.update(|| format!("{} of {total} runs done", done.len()));
    }
}
