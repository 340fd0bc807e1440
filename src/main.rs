//! The `huffman` program. The lab's solution begins in `lab/mod.rs`.

fn main() -> std::process::ExitCode {
    huffman::run(std::env::args_os().skip(1))
}
