//! Parses weights as people write them (`15`, `0.35`, `35%`, `1/8`), without rounding.
//!
//! Text goes in, and integer weights over a common denominator come out. A number that could be
//! read in two ways, such as `1,000`, gives an error or a warning.
//!
//! Start with `number.rs`, which parses one number. `locale.rs` infers what commas and points mean
//! from all the numbers of an input, `scale.rs` brings them to a common denominator, and `list.rs`
//! reads a whole list for `--input weights` and `--input counted`.

pub mod list;
pub mod locale;
pub mod number;
pub mod scale;

#[cfg(test)]
mod tests;
