//! Doing many tasks, some at a time.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Instant;

use crate::tools::print::progress::StatusLine;

/// How tasks are shared out.
#[derive(Clone, Copy)]
pub struct Jobs {
    /// How many are done at a time; at least 1.
    pub count: usize,
    /// What the tasks are called, if a person at a terminal is to be told how many are done.
    pub shown_as: Option<&'static str>,
}

impl Jobs {
    /// The result of `work` for each number below `total`, in order.
    pub fn each<T: Send>(self, total: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let next = AtomicUsize::new(0);
        let work_on = &|sender: Sender<(usize, T)>| loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            if index >= total || sender.send((index, work(index))).is_err() {
                break;
            }
        };
        let is_watched = self.shown_as.is_some() && io::stderr().is_terminal();
        let mut done = Vec::new();
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            let mut has_helper = false;
            // This thread is one of the jobs, unless it has the progress to show.
            for _ in usize::from(!is_watched)..self.count.min(total) {
                let sender = sender.clone();
                let helper = thread::Builder::new().spawn_scoped(scope, move || work_on(sender));
                has_helper |= helper.is_ok();
            }
            if is_watched && has_helper {
                drop(sender);
            } else {
                work_on(sender);
            }
            let tasks = self.shown_as.unwrap_or_default();
            let mut line = StatusLine::new(is_watched);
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
