//! The values of `--input`.

/// The format of the input that describes a problem.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum InputKind {
    /// The lab's input: letters A to F, ended by Z, such as `ABACZ`.
    #[default]
    Letters,
    /// A list of weights without symbol names, such as `15 11 5`.
    Weights,
    /// The number of weights and then the weights, such as `3 15 11 5`.
    Counted,
    /// A table of symbols and their weights, with rows such as `a 45`.
    Table,
    /// Any text, whose characters are counted.
    Text,
    /// Any file, whose bytes are counted.
    Bytes,
    /// Items between white space or commas, such as pixel values, which are counted.
    Words,
}

impl InputKind {
    /// Returns the value of `--input` that selects this kind.
    pub fn name(self) -> &'static str {
        match self {
            Self::Letters => "letters",
            Self::Weights => "weights",
            Self::Counted => "counted",
            Self::Table => "table",
            Self::Text => "text",
            Self::Bytes => "bytes",
            Self::Words => "words",
        }
    }

    /// Checks whether the symbols are named A, B, C and so on, and not by the input.
    pub fn is_lettered(self) -> bool {
        matches!(self, Self::Letters | Self::Weights | Self::Counted)
    }

    /// Describes the kind, to complete the phrase "to read it as".
    pub fn description(self) -> &'static str {
        match self {
            Self::Letters => "the lab's letters",
            Self::Weights => "weights",
            Self::Counted => "a count and then that many weights",
            Self::Table => "symbols with their weights",
            Self::Text => "a text, in which every character is a symbol",
            Self::Bytes => "bytes",
            Self::Words => "items whose repeats are counted",
        }
    }
}
