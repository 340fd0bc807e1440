//! Huffman coding. The lab's solution begins in `lab/mod.rs`.

mod lab;
#[cfg(feature = "tools")]
mod tools;

#[cfg(not(feature = "tools"))]
pub use lab::run;
#[cfg(feature = "tools")]
pub use tools::run;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub use tools::Allocator;

// Nothing in this repository calls `lab_main`. In the lab-only hand-in, `lab/mod.rs` becomes
// `main.rs`, so it must have a `main` function. Exporting that function keeps the compiler from
// reporting it as dead code here. It has been released under this name, so the name must stay.
#[doc(hidden)]
pub use lab::main as lab_main;
