//! Tests of which programs a submission yields, and of which are designated or speculative.

use std::fs;
use std::time::Duration;

use super::sequence::Build;
use crate::tools::submissions::download::Submission;
use crate::tools::submissions::unpack::uploads::Upload;
use crate::tools::submissions::workspace::BuildConfig;
use crate::tools::system::scratch::ScratchSpace;

const MAIN: &str = "int main(void) { return 0; }";

/// Builds `files`, of which the latest is first and `-1` is a suffix. Returns the name of each
/// program, with `?` after a speculative one and `!` after a designated one.
fn programs(files: &[(&str, &str)], run: Option<&str>) -> Vec<String> {
    let Ok(scratch) = ScratchSpace::new() else {
        panic!("there is no scratch space");
    };
    let folder = scratch.create_folder().unwrap();
    let mut submission = Submission::default();
    for (name, text) in files {
        fs::write(folder.join(name), text).unwrap();
        submission.uploads.push(Upload {
            path: folder.join(name),
            name: name.into(),
            name_without_suffix: name.contains("-1").then(|| name.replace("-1", "").into()),
        });
    }
    let config = BuildConfig {
        scratch: &scratch,
        sandbox: None,
        time: Duration::from_secs(5),
        memory: None,
        build: None,
        run,
        checks: "",
    };
    let mut build = Build::new(&submission, config);
    let mut names = Vec::new();
    for result in (0..).map_while(|index| build.result(index).cloned()) {
        for program in result.programs {
            let speculative = if program.is_speculative { "?" } else { "" };
            let designated = if result.is_designated { "!" } else { "" };
            names.push(format!("{}{speculative}{designated}", program.name));
        }
    }
    names
}

#[test]
fn two_versions_of_a_source_are_two_programs() {
    let files = [("main-1.c", MAIN), ("main.c", MAIN)];
    assert_eq!(programs(&files, None), ["main-1.c", "main.c"]);
}

#[test]
fn the_second_link_order_is_speculative() {
    let files = [
        ("main.c", MAIN),
        ("a.c", "void f(void) {}"),
        ("b.c", "void f(void) {}"),
    ];
    assert_eq!(programs(&files, None), ["main.c", "main.c?"]);
}

#[test]
fn run_is_designated_unless_it_may_start_another_files_program() {
    let draft = ("draft.c", "oops");
    assert_eq!(programs(&[draft], Some("sh sol.sh")), ["sh sol.sh!"]);
    assert_eq!(
        programs(&[("given.c", MAIN)], Some("./a.out")),
        ["./a.out!"]
    );
    assert_eq!(
        programs(&[("given.c", MAIN), draft], Some("./a.out")),
        ["./a.out"]
    );
}
