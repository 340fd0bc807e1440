//! Judging one answer. The `facts` about it decide the `verdict`, and `wording` spells them out.
//!
//! A `cause` is named only if making one of the `slips` on purpose gives the answer (`replay`),
//! since codes cannot tell a wrong merge from a miscount or from rows out of order.

pub mod any_weights;
pub mod blemish;
mod building;
pub mod cause;
mod facts;
mod neighbours;
pub mod question;
pub mod replay;
pub mod report;
mod rows;
mod slips;
pub mod verdict;
mod walking;
mod wording;

#[cfg(test)]
mod tests;
