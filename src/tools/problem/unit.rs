//! The symbols of a message: characters, or raw bytes.

use crate::tools::phrasing::describe;

/// One symbol of a message. Below 0x80 a byte and a character are the same unit.
///
/// Units order as their kind's alphabet does, and number densely enough to index a table:
/// the 256 bytes come first, then the characters beyond ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit(u32);

/// How far a character beyond ASCII is moved up, to make room for the raw bytes.
const RAW_BYTES: u32 = 0x80;

impl From<u8> for Unit {
    fn from(byte: u8) -> Self {
        Self(byte.into())
    }
}

impl From<char> for Unit {
    fn from(c: char) -> Self {
        Self(u32::from(c) + if c.is_ascii() { 0 } else { RAW_BYTES })
    }
}

impl Unit {
    /// The unit that `name` is, unless it is a word.
    pub fn named(name: &[u8]) -> Option<Self> {
        if let &[byte] = name {
            return Some(byte.into());
        }
        std::str::from_utf8(name)
            .ok()?
            .parse::<char>()
            .ok()
            .map(Self::from)
    }

    /// The unit as an error message names it.
    pub fn describe(self) -> String {
        self.as_char()
            .map_or_else(|| format!("the byte 0x{:02X}", self.0), describe)
    }

    /// The unit as a byte, unless it is a character beyond ASCII.
    pub fn as_byte(self) -> Option<u8> {
        u8::try_from(self.0).ok()
    }

    /// The unit as a character, unless it is a raw byte.
    pub fn as_char(self) -> Option<char> {
        match self.as_byte() {
            Some(byte) => byte.is_ascii().then_some(byte.into()),
            None => char::from_u32(self.0 - RAW_BYTES),
        }
    }

    /// Appends the unit as it stands in a message.
    pub fn append_to(self, message: &mut Vec<u8>) {
        match (self.as_byte(), self.as_char()) {
            (None, Some(c)) => message.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            (byte, _) => message.extend(byte),
        }
    }

    /// The unit as the name of a symbol.
    pub fn name(self) -> Vec<u8> {
        let mut name = Vec::new();
        self.append_to(&mut name);
        name
    }
}

/// A value for each unit. It grows as far as the highest unit that it is given.
#[derive(Default)]
pub struct UnitMap<T>(Vec<T>);

impl<T: Copy + Default> UnitMap<T> {
    /// The value for `unit`: the default, until it is changed.
    pub fn get(&self, unit: Unit) -> T {
        self.0.get(unit.0 as usize).copied().unwrap_or_default()
    }

    /// The value for `unit`, to be changed.
    pub fn entry(&mut self, unit: Unit) -> &mut T {
        let index = unit.0 as usize;
        if index >= self.0.len() {
            self.0.resize(index + 1, T::default());
        }
        &mut self.0[index]
    }
}
