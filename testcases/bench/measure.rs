//! Measures the running time and peak memory of commands, and prints comparisons. The commands'
//! output is discarded while they are measured.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The most times that a job is timed. The number is odd so that the median is one of the times.
const MAX_ROUNDS: usize = 11;

/// No new round starts after this much time, so slow jobs get fewer rounds.
const TIME_BUDGET: Duration = Duration::from_secs(20);

/// A command to measure, such as `Job("wc -l", &file)`.
///
/// The first field is a command line, which is split at white space; the word `huffman` in it
/// stands for the program that Cargo built. The second is a path, which is added as the last
/// argument.
#[derive(Clone, Copy)]
pub struct Job<'a>(pub &'a str, pub &'a Path);

impl Job<'_> {
    /// Builds the command, prefixed with the words of `wrapper`, such as `time -f %M`.
    fn command(self, wrapper: &[&str]) -> Command {
        let resolve_huffman = |word| {
            if word == "huffman" {
                env!("CARGO_BIN_EXE_huffman")
            } else {
                word
            }
        };
        let mut words = wrapper
            .iter()
            .copied()
            .chain(self.0.split_whitespace().map(resolve_huffman));
        let mut command = Command::new(words.next().expect("a job names its program"));
        command
            .args(words)
            .arg(self.1)
            .env("LC_ALL", "C")
            .stdout(Stdio::null());
        command
    }

    /// Runs the job with its output going to the file `path`, and returns that file's size.
    pub fn run_to_file(self, path: &Path) -> u64 {
        self.run_checked(
            self.command(&[])
                .stdout(std::fs::File::create(path).unwrap()),
        );
        path.metadata().unwrap().len()
    }

    /// Runs `command` to completion, and panics unless it succeeds.
    fn run_checked(self, command: &mut Command) {
        let status = command
            .status()
            .unwrap_or_else(|cause| panic!("{}: {cause}", self.0));
        assert!(status.success(), "{}: {status}", self.0);
    }

    /// Runs the job and returns its peak resident memory as text, or `unknown` without GNU `time`.
    pub fn peak_memory(self) -> String {
        let report = self.command(&["time", "-f", "%M"]).output().ok();
        let kibibytes = report.and_then(|report| {
            // The job's own messages come before the line that `time` prints.
            let messages = String::from_utf8_lossy(&report.stderr);
            messages.lines().last()?.parse::<f64>().ok()
        });
        kibibytes.map_or("unknown".to_owned(), |size| {
            format!("{:.1} MiB", size / 1024.0)
        })
    }
}

/// Returns the median wall-clock time of each job, in milliseconds. The jobs take turns, so that
/// other load on the machine slows them all equally.
pub fn median_times(jobs: &[Job]) -> Vec<f64> {
    let mut times = vec![Vec::new(); jobs.len()];
    let began = Instant::now();
    while times[0].len() < MAX_ROUNDS && began.elapsed() < TIME_BUDGET {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job.run_checked(&mut job.command(&[]));
            times.push(start.elapsed());
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    };
    times.into_iter().map(median).collect()
}

/// Prints one line for `task`: the time and memory of `ours`, its time as a multiple of the time of
/// `peer`, and the peer's time.
pub fn compare(task: &str, ours: Job, peer: Job) {
    let times = median_times(&[ours, peer]);
    let (memory, ratio) = (ours.peak_memory(), times[0] / times[1]);
    println!(
        "{task:<32}{:>7.0} ms {memory:>10} {ratio:>7.2} x {} ({:.0} ms)",
        times[0], peer.0, times[1]
    );
}
