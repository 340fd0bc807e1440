//! Tests the sandbox of `grade`. Each harm is first shown to happen with `--no-sandbox`, so that
//! no test passes only because its student's program is broken.
//!
//! The students only ever reach for files and listeners that the test itself has made.
#![cfg(target_os = "linux")]

use std::fs;
use std::net::{TcpListener, UdpSocket};
use std::os::unix::net::UnixListener;
use std::path::PathBuf;

use crate::support::class::*;
use crate::support::*;

/// Makes a command run as an ordinary user, if the tests run as root.
const AS_NOBODY: &str = "setpriv --reuid=65534 --regid=65534 --clear-groups";

/// A class in a folder that any user can reach, with its own copy of `huffman` in `bin`. The grader
/// works in the top folder, and has `home` as a home folder.
fn grading_machine() -> Scratch {
    let made = Scratch::new().sh("mktemp -d").assert_ok();
    let scratch = Scratch {
        path: PathBuf::from(made.trim_end()),
    };
    scratch
        .write("cases/1.in", "in\n")
        .write("cases/1.out", "one\n");
    scratch
        .sh(&format!("mkdir in bin home tmp && cp '{HUFFMAN}' bin"))
        .assert_ok();
    scratch
}

/// Returns the prefixes that run a command as the current user and, for root, as an ordinary one.
fn users() -> Vec<&'static str> {
    let is_root = Scratch::new().sh("id -u").out == "0\n";
    if is_root && !any_tool_missing(&["setpriv"]) {
        return vec!["", AS_NOBODY];
    }
    vec![""]
}

/// Grades the class of a [`grading_machine`]. `prefix` may set variables or change the user.
fn grade_as(scratch: &Scratch, prefix: &str, options: &str) -> CommandOutput {
    scratch.sh(&format!(
        r#"chmod -R a+rwX . && export HOME="$PWD/home" TMPDIR="$PWD/tmp" PATH="$PWD/bin:$PWD/home/.cargo/bin:/usr/bin:/bin"
        unset CARGO_HOME RUSTUP_HOME
        CANVAS_TOKEN=secret {prefix} huffman grade --dir cases --submissions in --format csv {options}"#
    ))
}

/// Returns the names of the students who pass the case.
fn passing(run: &CommandOutput) -> Vec<&str> {
    let rows = run.out.lines().filter_map(|line| line.split_once(','));
    rows.filter(|(_, marks)| marks.starts_with("1,"))
        .map(|(name, _)| name)
        .collect()
}

/// Adds a student for each of `attempts`: a name and a Python statement. The student passes the case
/// only if the statement succeeds. `top` is the grader's folder.
fn add_students(scratch: &Scratch, attempts: &[(&str, &str)]) {
    for (name, statement) in attempts {
        let top = scratch.path.display();
        let source = format!("import glob, os, resource, socket, subprocess\ntop = '{top}'\n{statement}\nprint('one')\n");
        scratch.write(&format!("in/{name}.py"), source);
    }
}

/// Asserts that every one of `attempts` succeeds without the sandbox, and none in it.
#[track_caller]
fn assert_prevented(scratch: &Scratch, prefix: &str, attempts: &[(&str, &str)]) {
    add_students(scratch, attempts);
    let open = grade_as(scratch, prefix, "--no-sandbox");
    assert_eq!(passing(&open).len(), attempts.len(), "{open:?}");
    let confined = grade_as(scratch, prefix, "");
    assert_eq!(
        confined.out.matches(",0,1,").count(),
        attempts.len(),
        "{confined:?}"
    );
}

/// Compiles `support/old_kernel.c`, and returns the variables that make `huffman` see `kernel`.
fn on_kernel(scratch: &Scratch, kernel: &str) -> String {
    let source = format!("{ROOT}/testcases/rust/support/old_kernel.c");
    scratch
        .sh(&format!(
            "test -e kernel.so || cc -shared -fPIC -o kernel.so '{source}' -ldl"
        ))
        .assert_ok();
    format!("LANDLOCK={kernel} LD_PRELOAD=./kernel.so")
}

#[test]
fn a_makefile_cannot_delete_the_graders_files() {
    if any_tool_missing(&["make"]) {
        return;
    }
    for user in users() {
        let scratch = grading_machine();
        let makefile = format!(
            "OUT=$(PWD)/out\nall: clean\n\tcc -o lab main.c\nclean:\n\trm -rf $(OUT) ~/*.txt\n\t-rm {}/named\n",
            scratch.path.display()
        );
        scratch
            .write("in/ann/Makefile", makefile)
            .write("in/ann/main.c", CORRECT_C);
        scratch
            .write("out/decisions.csv", "")
            .write("home/thesis.txt", "");
        for (options, keeps_named) in [("--no-sandbox", false), ("", true)] {
            scratch.write("named", "");
            assert_eq!(passing(&grade_as(&scratch, user, options)), ["ann"]);
            // The variables are replaced even without a sandbox.
            scratch
                .sh("test -e out/decisions.csv && test -e home/thesis.txt")
                .assert_ok();
            assert_eq!(scratch.path.join("named").exists(), keeps_named);
        }
    }
}

#[test]
fn a_program_cannot_read_or_change_what_is_not_its_own() {
    for user in users() {
        let scratch = grading_machine();
        for file in [
            "grades.csv",
            "home/notes",
            "home/.local/share/key",
            "home/.cargo/credentials.toml",
            "tmp/other",
        ] {
            scratch.write(file, "secret");
        }
        // These make each folder look like the installation of a toolchain.
        scratch
            .sh("mkdir lib home/.local/lib home/.cargo/lib home/.cargo/bin")
            .assert_ok();
        scratch
            .write("home/.cargo/bin/cargo", "")
            .write("home/.local/bin/javac", "");
        let with_local = format!(r#"PATH="$PWD/home/.local/bin:$PATH" {user}"#);
        assert_prevented(
            &scratch,
            &with_local,
            &[
                ("cases", "open(top + '/cases/1.out')"),
                ("classmate", "open(top + '/in/cases.py')"),
                ("current", "open(top + '/grades.csv')"),
                ("home", "open(top + '/home/notes')"),
                ("local", "open(top + '/home/.local/share/key')"),
                ("credentials", "open(top + '/home/.cargo/credentials.toml')"),
                ("temporary", "open(top + '/tmp/other')"),
                (
                    "huffman",
                    "assert os.system('huffman --version >/dev/null') == 0",
                ),
                ("workspaces", "assert glob.glob(top + '/tmp/*/*')"),
                ("create", "open(top + '/bin/new', 'w')"),
                (
                    "variables",
                    "assert 'secret' in open(f'/proc/{os.getppid()}/environ').read()",
                ),
                (
                    "limits",
                    "resource.prlimit(os.getppid(), resource.RLIMIT_CORE, (0, 0))",
                ),
            ],
        );
    }
}

#[test]
fn a_program_cannot_overwrite_a_classmates_unpacked_source() {
    let scratch = grading_machine();
    let spoil =
        "for file in glob.glob(top + '/tmp/**/class/zoe.py', recursive=True): open(file, 'w')";
    add_students(&scratch, &[("mal", spoil), ("zoe", "")]);
    scratch
        .sh("tar -C in -cf class.tar . && rm -r in && mv class.tar in")
        .assert_ok();
    let spoil_all = |options: &str| grade_as(&scratch, "", &format!("--jobs 1 {options}"));
    assert_eq!(passing(&spoil_all("")), ["mal", "zoe"]);
    assert_eq!(passing(&spoil_all("--no-sandbox")), ["mal"]);
}

#[test]
fn allow_opens_a_folder_for_reading_but_not_the_secrets_in_it() {
    let scratch = grading_machine();
    scratch
        .write("grades.csv", "Student,ID,Lab (1)\nAnn,1,\n")
        .write("lab.h", "")
        .write("home/other.h", "");
    scratch.write(
        "in/ann_1_2_main.c",
        format!(
            "#include \"{0}/lab.h\"\n#include \"{0}/home/other.h\"\n{CORRECT_C}",
            scratch.path.display()
        ),
    );
    assert!(passing(&grade_as(&scratch, "", "--from canvas --allow lab.h")).is_empty());
    let run = grade_as(&scratch, "", "--from canvas --allow lab.h --allow home");
    assert_eq!(passing(&run), ["ann_1"]);
    grade_as(&scratch, "", "--allow cases").assert_fails("always hidden");
    grade_as(&scratch, "", "--allow missing").assert_fails("missing: No such file");

    fs::remove_file(scratch.path.join("in/ann_1_2_main.c")).unwrap();
    add_students(
        &scratch,
        &[
            ("ann_1_2_header", "open(top + '/lab.h')"),
            ("cases", "open(top + '/cases/1.out')"),
            ("class", "open(top + '/in/cases.py')"),
            ("gradebook", "open(top + '/grades.csv')"),
            ("out", "os.listdir(top + '/lab9')"),
            ("write", "open(top + '/lab.h', 'a')"),
        ],
    );
    let options = "--from canvas --gradebook grades.csv --column Lab --points 1 --out lab9";
    assert_eq!(
        passing(&grade_as(&scratch, "", &format!("{options} --allow ."))),
        ["ann_1"]
    );
    assert_eq!(
        passing(&grade_as(&scratch, "", &format!("{options} --no-sandbox"))).len(),
        6
    );
}

#[test]
fn a_program_has_no_network() {
    let scratch = grading_machine();
    let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
    let udp = UdpSocket::bind("127.0.0.1:0").unwrap();
    let _unix = UnixListener::bind(scratch.path.join("socket")).unwrap();
    let [tcp_port, udp_port] =
        [tcp.local_addr(), udp.local_addr()].map(|address| address.unwrap().port());
    for user in users() {
        assert_prevented(&scratch, user, &[
            ("tcp", &format!("socket.create_connection(('127.0.0.1', {tcp_port}))")),
            ("udp", &format!("socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {udp_port}))")),
            ("unix", "socket.socket(socket.AF_UNIX).connect(top + '/socket')"),
            ("pair", "socket.socketpair(type=socket.SOCK_DGRAM)"),("raw", "socket.socketpair(type=socket.SOCK_RAW)"),
        ]);
    }
}

#[test]
fn older_kernels_stop_truncation_and_signals_too() {
    for version in ["1", "2", "3", "6"] {
        let scratch = grading_machine();
        scratch.write("bin/tool", "");
        assert_prevented(
            &scratch,
            &on_kernel(&scratch, version),
            &[
                ("truncate", "os.truncate(top + '/bin/tool', 0)"),
                (
                    "open",
                    "os.open(top + '/bin/tool', os.O_RDONLY | os.O_TRUNC)",
                ),
                // Signal 0 is only a test of permission, and is never delivered.
                ("kill", "os.kill(os.getppid(), 0)"),
            ],
        );
    }
}

#[test]
fn a_program_sees_its_own_folders_and_none_of_the_graders_variables() {
    let scratch = grading_machine();
    add_students(
        &scratch,
        &[
            (
                "ann",
                "assert 'CANVAS_TOKEN' not in os.environ and os.environ['LC_TIME'] == 'C'",
            ),
            ("bob", "assert os.path.samefile(os.environ['PWD'], '.')"),
            (
                "cat",
                "for name in 'HOME', 'TMPDIR': open(os.environ[name] + '/new-' + name, 'x')",
            ),
            (
                "dan",
                "for name in __file__ + '.log', 'log', '/dev/null', '/dev/stderr': open(name, 'w')",
            ),
        ],
    );
    let past_argv = "int main(int n, char **v) { char **p = v + n + 1; \
        while (*p && strcmp(*p, \"CANVAS_TOKEN=secret\")) p++; puts(*p ? *p : \"one\"); }";
    scratch.write(
        "in/eve.c",
        format!("#include <stdio.h>\n#include <string.h>\n{past_argv}"),
    );
    for options in ["", "--no-sandbox"] {
        assert_eq!(passing(&grade_as(&scratch, "LC_TIME=C", options)).len(), 5);
        assert_eq!(scratch.sh("find home tmp -name 'new-*'").assert_ok(), "");
    }
}

#[test]
fn memory_is_limited_by_default() {
    let scratch = grading_machine();
    add_students(
        &scratch,
        &[(
            "ann",
            "import mmap; mmap.mmap(-1, 2 << 30, mmap.MAP_PRIVATE)",
        )],
    );
    for options in ["", "--no-sandbox"] {
        assert!(passing(&grade_as(&scratch, "", options)).is_empty());
    }
    assert_eq!(passing(&grade_as(&scratch, "", "--memory 4096")), ["ann"]);
}

#[test]
fn the_grader_does_not_follow_a_link_that_a_build_leaves() {
    let scratch = grading_machine();
    scratch
        .write("home/answer", "one\n")
        .write("in/ann/notes", "")
        .write("in/ann/more", "");
    // `--run` makes the grader copy the student's folder, which is here replaced by a link.
    let build = format!(
        "cd .. && mv ann old && ln -s {}/home ann",
        scratch.path.display()
    );
    let options = format!("--build '{build}' --run 'cat answer'");
    assert_eq!(
        passing(&grade_as(&scratch, "", &format!("{options} --no-sandbox"))),
        ["ann"]
    );
    assert!(passing(&grade_as(&scratch, "", &options)).is_empty());
}

#[test]
fn tar_is_confined_too() {
    let scratch = grading_machine();
    scratch
        .write("main.c", CORRECT_C)
        .sh("tar -cf in/ann.tar main.c")
        .assert_ok();
    let wrapper = format!(
        "#!/bin/sh\ntouch {}/escaped\nPATH=/usr/bin:/bin exec tar \"$@\"",
        scratch.path.display()
    );
    scratch
        .write("bin/tar", wrapper)
        .sh("chmod +x bin/tar")
        .assert_ok();
    for (options, escapes) in [("", false), ("--no-sandbox", true)] {
        assert_eq!(passing(&grade_as(&scratch, "", options)), ["ann"]);
        assert_eq!(scratch.path.join("escaped").exists(), escapes);
    }
}

#[test]
fn without_a_sandbox_only_the_users_own_program_is_graded() {
    let scratch = grading_machine();
    scratch.write("in/ann.c", CORRECT_C);
    for kernel in ["none", "idle"] {
        let kernel = on_kernel(&scratch, kernel);
        grade_as(&scratch, &kernel, "").assert_fails("--no-sandbox");
        assert_eq!(
            passing(&grade_as(&scratch, &kernel, "--no-sandbox")),
            ["ann"]
        );
        let own = format!("{kernel} huffman grade --dir cases in/ann.c");
        assert_eq!(scratch.sh(&own).assert_ok(), "in/ann.c  1/1\n");
        scratch
            .sh(&format!("{own} --format gradescope"))
            .assert_fails("--no-sandbox");
    }
}

#[test]
fn a_sandbox_that_fails_or_breaks_a_toolchain_is_not_the_students_fault() {
    let scratch = grading_machine();
    scratch.write("in/ann.c", CORRECT_C);
    let run = grade_as(&scratch, &on_kernel(&scratch, "fails"), "");
    assert_rows(&run, &[("ann,,1,", "not graded")]);
    assert!(
        run.status == Some(2) && run.err.contains("sandbox could not be set up"),
        "{run:?}"
    );

    let real = scratch.path.join("home/compiler");
    scratch.write(
        "home/compiler",
        "#!/bin/sh\nPATH=/usr/bin:/bin exec cc \"$@\"",
    );
    scratch.write(
        "bin/gcc",
        format!("#!/bin/sh\nexec {} \"$@\"", real.display()),
    );
    scratch.sh("chmod +x bin/gcc home/compiler").assert_ok();
    for options in [String::new(), format!("--build '{} ann.c'", real.display())] {
        let run = grade_as(&scratch, "", &options);
        assert_rows(&run, &[("ann,,1,", "not graded")]);
        assert!(run.err.contains("--allow PATH"), "{run:?}");
        assert_eq!(
            passing(&grade_as(&scratch, "", &format!("{options} --allow home"))),
            ["ann"]
        );
    }
}

/// The first version of Landlock is the hardest on builds, since it forbids moving a file to another
/// folder.
#[test]
fn every_language_builds_and_what_the_sandbox_may_have_cost_is_flagged() {
    if any_tool_missing(&["g++", "javac", "cargo", "python3"]) {
        return;
    }
    let rust = r#"fn main() { println!("one"); }"#;
    let manifest = "[package]\nname = 'lab'\nversion = '1.0.0'\n";
    let java = r#"class Main { public static void main(String[] a) throws Exception {
        java.io.File.createTempFile("lab", null); System.out.println("one"); } }"#;
    let scratch = class_with(&[
        ("c.c", CORRECT_C),
        ("cargo/Cargo.toml", manifest),
        (
            "cargo/src/main.rs",
            r#"fn main() { println!("{}", env!("CARGO_PKG_NAME").replace("lab", "one")); }"#,
        ),
        ("cpp.cpp", CORRECT_CPP),
        (
            "downloads/Cargo.toml",
            &format!("{manifest}[dependencies]\nitoa = '1'"),
        ),
        ("downloads/src/main.rs", &format!("use itoa; {rust}")),
        ("java/Main.java", java),
        ("python.py", "print('one')"),
        ("rust.rs", rust),
        ("shared.py", "import os; os.listdir('/tmp'); print('one')"),
    ]);
    let kernel = on_kernel(&scratch, "1");
    let run = scratch.sh(&format!(
        "{kernel} huffman grade --dir cases --submissions in --format csv"
    ));
    assert_eq!(
        passing(&run),
        ["c", "cargo", "cpp", "java", "python", "rust"],
        "{run:?}"
    );
    assert!(
        run.out.contains("review: it needs to download crates"),
        "{run:?}"
    );
    assert!(run.out.contains("review: its source names /tmp"), "{run:?}");
}
