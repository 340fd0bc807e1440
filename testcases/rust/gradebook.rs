//! Tests of `grade --gradebook`, which copies a course site's gradebook export and fills in one
//! column with the marks.

use crate::support::class::*;
use crate::support::*;

/// A gradebook as Canvas exports it. The tests fill in the last column, `Lab 9 (71)`, where 71 is
/// Canvas's ID for the assignment.
const CANVAS: &str = "Student,ID,SIS Login ID,Section,Lab 8 (70),Lab 9 (71)\r
    Points Possible,,,,5.00,10.00\r
\"Ash, Ann\",11,ann,A,4.00,\r
\"Bell, Bo\",12,bo,A,5.00,\r
\"Cole, Cy\",13,cy,A,,1.00\r
\"Dunn, Di\",14,di,A,,\r
\"Eve, Ed\",15,ed,A,,3.00\r
";

/// Creates a class in which Ann is correct, Bo is wrong, Cy's source does not compile, Di hands
/// nothing in, Ed is correct but has a mark that was set by hand, and one submission belongs to
/// nobody in the gradebook.
fn canvas_class() -> Scratch {
    let scratch = class();
    scratch
        .write("grades.csv", CANVAS)
        .write("in/ashann_11_901_main.c", CORRECT_C)
        .write(
            "in/bellbo_LATE_12_902_main.c",
            CORRECT_C.replace("one", "two"),
        )
        .write("in/colecy_13_903_main.c", "int main(")
        .write("in/eveed_15_905_main.c", CORRECT_C)
        .write("in/visitor_99_904_main.c", CORRECT_C);
    scratch
}

#[test]
fn only_marks_that_need_no_review_are_filled_in() {
    let scratch = canvas_class();
    let options = "--from canvas --format csv";
    let run = grade(
        &scratch,
        &format!("{options} --gradebook grades.csv --column 'Lab 9'"),
    );
    let others = |run: &CommandOutput| {
        Vec::from_iter(
            run.out
                .lines()
                .filter(|line| !line.starts_with("colecy") && !line.starts_with("eve"))
                .map(str::to_owned),
        )
    };
    assert_eq!(
        others(&run),
        others(&grade(&scratch, &format!("{options} --points 10")))
    );
    assert!(
        run.out
            .contains("eveed_15,1,1,10,,,\"review: '3' was set on the site"),
        "{run:?}"
    );
    assert_eq!(
        run.err,
        "huffman: 2 rows to review: colecy_13, eveed_15
huffman: filled 2 cells of 'Lab 9 (71)' in grades-filled.csv
  left for review: Cole, Cy (13); Eve, Ed (15)
  not in the gradebook: visitor_99
  not in this download: Dunn, Di (14)
"
    );
    let filled = "Student,ID,SIS Login ID,Section,Lab 9 (71)\r
    Points Possible,,,,10.00\r
\"Ash, Ann\",11,ann,A,10\r
\"Bell, Bo\",12,bo,A,0\r
\"Cole, Cy\",13,cy,A,1.00\r
\"Dunn, Di\",14,di,A,\r
\"Eve, Ed\",15,ed,A,3.00\r
";
    assert_eq!(scratch.sh("cat grades-filled.csv").assert_ok(), filled);
    assert_eq!(scratch.sh("cat grades.csv").assert_ok(), CANVAS);
}

#[test]
fn the_gradebook_is_checked_before_anything_is_graded() {
    let scratch = canvas_class();
    scratch
        .write("bare.csv", "Student,ID,Lab (1)\nAnn,11,\n")
        .write("used.csv", CANVAS)
        .write("used-filled.csv", "mine");
    // The build command would create the file `built`, which would show that grading had begun.
    for (options, expected) in [
        (
            "--from canvas --gradebook absent.csv --column Lab",
            "absent.csv",
        ),
        (
            "--from canvas --gradebook grades.csv --column Lab",
            "Lab 8 (70)",
        ),
        (
            "--from canvas --gradebook used.csv --column 'Lab 9'",
            "used-filled.csv",
        ),
        ("--from canvas --gradebook grades.csv", "go together"),
        (
            "--from canvas --gradebook grades.csv --column 'Lab 9' --case 1",
            "all the cases",
        ),
        ("--out out --case 1", "all the cases"),
        (
            "--from canvas --gradebook bare.csv --column Lab",
            "--points N",
        ),
        ("--gradebook grades.csv --column 'Lab 9'", "--from SITE"),
    ] {
        grade(
            &scratch,
            &format!("--no-sandbox --build \"touch '$PWD/built'\" {options}"),
        )
        .assert_fails(expected);
    }
    assert!(!scratch.path.join("built").exists());
    assert_eq!(scratch.sh("cat used-filled.csv").assert_ok(), "mine");
}

#[test]
fn a_column_with_another_maximum_gets_a_warning() {
    let run = grade(
        &canvas_class(),
        "--points 1 --from canvas --gradebook grades.csv --column 'Lab 9'",
    );
    assert!(
        run.err.contains("out of 10, but --points gives 1"),
        "{run:?}"
    );
}

#[test]
fn moodle_and_blackboard_students_are_found_by_their_ids() {
    // `MARK` is a placeholder for the cell that must be filled in.
    for (site, entry, column, export) in [
        (
            "moodle",
            "Ann Ash_31_assignsubmission_file_main.c",
            "Grade",
            "Identifier,Full name,Grade,Maximum Grade,Last modified (grade)\nParticipant 31,Ann Ash,MARK,1.00,-\n",
        ),
        (
            "blackboard",
            "Lab 9_aash_attempt_2025-03-01-10-00-00_main.c",
            "Lab 9",
            "Last Name\tFirst Name\tUsername\tLab 9 [Total Pts: 1] |4242\nAsh\tAnn\taash\tMARK\n",
        ),
    ] {
        let scratch = class();
        scratch.write(&format!("in/{entry}"), CORRECT_C).write("grades.txt", export.replace("MARK", ""));
        grade(&scratch, &format!("--from {site} --gradebook grades.txt --column '{column}'"));
        assert_eq!(scratch.sh("cat grades-filled.txt").assert_ok(), export.replace("MARK", "1"));
    }
}

/// Grades right programs with the given entry `names`, and returns the run and the filled copy of
/// `export`.
fn fill(site: &str, names: &[&str], export: &str, column: &str) -> (CommandOutput, String) {
    let scratch = class();
    for name in names {
        let is_receipt = name.ends_with("00.txt");
        scratch.write(
            &format!("in/{name}"),
            if is_receipt {
                "Name: Ann Lee (ann_lee)\n"
            } else {
                "echo one"
            },
        );
    }
    scratch.write("g.csv", export);
    let run = grade(
        &scratch,
        &format!("--run 'sh *.sh' --points 1 --from {site} --gradebook g.csv --column '{column}'"),
    );
    (run, scratch.sh("cat g-filled.csv").out)
}

#[test]
fn a_mark_goes_only_to_the_student_who_earned_it() {
    let blackboard = |user: &str| format!("Lab_9_{user}_attempt_2025-03-01-10-00-00_a.sh");
    let receipt = blackboard("ann_lee").replace("_a.sh", ".txt");
    // `#` stands for a cell that must get the mark. The text must appear in the notice.
    #[rustfmt::skip]
    let table: &[(&str, &[&str], &str, &str)] = &[
        ("moodle", &["Team Red_33_assignsubmission_file/a.sh"],
            "Identifier,Full name,Group,Grade\nParticipant 31,Ann,Team Red,#\nParticipant 32,Bo,Team Red,#\nParticipant 33,Cy,Team Blue,\n", "not in this download: Cy (33)"),
        ("moodle", &["Ann_31_assignsubmission_file_a.sh", "Team Old_32_assignsubmission_file_a.sh"],
            "Identifier,Full name,Group,Grade\nParticipant 31,Ann,,#\nParticipant 32,Bo,Team New,\n", "not in the gradebook: Team Old_32"),
        ("moodle", &["Ann_31_assignsubmission_file_a.sh"],
            "Identifier,Full name,Grade,Maximum grade,Grade can be changed\nParticipant 31,Ann,,1,No\n", "locked: Ann (31)"),
        ("canvas", &["bellbo_11_901_a.sh", "colecyril_13_902_a.sh"],
            "Student,ID,Grade (1)\n\"Ash, Ann\",11,\n\"Bell, Bo\",12,\n\"Cole, Cy\",13,#\n", "the ID of Ash, Ann (11) and the name of Bell, Bo (12)"),
        ("canvas", &["oak_ann101_question_7001_9001_a.sh"], "Student,ID,Grade (1)\nAnn Oak,101,#\nBo,7001,\n", "of 'Grade (1)'"),
        ("canvas", &["ann_11_901_a.sh", "bo_12_902_a.sh"], "Student,ID,Grade (1)\nAnn,11,EX\nBo,12,N/A\n", "Ann (11) has 'EX'"),
        ("canvas", &["ann_11_901_a.sh"], "Student\tID\tGrade (1)\nAnn\t11\t#\n", "Canvas cannot import"),
        ("blackboard", &[&blackboard("ann_lee")], "Last Name,First Name,Username,Grade |1\nL,A,lee,\nL,A,ann_lee,#\n", "(lee)"),
        ("blackboard", &[&blackboard("ann_lee"), &receipt, &blackboard("ann_x")], "Last Name,First Name,Username,Grade |1\nL,A,lee,\nL,A,x,\nL,A,ann_lee,#\n", "gradebook: ann_x"),
        ("blackboard", &[&blackboard("s_1001"), &blackboard("s_1002")], "Last Name,First Name,Username,Grade |1\nL,A,s_1001,#\nL,B,s_1002,#\n", "2 cells"),
        ("blackboard", &[&blackboard("0042")], "Last Name,First Name,Username,Grade [Total Pts: 1 Score] |1\nL,A,42,#\n", "1 cell"),
    ];
    for (site, names, export, notice) in table {
        let (run, filled) = fill(site, names, &export.replace('#', ""), "Grade");
        assert_eq!(filled, export.replace('#', "1"), "{run:?}");
        assert!(run.err.contains(notice), "{run:?}");
    }
}

#[test]
fn a_gradebook_that_cannot_take_the_marks_is_refused() {
    fill("canvas", &["ann_99_901_a.sh"], CANVAS, "Lab 9")
        .0
        .assert_fails("such as '11', expected a student of the download, such as '99'");
    let scale = "Identifier,Full name,Grade,Scale\nParticipant 31,Ann,,\"Fail\nPass\"\n";
    fill(
        "moodle",
        &["Ann_31_assignsubmission_file_a.sh"],
        scale,
        "Grade",
    )
    .0
    .assert_fails("on a scale");
}
