//! Tests of reading zip archives as course sites and other tools write them. Python's `zipfile`
//! writes the archives, as an independent implementation of the format.

use crate::support::class::*;
use crate::support::*;

/// Writes one archive for each student into the folder `in`.
const WRITE_ZIPS: &str = r#"
import zipfile
def write(name, files, system=3, mode=0, method=zipfile.ZIP_DEFLATED, zip64=False):
    with zipfile.ZipFile(name, "w") as archive:
        for path, text in files.items():
            member = zipfile.ZipInfo(path)
            member.create_system, member.compress_type = system, method
            member.external_attr = (0o120777 if path.endswith("link") else mode) << 16
            with archive.open(member, "w", force_zip64=zip64) as out:
                out.write(text.encode())
def edit(name, old, new):
    data = open(name, "rb").read()
    open(name, "wb").write(data.replace(old, new))
right = {"run.sh": "echo one"}
accents = {"run.sh": "cat árbol", "árbol": "one"}
write("moodle.zip", {"José Müller_31_assignsubmission_file/" + name: text for name, text in accents.items()}, system=6)
write("in/bzip2.zip", right, method=zipfile.ZIP_BZIP2)
write("in/climbs.zip", {"../run.sh": "echo one"})
write("in/damaged.zip", right, method=zipfile.ZIP_STORED)
edit("in/damaged.zip", b"echo one", b"echo two")
write("in/dos.zip", {"run.sh": "cat árbol", "%rbol": "one"}, system=0)
edit("in/dos.zip", b"%rbol", b"\xa0rbol")
write("in/executable.zip", {"run.sh": "./link", "link": "tool", "tool": "echo one"}, mode=0o755)
write("in/windows.zip", accents, system=0)
zipfile.ZIP64_LIMIT = 1
write("in/zip64.zip", {"a": "padding", **right}, zip64=True)
"#;

#[test]
fn names_and_contents_come_out_right_whoever_wrote_the_zip() {
    if any_tool_missing(&["python3", "unzip"]) {
        return;
    }
    let scratch = class();
    scratch
        .write("zips.py", WRITE_ZIPS)
        .sh("python3 zips.py")
        .assert_ok();
    #[rustfmt::skip]
    assert_rows(&grade(&scratch, "--run 'sh run.sh' --format csv"), &[
        ("bzip2,1,", ""), ("climbs,0,", "leads outside"), ("damaged,0,", "cannot be unpacked"),
        ("dos,1,", ""), ("executable,1,", ""), ("windows,1,", ""), ("zip64,1,", ""),
    ]);
    // This `unzip` fails as that of macOS does on such names.
    scratch.write("bin/unzip", "#!/bin/sh\nexit 50");
    let line = "chmod +x bin/unzip; PATH=$PWD/bin:$PATH huffman grade --dir cases --submissions moodle.zip --from moodle --run 'sh run.sh'";
    assert_eq!(scratch.sh(line).assert_ok(), "José Müller_31  1/1\n");
}

/// Writes a class's zip in which each student but the first has one kind of bad upload.
const WRITE_BAD_CLASS: &str = r#"
import io, os, zipfile
def pack(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for path, content in files.items():
            member = zipfile.ZipInfo(path)
            member.create_system, member.compress_type = 3, zipfile.ZIP_DEFLATED
            member.external_attr = (0o120777 if path.endswith("link") else 0o100644) << 16
            archive.writestr(member, content, compresslevel=1)
    return data.getvalue()
right = {"run.sh": "echo one"}
part = pack({"zeros": bytes(130 << 20)})
open("class.zip", "wb").write(pack({
    "fine.zip": pack(right),
    "huge-target.zip": pack({**right, "link": "a" * 5000}),
    "long/run.sh": "echo one",
    "long/" + "n" * 300 + ".txt": "notes",
    "nested.zip": pack({**right, "1.zip": part, "2.zip": part}),
    "outside-link": os.path.abspath("private"),
}))
"#;

#[test]
fn a_bad_upload_costs_only_its_student() {
    if any_tool_missing(&["python3"]) {
        return;
    }
    let scratch = class();
    scratch
        .write("private/run.sh", "echo one")
        .write("zips.py", WRITE_BAD_CLASS)
        .sh("python3 zips.py")
        .assert_ok();
    let run = scratch
        .sh("huffman grade --dir cases --submissions class.zip --run 'sh run.sh' --format csv");
    #[rustfmt::skip]
    assert_rows(&run, &[
        ("fine,1,", ""), ("huge-target,0,", "cannot be unpacked"), ("long,1,", ""),
        ("nested,0,", "more than 256 MiB"), ("outside-link,0,", "no source file"),
    ]);
}
