//! Formats results as plain text or JSON.
//!
//! The inputs are problems, trees, codes and statistics, and the output is text that is written to
//! an [`Output`] or returned as lines. Nothing here parses input. Read `listing.rs` first: it
//! prints the lab's two lists. `stats.rs` and `symbol_table.rs` print `huffman stats`, `excerpt.rs`
//! and `statement.rs` supply parts of the reports of `check` and `grade`, and `progress.rs` shows
//! progress on a terminal.
//!
//! Graders' scripts parse the lists and the JSON, so those formats must stay as they are, except
//! that JSON objects may gain keys.

pub mod excerpt;
pub mod listing;
pub mod progress;
pub mod statement;
pub mod stats;
pub mod symbol_table;

use crate::tools::problem::escape::escape;

/// The buffered stream that commands print to. The code that creates one must flush it explicitly,
/// because dropping a `BufWriter` hides errors such as a full disk.
pub type Output<'a> = std::io::BufWriter<&'a mut dyn std::io::Write>;

/// Returns `text` as a quoted JSON string, which is also a valid YAML string.
pub fn json_string(text: &str) -> String {
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            _ if c.is_control() => json += &format!("\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json + "\""
}

/// Returns a symbol's `name` as a quoted JSON string. JSON cannot hold raw bytes, so a name that is
/// not UTF-8 is written with `\xHH` escapes.
pub fn json_symbol(name: &[u8]) -> String {
    match std::str::from_utf8(name) {
        Ok(text) => json_string(text),
        Err(_) => json_string(&escape(name)),
    }
}
