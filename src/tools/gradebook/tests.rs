//! Fills small hand-written exports, and compares the copies byte for byte.

use std::fs;
use std::path::Path;

use super::Gradebook;
use crate::tools::error::Result;
use crate::tools::submissions::download::sites::Site::{self, Blackboard, Canvas, Moodle};
use crate::tools::system::scratch::ScratchSpace;

const CANVAS: &str = "Student,ID,Section,Lab 9 (71),Lab 10 (72),Final Score\n\
    ,,,Manual Posting,,\n    Points Possible,,,10.00,5.00,(read only)\n\
    \"Lee, Ann\",101,A,,4.50,90.00\n\
    \"Roy, Bo\",102,A,EX,,\n";

const MOODLE: &str = "\u{feff}Identifier,\"Full name\",Username,Grade,\"Maximum Grade\",\"Grade can be changed\"\r\n\
    \"Participant 31\",\"Ann \"\"A\"\"\r\nLee\",ann,,10.00,Yes\r\n\
    \"Participant 3\",\"Bo Roy\",bo,,10.00,Yes\r\n";

const BLACKBOARD: &str =
    "\"Last Name\"\t\"First Name\"\t\"Username\"\t\"Lab 9 [Total Pts: 10 Score] |4242\"\n\
    \"Lée\"\t\"Ann\"\t\"ALee\"\t\"\"\n";

fn parse(text: impl AsRef<[u8]>, site: Site, column: &str) -> Result<Gradebook> {
    Gradebook::parse(Path::new("g.csv"), text.as_ref().to_vec(), site, column)
}

/// Returns the filled copy of the export `text`, in which the student `id` has 7.5 points.
fn fill(text: impl AsRef<[u8]>, site: Site, column: &str, id: &str) -> Vec<u8> {
    let gradebook = parse(text, site, column).unwrap();
    gradebook
        .filled_bytes(&[(gradebook.find(id).unwrap(), 7.5)])
        .unwrap()
}

/// Asserts that the export `text` is rejected with a message that contains `expected`.
#[track_caller]
fn assert_rejected(text: impl AsRef<[u8]>, site: Site, column: &str, expected: &str) {
    let message = parse(text, site, column).err().unwrap().to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn fills_a_canvas_export() {
    let gradebook = parse(CANVAS, Canvas, "lab 9").unwrap();
    assert_eq!(gradebook.copy_path, Path::new("g-filled.csv"));
    let with_bonus = parse(CANVAS.replace("Lab 10", "Lab 9 Bonus"), Canvas, "Lab 9").unwrap();
    assert_eq!(with_bonus.column_id(), "71");
    assert_eq!(gradebook.points_possible, Some(10.0));
    assert_eq!(gradebook.students.len(), 2);
    assert_eq!(gradebook.students[0].name, "Lee, Ann");
    assert_eq!(gradebook.cell(1).text, "EX");
    let copy = gradebook
        .filled_bytes(&[(1, 0.0), (0, 20.0 / 3.0)])
        .unwrap();
    let expected =
        "Student,ID,Section,Lab 9 (71)\n,,,Manual Posting\n    Points Possible,,,10.00\n\
        \"Lee, Ann\",101,A,6.67\n\"Roy, Bo\",102,A,0\n";
    assert_eq!(copy, expected.as_bytes());
    for marks in [&[(0, 1.0), (0, 2.0)][..], &[(2, 1.0)], &[(0, f64::NAN)]] {
        assert!(gradebook.filled_bytes(marks).is_err());
    }
}

#[test]
fn fills_a_moodle_worksheet_in_any_language() {
    let expected = MOODLE.replace("bo,,", "bo,7.5,");
    assert_eq!(fill(MOODLE, Moodle, "Grade", "3"), expected.as_bytes());

    let german =
        b"Labor 9\nID,Name,Bewertung,Bestwertung\nTeilnehmer/in31,J\xF6rg \x8Aik,,\"10,00\"";
    let expected =
        b"Labor 9\nID,Name,Bewertung,Bestwertung\nTeilnehmer/in31,J\xF6rg \x8Aik,\"7,5\",\"10,00\"";
    assert_eq!(fill(german, Moodle, "Bew", "31"), expected);
    let gradebook = parse(german, Moodle, "Bew").unwrap();
    assert_eq!(gradebook.points_possible, Some(10.0));
    assert_eq!(gradebook.students[0].name, "Jörg Šik");
}

#[test]
fn fills_a_blackboard_export_in_utf16() {
    for write_unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let encode = |text: &str| {
            Vec::from_iter(
                format!("\u{feff}{text}")
                    .encode_utf16()
                    .flat_map(write_unit),
            )
        };
        let expected = encode(&BLACKBOARD.replace("\"\"", "\"7.5\""));
        assert_eq!(
            fill(encode(BLACKBOARD), Blackboard, "Lab", "alee"),
            expected
        );
        assert_rejected(&encode(BLACKBOARD)[2..], Blackboard, "Lab", "CSV UTF-8");
    }
}

#[test]
fn reads_a_translated_blackboard_export() {
    let swedish = "Efternamn;Förnamn;Användarnamn;Lab [Poäng totalt: 7,5 Poäng] |1\nLee;Ann;42;\n";
    let gradebook = parse(swedish, Blackboard, "Lab").unwrap();
    assert_eq!(gradebook.points_possible, Some(7.5));
    assert_eq!(gradebook.students[0].name, "Ann Lee");
    assert_eq!(
        (gradebook.find("42"), gradebook.find("0042")),
        (Some(0), Some(0))
    );
    assert_rejected(format!("Nr;{swedish}"), Blackboard, "Lab", "'Username'");
}

#[test]
fn keeps_what_a_spreadsheet_has_changed() {
    for (export, expected) in [
        (
            "sep=;\r\nStudent;ID;Lab\r\nLee, Ann;1;\r\n",
            "sep=;\r\nStudent;ID;Lab\r\nLee, Ann;1;7,5\r\n",
        ),
        ("Student;ID;Lab;X\nAnn;1;;2.5", "Student;ID;Lab\nAnn;1;7.5"),
        (
            "Marks,,\r,,\rStudent,ID,Lab\r\rAnn,1.0,3\rMean,,3\r",
            "Marks,,\r,,\rStudent,ID,Lab\r\rAnn,1.0,7.5\rMean,,3\r",
        ),
        (
            "Student , ID , Lab\n \"Lee, Ann\" , 1 ,  \n",
            "Student , ID , Lab\n \"Lee, Ann\" , 1 ,7.5\n",
        ),
        (
            "Student,ID,X,Lab\nAnn,1\nBo,2\n",
            "Student,ID,Lab\nAnn,1,7.5\nBo,2\n",
        ),
        (
            "LastName,FirstName,ID,Lab\nLee,Ann,1,,\n",
            "LastName,FirstName,ID,Lab\nLee,Ann,1,7.5\n",
        ),
    ] {
        assert_eq!(
            String::from_utf8(fill(export, Canvas, "Lab", "1")).unwrap(),
            expected
        );
    }
}

#[test]
fn rejects_a_column_that_is_unclear_or_not_for_marks() {
    for (column, expected) in [
        ("Lab", "several columns: 'Lab 9 (71)', 'Lab 10 (72)'"),
        ("Lab 1", "can be filled: 'Lab 9 (71)', 'Lab 10 (72)'"),
        ("", "no column is named ''"),
        ("ID", "identifies the students"),
        ("Student", "identifies the students"),
        ("Final", "read-only"),
    ] {
        assert_rejected(CANVAS, Canvas, column, expected);
    }
    let total = CANVAS.replace("Lab 9", "Lab 9 Final Score");
    assert_rejected(total, Canvas, "Lab 9", "would not import it");
    for (old, new) in [
        ("Score", "Letter"),
        ("Score", "Percentage"),
        ("\"\"", "85%"),
    ] {
        assert_rejected(
            BLACKBOARD.replace(old, new),
            Blackboard,
            "Lab",
            "percentages or letters",
        );
    }
    assert_rejected(MOODLE, Moodle, "Max", "only from 'Grade'");
}

#[test]
fn rejects_rows_in_which_a_mark_could_be_misplaced() {
    for (old, new, expected) in [
        (
            "102",
            "101.0",
            "g.csv:5: found the ID '101', which is also on line 4",
        ),
        ("102", "1.23E+11", "a spreadsheet has rounded"),
        ("102", "102.000", "g.csv:5: found '102.000'"),
        ("102,A", "102,A,B", "g.csv:5: found 7 cells"),
        (
            "Ann\"",
            "Ann",
            "g.csv:4: found a cell with an unclosed quote",
        ),
        ("Bo\"", "Bo", "g.csv:5: found a cell with an unclosed quote"),
        ("ID", "\"ID", "g.csv:1: found a cell with an unclosed quote"),
    ] {
        assert_rejected(CANVAS.replace(old, new), Canvas, "Lab 9", expected);
    }
    assert_rejected(
        MOODLE.replace("Participant 3\"", "Group 3\""),
        Moodle,
        "Grade",
        "g.csv:4:",
    );
}

#[test]
fn rejects_other_kinds_of_file() {
    assert_rejected(CANVAS, Moodle, "Lab 9", "--from canvas");
    assert_rejected(MOODLE, Blackboard, "Grade", "--from moodle");
    assert_rejected(BLACKBOARD, Canvas, "Lab 9", "--from blackboard");
    assert_rejected(b"PK\x03\x04", Canvas, "Lab", "workbook");
    assert_rejected(b"\xD0\xCF\x11\xE0", Canvas, "Lab", "workbook");
    assert_rejected(b"\xFF\xFEa", Canvas, "Lab", "damaged UTF-16");
    assert_rejected("", Canvas, "Lab", "'Student' and 'ID'");
    assert_rejected("Student,ID,Lab\n", Canvas, "Lab", "no students");
}

#[test]
fn a_damaged_export_never_causes_a_panic() {
    for (export, site, column) in [
        (CANVAS, Canvas, "Lab 9"),
        (MOODLE, Moodle, "Grade"),
        (BLACKBOARD, Blackboard, "Lab"),
    ] {
        for index in 0..export.len() {
            for byte in *b"\",\t\r\n1[\xFF" {
                let mut damaged = export.as_bytes().to_vec();
                damaged[index] = byte;
                for bytes in [&damaged[..], &damaged[..=index]] {
                    if let Ok(gradebook) = parse(bytes, site, column) {
                        let copy = gradebook.filled_bytes(&[]).unwrap();
                        // The copy may lack columns, but has no byte that the export lacks.
                        let mut original = bytes.iter();
                        assert!(copy.iter().all(|byte| original.any(|other| other == byte)));
                        assert!(site != Moodle || copy == bytes);
                        gradebook.filled_bytes(&[(0, 1.0)]).unwrap();
                    }
                }
            }
        }
    }
}

#[test]
fn writes_one_copy_and_overwrites_nothing() {
    let scratch = ScratchSpace::new().unwrap();
    let folder = scratch.create_folder().unwrap();
    let path = folder.join("grades.v2.xls");
    fs::write(&path, BLACKBOARD).unwrap();
    let gradebook = Gradebook::open(&path, Blackboard, "Lab").unwrap();
    assert_eq!(fs::read_dir(folder.join(".")).unwrap().count(), 1);

    gradebook.write_copy(&[(0, 10.0)]).unwrap();
    assert!(gradebook.write_copy(&[]).is_err());
    let copy = fs::read_to_string(folder.join("grades.v2-filled.xls")).unwrap();
    assert_eq!(copy, BLACKBOARD.replace("\"\"", "\"10\""));
    let error = gradebook.create_copy().err().unwrap();
    assert!(error
        .to_string()
        .contains("already exists\n  hint: move or delete it"));
}
