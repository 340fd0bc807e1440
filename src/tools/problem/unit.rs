//! `Unit`, one element of a message to be coded: a Unicode character or a raw byte.

use crate::tools::phrasing::describe_char;

/// A character or a raw byte. An ASCII character and the byte with the same value are equal.
///
/// The 256 bytes are numbered first, followed by the non-ASCII characters. Bytes therefore sort by
/// value and characters by code point, and the numbers are dense enough to index a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit(u32);

/// The offset added to the code point of a non-ASCII character, which leaves the numbers 0x80 to
/// 0xFF free for raw bytes.
const NON_ASCII_OFFSET: u32 = 0x80;

impl From<u8> for Unit {
    fn from(byte: u8) -> Self {
        Self(byte.into())
    }
}

impl From<char> for Unit {
    fn from(c: char) -> Self {
        Self(u32::from(c) + if c.is_ascii() { 0 } else { NON_ASCII_OFFSET })
    }
}

impl Unit {
    /// Converts a symbol's `name` to a unit. Returns `None` unless it is one byte or one character.
    pub fn from_name(name: &[u8]) -> Option<Self> {
        if let &[byte] = name {
            return Some(byte.into());
        }
        std::str::from_utf8(name)
            .ok()?
            .parse::<char>()
            .ok()
            .map(Self::from)
    }

    /// Describes the unit for an error message, as in `the byte 0xFF`.
    pub fn describe(self) -> String {
        self.as_char()
            .map_or_else(|| format!("the byte 0x{:02X}", self.0), describe_char)
    }

    /// Returns the unit as a byte, or `None` if it is a non-ASCII character.
    pub fn as_byte(self) -> Option<u8> {
        u8::try_from(self.0).ok()
    }

    /// Returns the unit as a character, or `None` if it is a raw byte above 0x7F.
    pub fn as_char(self) -> Option<char> {
        match self.as_byte() {
            Some(byte) => byte.is_ascii().then_some(byte.into()),
            None => char::from_u32(self.0 - NON_ASCII_OFFSET),
        }
    }

    /// Appends the raw byte, or the character in UTF-8, to `message`.
    pub fn append_to(self, message: &mut Vec<u8>) {
        match (self.as_byte(), self.as_char()) {
            (None, Some(c)) => message.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            (byte, _) => message.extend(byte),
        }
    }

    /// Returns the unit's bytes, for use as the name of a symbol.
    pub fn name(self) -> Vec<u8> {
        let mut name = Vec::new();
        self.append_to(&mut name);
        name
    }
}

/// A map from units to values, stored as a `Vec` that grows to the highest unit inserted.
#[derive(Default)]
pub struct UnitMap<T>(Vec<T>);

impl<T: Copy + Default> UnitMap<T> {
    /// Returns the value for `unit`, or `T::default()` if none has been set.
    pub fn get(&self, unit: Unit) -> T {
        self.0.get(unit.0 as usize).copied().unwrap_or_default()
    }

    /// Returns a mutable reference to the value for `unit`, growing the map if necessary.
    pub fn entry(&mut self, unit: Unit) -> &mut T {
        let index = unit.0 as usize;
        if index >= self.0.len() {
            self.0.resize(index + 1, T::default());
        }
        &mut self.0[index]
    }
}
