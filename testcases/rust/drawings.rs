//! Tests of `steps` and `tree` with symbols that need escaping, with ties, and with large
//! alphabets.
//!
//! The exact appearance of the drawings is tested by the numbered cases in `testcases/tools/`.

use crate::support::*;

/// A tab-separated table whose symbols contain characters that are special in XML, DOT or JSON, a
/// control character, and a byte that is not UTF-8.
const SPECIAL_SYMBOLS: &str =
    "<b>&amp;\t1\n\"say \"\"hi\"\"\"\t2\n\\\\N\t3\n]]>\\x01\t4\n\\xff\t5\n";

#[test]
fn special_characters_are_escaped_in_svg_dot_and_json() {
    let svg = huffman("tree --input table --format svg", SPECIAL_SYMBOLS).assert_ok();
    for text in [
        ">&lt;b&gt;&amp;amp\\x3b<",
        ">say␣&quot;hi&quot;<",
        r">]]&gt;\x01<",
    ] {
        assert!(svg.contains(text), "no {text} in {svg}");
    }
    let dot = huffman("tree --input table --format dot", SPECIAL_SYMBOLS).assert_ok();
    for text in [r#""<b>&amp;amp\\x3b\n"#, r#""say␣\"hi\"\n"#, r#""\\\\N\n"#] {
        assert!(dot.contains(text), "no {text} in {dot}");
    }
    let json = huffman("freqs --input table --format json", SPECIAL_SYMBOLS).assert_ok();
    for text in [
        r#""say \"hi\"", "weight": 2}"#,
        r#""]]>\u0001""#,
        r#""\\N""#,
        r#""\\xff""#,
    ] {
        assert!(json.contains(text), "no {text} in {json}");
    }
}

/// Weights of 0 make the deepest possible tree, and weights of 1 make a balanced one.
#[test]
fn output_size_is_linear_in_the_number_of_symbols() {
    for command in ["steps", "tree", "tree --format svg", "tree --format dot"] {
        for weight in ["0 ", "1 "] {
            let size = |count| {
                huffman(&format!("{command} --input weights"), weight.repeat(count))
                    .assert_ok()
                    .len()
            };
            assert!(
                size(4000) < 5 * size(1000),
                "{command} with weights of {weight}"
            );
        }
    }
}

#[test]
fn a_deep_text_tree_is_split_into_parts_and_shows_every_leaf() {
    let outline = huffman("tree --input weights", "0 ".repeat(70)).assert_ok();
    assert_eq!(outline.matches('→').count(), 70);
    assert!(outline.contains("continues at [3]\n") && outline.contains("\n[3] (0)\n"));
}

#[test]
fn steps_mention_a_tie_only_where_there_is_one() {
    assert!(!huffman("steps", HANDOUT).assert_ok().contains("tie"));
    for (rule, reason) in [
        (
            "earliest",
            "{C A} goes left: of their earliest symbols, A comes before B.",
        ),
        (
            "leftmost",
            "B goes left: of their leftmost leaves, B comes before C.",
        ),
        (
            "oldest",
            "B goes left: a leaf is older than any merged tree.",
        ),
    ] {
        let steps = huffman(
            &format!("steps --input weights --ties {rule}"),
            "20% 30% 10%",
        )
        .assert_ok();
        assert!(
            steps.contains(reason)
                && steps.contains(&format!("both weigh 30%. By the rule '{rule}'")),
            "{steps}"
        );
    }
}

/// Each `<g>` element is a panel. The handout has six: the starting forest and five merges.
#[test]
fn svg_steps_have_at_most_32_panels() {
    let svg = huffman("steps --format svg", HANDOUT).assert_ok();
    assert!(
        svg.matches("<g ").count() == 6 && svg.contains("Merge 2: {D C}:3 + B:4 = 7"),
        "{svg}"
    );
    let large = huffman("steps --format svg --input weights", "1 ".repeat(500)).assert_ok();
    assert!(large.matches("<g ").count() == 32 && large.contains("Merge 499: "));
    let awkward = huffman("steps --format svg --input table", SPECIAL_SYMBOLS).assert_ok();
    assert!(awkward.contains("Merge 1: &lt;b&gt;") && !awkward.contains("<b>"));
}

#[test]
fn svg_steps_mark_ties_and_reject_huge_alphabets() {
    let svg = huffman("steps --format svg --input weights --ties oldest", "1 2 3").assert_ok();
    for expected in [
        "C and {A B} both weigh 3. By the rule 'oldest',",
        "a leaf is older",
        "Red: a tie",
    ] {
        assert!(svg.contains(expected), "{svg}");
    }
    huffman("steps --format svg --input weights", "1 ".repeat(10_001))
        .assert_fails("--format text");
}

#[test]
fn a_given_code_is_drawn_without_weights_unless_there_is_a_problem() {
    let table = "a 0\nb 10\nc 110\n";
    // No codeword begins with 111, so the last branch has a single child.
    assert_eq!(
        huffman("tree --code -", table).assert_ok(),
        "()
├─0─ a  → 0
└─1─ ()
     ├─0─ b  → 10
     └─1─ ()
          └─0─ c  → 110
"
    );
    assert_eq!(
        huffman("tree --code-text b=0,a=1 --text aaab", "").assert_ok(),
        "(4)\n├─0─ b:1  → 0\n└─1─ a:3  → 1\n"
    );
    let dot = huffman("tree --code - --format dot", table).assert_ok();
    assert!(
        dot.contains(r#"label="c\n110""#) && dot.matches("->").count() == 5,
        "{dot}"
    );
    let svg = huffman("tree --code - --format svg", table).assert_ok();
    assert!(
        svg.contains(">110</text>") && svg.matches("<path").count() == 5,
        "{svg}"
    );
    huffman("tree --code-text a=0,b=01", "").assert_fails("prefix");
    huffman("tree --code -", "").assert_fails("an empty file");
    huffman("tree --code - --radix 3", table).assert_fails("--radix");
}
