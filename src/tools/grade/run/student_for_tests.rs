//! A solution of the lab with student bugs that can be switched on. The unit tests grade it inside
//! their own process, which is far quicker than starting a program for each case.
//!
//! It shares no code with the lab or with the simulations of known bugs, so it is an independent
//! check of both. With no switch it is correct: it reads the letters A-F up to a Z, and prints their
//! frequencies and then their codes.
//!
//! `weights` (six numbers) and `counted` (N, then N numbers) select another input. `freqs` and
//! `codes` select one list to print, and `colon` and `bare` the format of its rows. `ties-newest`,
//! `ties-mixed` and `drop-unused` are other ways to be correct. The remaining switches are bugs, or
//! modify a bug.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use crate::tools::system::program::Program;
use crate::tools::system::supervise::{FinishedRun, Termination};

/// The first word of the simulated program's command. The second holds its switches.
const MARKER: &str = "simulated student";

const SEGMENTATION_FAULT: Termination = Termination::Crashed(11);

/// Returns the simulated program with `switches`, a space-separated list. Reports call it `./sol`.
pub fn simulated_program(switches: &str) -> Program {
    Program {
        name: "./sol".to_owned(),
        command_line: "./sol".to_owned(),
        words: vec![MARKER.into(), switches.into()],
        ..Program::default()
    }
}

/// Runs `program` on `input` if it is a [`simulated_program`], and otherwise returns `None`.
pub fn run(program: &Program, input: &[u8]) -> Option<FinishedRun> {
    if program.words[0] != MARKER {
        return None;
    }
    let mut student = Student {
        switches: program.words[1].to_str()?.split(' ').collect(),
        ..Student::default()
    };
    let ending = student.solve(input).err();
    Some(FinishedRun {
        termination: ending.unwrap_or(Termination::Exited(0)),
        output: student.output.into_bytes(),
        error: Vec::new(),
        time: Duration::ZERO,
    })
}

/// Returns another number on every call, as uninitialised memory may.
fn garbage() -> i64 {
    static NEXT: AtomicI64 = AtomicI64::new(1);
    1 + NEXT.fetch_add(1, Ordering::Relaxed).pow(2) % 199
}

#[derive(Default)]
struct Node {
    weight: i64,
    name: char,
    children: Option<[usize; 2]>,
    code: String,
}

#[derive(Default)]
struct Student<'a> {
    switches: Vec<&'a str>,
    /// The tree, with the leaves first.
    nodes: Vec<Node>,
    leaves: usize,
    /// The trees that are still to be merged, lightest first.
    queue: Vec<usize>,
    /// The nodes to print.
    rows: Vec<usize>,
    output: String,
}

impl Student<'_> {
    fn has(&self, switch: &str) -> bool {
        self.switches.contains(&switch)
    }

    fn solve(&mut self, input: &[u8]) -> Result<(), Termination> {
        if self.has("prompt") {
            self.output += "Lab 9: Huffman codes\n-----\nEnter letters: ";
        }
        if self.has("weights") || self.has("counted") {
            self.read_numbers(input)?;
        } else {
            self.read_letters(input);
        }
        self.leaves = self.nodes.len();
        let has_zero = self.nodes.iter().any(|node| node.weight == 0);
        if self.leaves == 0 || (has_zero && self.has("zero-is-null")) {
            return Err(SEGMENTATION_FAULT);
        }
        self.merge();
        self.walk_tree();
        self.print();
        Ok(())
    }

    /// Adds a leaf. The first four bugs imitate a counter whose type is too small.
    fn add_leaf(&mut self, name: u8, count: i64) {
        let weight = match count {
            _ if self.has("byte") => count % 256,
            _ if self.has("signed-byte") => i64::from(count as i8),
            _ if self.has("short") => count % 65536,
            _ if self.has("signed-short") => i64::from(count as i16),
            0 if self.has("drop-unused") => return,
            _ => count + i64::from(self.has("plus-one")),
        };
        self.nodes.push(Node {
            weight,
            name: name.into(),
            ..Node::default()
        });
    }

    /// Bugs: `deaf` reads nothing, `first-line` and `thousand` stop early, `line-end` and `count-z`
    /// add a seventh symbol, and `zero-ends` stops at a count of zero.
    fn read_letters(&mut self, input: &[u8]) {
        let (mut counts, mut letters, mut last) = ([0; 256], 0, 0);
        let end = if self.has("first-line") { b'\n' } else { b'Z' };
        let most = if self.has("thousand") {
            1000
        } else {
            usize::MAX
        };
        let is_deaf = self.has("deaf");
        for &byte in input {
            if byte == b'Z' || byte == end || letters == most || is_deaf {
                break;
            }
            if byte >= b'A' {
                (last, letters) = (byte, letters + 1);
            }
            counts[usize::from(byte)] += 1;
        }
        counts[usize::from(last)] -= i64::from(self.has("lose-last"));
        counts[usize::from(b'A')] *= 1 + i64::from(self.has("double-a"));
        let line_ends = counts[usize::from(b'\n')];
        if self.has("line-end") && line_ends > 0 {
            self.add_leaf(b'\n', line_ends);
        }
        for letter in b'A'..=b'F' {
            match counts[usize::from(letter)] {
                0 if self.has("zero-ends") => break,
                count => self.add_leaf(letter, count),
            }
        }
        if self.has("count-z") {
            self.add_leaf(b'Z', 1);
        }
    }

    /// `char-index` and `overflow` imitate arrays that are too small for 64 symbols: the first
    /// crashes, and the second gives results that vary between runs.
    fn read_numbers(&mut self, input: &[u8]) -> Result<(), Termination> {
        let text = String::from_utf8_lossy(input);
        let mut numbers = text.split_whitespace().map_while(|word| word.parse().ok());
        let mut size: i64 = 6;
        if self.has("counted") {
            size = numbers.next().ok_or(Termination::Exited(1))?;
        }
        if self.has("char-index") && size >= 64 {
            return Err(SEGMENTATION_FAULT);
        }
        for index in 0..size.min(400) {
            let is_lost = self.has("overflow") && index >= 63;
            match numbers.next().filter(|_| !is_lost).unwrap_or_else(garbage) {
                0 if self.has("zero-ends") => break,
                weight => self.add_leaf(b'A'.wrapping_add(index as u8), weight),
            }
        }
        Ok(())
    }

    /// Checks whether `node` is merged before `other`. By default the older tree wins a tie.
    fn goes_before(&self, node: usize, other: usize) -> bool {
        let (weight, other_weight) = (self.nodes[node].weight, self.nodes[other].weight);
        if weight != other_weight {
            return (weight < other_weight) != self.has("heaviest");
        }
        self.has("ties-newest") || (self.has("ties-mixed") && (node * 7 + other) % 3 == 0)
    }

    /// Inserts a tree into the sorted queue. Bugs: `set` drops a tree whose weight is already there,
    /// and `unsorted` does not sort the leaves. A merged tree goes to the front with `chain`, to the
    /// back with `at-back`, and only one position forward with `one-step`.
    fn enqueue(&mut self, node: usize) {
        let weighs_the_same = |&other: &usize| self.nodes[other].weight == self.nodes[node].weight;
        if self.has("set") && self.queue.iter().any(weighs_the_same) {
            return;
        }
        let is_leaf = node < self.leaves;
        let end = self.queue.len();
        let behind = self.queue.iter().rev();
        let passed = behind.take_while(|&&other| self.goes_before(node, other));
        let place = match passed.count() {
            _ if self.has(if is_leaf { "unsorted" } else { "at-back" }) => end,
            _ if !is_leaf && self.has("chain") => 0,
            2.. if !is_leaf && self.has("one-step") => end - 1,
            passed => end - passed,
        };
        self.queue.insert(place, node);
    }

    /// Returns the weight of a merged tree, which should be the sum.
    fn merged_weight(&self, first: i64, second: i64) -> i64 {
        match first + second {
            _ if self.has("left-weight") => first,
            _ if self.has("right-weight") => second,
            _ if self.has("twice-left") => first.saturating_mul(2),
            _ if self.has("twice-right") => second.saturating_mul(2),
            _ if self.has("bitwise-or") => first | second,
            sum if self.has("sum-plus-one") => sum + 1,
            sum if self.has("sum-less-one") => sum - 1,
            sum if self.has("mean") => sum / 2,
            sum if self.has("short-sum") => sum % 65536,
            sum => sum,
        }
    }

    /// Checks whether the tree that was taken second becomes the left child. It never should.
    fn second_goes_left(&self, first: usize, second: usize) -> bool {
        let is_lighter = self.nodes[second].weight < self.nodes[first].weight;
        self.has("swapped")
            || (self.has("leaf-left") && second < self.leaves && first >= self.leaves)
            || (self.has("first-if-leaf") && first >= self.leaves)
            || (self.has("second-if-leaf") && second < self.leaves)
            || (self.has("lighter-left") && is_lighter)
    }

    /// Bugs: `stop-early` leaves two trees, and `skip-one` passes over a tree in one merge.
    fn merge(&mut self) {
        (0..self.leaves).for_each(|leaf| self.enqueue(leaf));
        while self.queue.len() > 1 + usize::from(self.has("stop-early")) {
            let first = self.queue.remove(0);
            let skips = self.has("skip-one") && self.queue.len() == 3;
            let second = self.queue.remove(usize::from(skips));
            let mut children = [first, second];
            if self.second_goes_left(first, second) {
                children.reverse();
            }
            self.nodes.push(Node {
                weight: self.merged_weight(self.nodes[first].weight, self.nodes[second].weight),
                name: '$',
                children: Some(children),
                code: String::new(),
            });
            self.enqueue(self.nodes.len() - 1);
        }
    }

    /// Chooses the walk and its root. `from-back`, `from-last-node` and `every-tree` matter with
    /// `stop-early`, which leaves two trees in the queue.
    fn walk_tree(&mut self) {
        let (front, back) = (self.queue[0], self.queue[self.queue.len() - 1]);
        if self.has("root-bit") {
            self.nodes[front].code.push('0');
        }
        match front {
            root if self.has("by-level") => self.walk_by_level(root),
            root if self.has("appending") => self.walk_appending(root, &mut String::new()),
            _ if self.has("from-back") => self.walk(back),
            _ if self.has("from-last-node") => self.walk(self.nodes.len() - 1),
            root => self.walk(root),
        }
        if self.has("every-tree") {
            self.walk(back);
        }
    }

    /// Assigns the codes depth first, and adds the leaves to `rows`. Bugs: `inner` also lists the
    /// inner nodes, `backwards` prepends each bit, `code-buffer` cuts codes to 16 bits,
    /// `edges-swapped` inverts each bit, and `left-only` adds no bit for a right child.
    fn walk(&mut self, node: usize) {
        let Some([left, right]) = self.nodes[node].children else {
            return self.rows.push(node);
        };
        if self.has("inner") || self.has("inner-freqs") {
            self.rows.push(node);
        }
        let mut edges = [(left, 0), (right, 1)];
        if self.has("right-first") {
            edges.reverse();
        }
        for (child, bit) in edges {
            let above = &self.nodes[node].code;
            self.nodes[child].code = match bit {
                _ if self.has("backwards") => format!("{bit}{above}"),
                _ if self.has("edges-swapped") => format!("{above}{}", 1 - bit),
                _ if self.has("code-buffer") && above.len() == 16 => above.clone(),
                1 if self.has("left-only") => above.clone(),
                _ => format!("{above}{bit}"),
            };
            self.walk(child);
        }
    }

    /// Does the same as `walk`, but breadth first, which lists the leaves in the wrong order.
    fn walk_by_level(&mut self, root: usize) {
        let mut line = VecDeque::from([root]);
        while let Some(node) = line.pop_front() {
            let Some(children) = self.nodes[node].children else {
                self.rows.push(node);
                continue;
            };
            for (bit, child) in children.into_iter().enumerate() {
                self.nodes[child].code = format!("{}{bit}", self.nodes[node].code);
                line.push_back(child);
            }
        }
    }

    /// Builds the codes in one shared string, and forgets to remove the last bit after each call.
    /// `pop-left` and `pop-right` each restore one removal, so together they make it correct.
    fn walk_appending(&mut self, node: usize, shared: &mut String) {
        let mut copy = shared.clone();
        let code = if self.has("own-copy") {
            &mut copy
        } else {
            shared
        };
        let Some([left, right]) = self.nodes[node].children else {
            self.nodes[node].code = code.clone();
            return self.rows.push(node);
        };
        for (child, bit, removal) in [(left, '0', "pop-left"), (right, '1', "pop-right")] {
            code.push(bit);
            self.walk_appending(child, code);
            if self.has(removal) {
                code.pop();
            }
        }
    }

    fn print(&mut self) {
        let mut rows = self.rows.clone();
        if self.has("by-letter") {
            rows.sort_unstable();
        } else if self.has("by-weight") {
            rows.sort_by_key(|&node| self.nodes[node].weight);
        }
        if !self.has("codes") {
            for &node in &rows {
                self.print_row(node, self.nodes[node].weight.to_string());
            }
        }
        if self.has("inner-freqs") || self.has("every-letter") {
            rows = (0..self.leaves).collect();
        } else if !self.has("tree-order") {
            rows.sort_unstable();
        }
        if !self.has("freqs") {
            for row in 0..rows.len() - usize::from(self.has("lose-row")) {
                let source = rows[(row + usize::from(self.has("shifted"))) % rows.len()];
                self.print_row(rows[row], self.printed_code(source));
            }
        }
    }

    /// Bugs: `by-value` gives the code of the first node with the same weight, and `as-number` loses
    /// leading zeros.
    fn printed_code(&self, node: usize) -> String {
        let mut node = &self.nodes[node];
        if self.has("by-value") {
            node = self
                .nodes
                .iter()
                .find(|other| other.weight == node.weight)
                .unwrap();
        }
        match node.code.trim_start_matches('0') {
            "" if self.has("as-number") => "0",
            number if self.has("as-number") => number,
            _ if node.code.is_empty() && self.has("lone-zero") => "0",
            _ => &node.code,
        }
        .to_owned()
    }

    fn print_row(&mut self, node: usize, value: String) {
        self.output += &match self.nodes[node].name {
            _ if self.has("bare") => format!("{value}\n"),
            name if self.has("colour") => format!("\x1b[1;32m{name}\x1b[0m {value}\n"),
            name if self.has("no-gap") => format!("{name}{value}\n"),
            name if self.has("colon") => format!("{name}:{value}\n"),
            name => format!("{name} {value}\n"),
        };
    }
}
