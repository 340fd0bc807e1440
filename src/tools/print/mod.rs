//! Printers: from problems, trees and codes to text. They know nothing of readers.
//!
//! Graders' scripts read the lists and the JSON, so those may gain keys but never change.

pub mod excerpt;
pub mod listing;
pub mod progress;
pub mod statement;
pub mod stats;
pub mod symbol_table;

use crate::tools::problem::escape::escape;

/// Buffered output. Whoever makes one flushes it, so that a full disk is noticed.
pub type Output<'a> = std::io::BufWriter<&'a mut dyn std::io::Write>;

/// `text` as a JSON string, which is also one in YAML.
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

/// The `name` of a symbol as a JSON string. JSON has no raw bytes, so those are written `\xHH`.
pub fn json_symbol(name: &[u8]) -> String {
    match std::str::from_utf8(name) {
        Ok(text) => json_string(text),
        Err(_) => json_string(&escape(name)),
    }
}
