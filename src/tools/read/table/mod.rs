//! Tables as people paste them: lines → cells → pairs of a symbol and a value → weights or codes.

pub mod cells;
pub mod codes;
pub mod headings;
pub mod layout;
mod titles;
pub mod weights;
