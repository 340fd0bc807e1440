//! Runs numbered tasks on several threads, and shows their progress on the terminal.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Instant;

use crate::tools::print::progress::StatusLine;

/// The settings for running a batch of tasks in parallel.
#[derive(Clone, Copy)]
pub struct Jobs {
    /// The greatest number of tasks that run at once. It must be at least 1.
    pub count: usize,
    /// What the progress line calls the tasks, such as `cases` in `3 of 10 cases done`. With
    /// `None`, or if standard error is not a terminal, no progress is shown.
    pub progress_label: Option<&'static str>,
}

impl Jobs {
    /// Calls `work` for each index in `0..total`, and returns the results in the order of the
    /// indices. If no thread can be started, the calling thread does all the work.
    pub fn run_all<T: Send>(self, total: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let next = AtomicUsize::new(0);
        // Each worker keeps taking the next unclaimed index until none is left.
        let run_worker = &|sender: Sender<(usize, T)>| loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= total || sender.send((index, work(index))).is_err() {
                break;
            }
        };
        let shows_progress = self.progress_label.is_some() && io::stderr().is_terminal();
        let mut done = Vec::new();
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            let mut has_worker = false;
            // The calling thread counts as a worker, unless it is needed to update the progress
            // line.
            for _ in usize::from(!shows_progress)..self.count.min(total) {
                let sender = sender.clone();
                let worker = thread::Builder::new().spawn_scoped(scope, move || run_worker(sender));
                has_worker |= worker.is_ok();
            }
            if shows_progress && has_worker {
                // The loop below ends only when every sender has been dropped.
                drop(sender);
            } else {
                run_worker(sender);
            }
            let tasks = self.progress_label.unwrap_or_default();
            let mut line = StatusLine::new(shows_progress);
            let mut last_result = Instant::now();
            loop {
                match results.recv_timeout(StatusLine::INTERVAL) {
                    Ok(result) => {
                        done.push(result);
                        last_result = Instant::now();
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                line.update(|| {
                    let count = format!("{} of {total} {tasks} done", done.len());
                    match last_result.elapsed().as_secs() {
                        0..=1 => count,
                        seconds => {
                            format!("{count}; waiting for one to finish, for {seconds} s now")
                        }
                    }
                });
            }
        });
        done.sort_by_key(|&(index, _)| index);
        done.into_iter().map(|(_, result)| result).collect()
    }
}
