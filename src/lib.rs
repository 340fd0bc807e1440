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
