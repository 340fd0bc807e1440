//! The `huffman` program. The lab's solution is in `lab.rs`.

fn main() -> std::process::ExitCode {
    huffman::run(std::env::args_os().skip(1))
}
