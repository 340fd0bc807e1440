//! The `huffman` program. The lab's solution begins in `lab/mod.rs`.

#[cfg(feature = "tools")]
#[global_allocator]
static ALLOCATOR: huffman::Allocator = huffman::Allocator;

fn main() -> std::process::ExitCode {
    huffman::run(std::env::args_os().skip(1))
}
