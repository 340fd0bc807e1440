//! Tests of `huffman check --any-weights`, which says whether a code is the Huffman code of some
//! weights. If it is, the report lists such weights below its first line.

use crate::random::Random;
use crate::support::*;

#[test]
fn any_weights_rejects_incomplete_and_non_prefix_free_codes() {
    for (codes, expected) in [
        ("00 01 10 110", "D's code 110 has no sibling"),
        ("01 10", "A's code 01 has no sibling"),
        ("00 01", "the 0 in B's code 01 has no sibling"),
        ("x 0\ny 01\nz 1", "x's code 0 is a prefix of y's code 01"),
        ("00", "has no sibling"),
    ] {
        let run = huffman("check --any-weights -", codes);
        assert!(
            run.status == Some(1) && run.out.contains(expected),
            "{run:?}"
        );
    }
    huffman("check --any-weights --strict -", "0 1").assert_fails("--strict cannot be used");
}

/// Each code is that of a random full binary tree, grown by splitting leaves.
#[test]
fn any_weights_prints_weights_that_reproduce_the_code() {
    let mut random = Random::new(18);
    for splits in 1..40 {
        let mut codes = vec![String::new()];
        for _ in 0..splits {
            let leaf = codes.swap_remove(random.below(codes.len()));
            codes.extend([format!("{leaf}0"), format!("{leaf}1")]);
        }
        random.shuffle(&mut codes);
        let report = huffman("check --any-weights -", codes.join(", ")).assert_ok();
        let (_, weights) = report.split_once('\n').unwrap();
        assert_eq!(
            huffman("codes --input table --format bare", weights).assert_ok(),
            codes.join("\n") + "\n"
        );
    }
}

/// A chain-shaped tree needs weights that grow exponentially with its depth. The depths lie on both
/// sides of the point where those weights become too large for `huffman` to read.
#[test]
fn any_weights_omits_weights_that_exceed_the_input_limit() {
    let mut listed = 0;
    for depth in [60, 89, 90, 120, 200] {
        let chain = (0..depth).map(|ones| "1".repeat(ones) + "0");
        let codes = Vec::from_iter(chain.chain(["1".repeat(depth)]));
        let report = huffman("check --any-weights -", codes.join(" ")).assert_ok();
        match report.split_once('\n').unwrap() {
            (verdict, "") => assert!(verdict.contains("past the limit"), "{verdict}"),
            (_, weights) => {
                listed += huffman("codes --input table", weights)
                    .assert_ok()
                    .len()
                    .min(1)
            }
        }
    }
    assert!((2..5).contains(&listed), "{listed}");
}
