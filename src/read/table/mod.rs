//! Tables as people paste them: lines → cells → pairs of a symbol and a value → weights.

pub mod cells;
pub mod headings;
pub mod layout;
mod titles;
pub mod weights;
