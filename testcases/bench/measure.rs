//! Timing programs side by side. Their output goes to `/dev/null`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const MOST_ROUNDS: usize = 11;

/// No new round begins after this long.
const BUDGET: Duration = Duration::from_secs(20);

/// A program with its arguments, and the file that it is given last.
#[derive(Clone, Copy)]
pub struct Job<'a>(pub &'a str, pub &'a Path);

impl Job<'_> {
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
    pub fn save(self, path: &Path) -> u64 {
        self.finish(
            self.command(&[])
                .stdout(std::fs::File::create(path).unwrap()),
        );
        path.metadata().unwrap().len()
    }

    fn finish(self, command: &mut Command) {
        let status = command
            .status()
            .unwrap_or_else(|cause| panic!("{}: {cause}", self.0));
        assert!(status.success(), "{}: {status}", self.0);
    }

    /// The peak resident memory, if GNU time is there to tell.
    pub fn memory(self) -> String {
        let report = self.command(&["time", "-f", "%M"]).output().ok();
        let kibibytes = report.and_then(|report| {
            String::from_utf8_lossy(&report.stderr)
                .trim()
                .parse::<f64>()
                .ok()
        });
        kibibytes.map_or("unknown".to_owned(), |size| {
            format!("{:.1} MiB", size / 1024.0)
        })
    }
}

/// The median wall time of each job in milliseconds. They take turns, so that a busy machine
/// slows them alike.
pub fn race(jobs: &[Job]) -> Vec<f64> {
    let mut times = vec![Vec::new(); jobs.len()];
    let began = Instant::now();
    while times[0].len() < MOST_ROUNDS && began.elapsed() < BUDGET {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job.finish(&mut job.command(&[]));
            times.push(start.elapsed());
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    };
    times.into_iter().map(median).collect()
}

/// Prints one line: our time and memory, beside the time of a peer.
pub fn compare(task: &str, ours: Job, peer: Job) {
    let times = race(&[ours, peer]);
    let (memory, ratio) = (ours.memory(), times[0] / times[1]);
    println!(
        "{task:<32}{:>7.0} ms {memory:>10} {ratio:>7.2} x {} ({:.0} ms)",
        times[0], peer.0, times[1]
    );
}
