//! Tests the search in `leaf_order.rs` against a brute-force search that tries every merge.

use super::leaf_order::{is_huffman_order, LighterSide};
use crate::lab::tree::Weight;
use crate::tools::random::Random;

#[test]
fn the_search_agrees_with_trying_every_merge() {
    /// Does the same job as `is_huffman_order`, by recursively trying every pair of neighbours.
    fn brute_force(trees: &[Weight], sides: LighterSide) -> bool {
        let mut sorted = trees.to_vec();
        sorted.sort();
        let works = |index: usize| {
            let merged = [
                &trees[..index],
                &[trees[index] + trees[index + 1]],
                &trees[index + 2..],
            ]
            .concat();
            [
                trees[index].min(trees[index + 1]),
                trees[index].max(trees[index + 1]),
            ] == sorted[..2]
                && match sides {
                    LighterSide::LighterLeft => trees[index] <= trees[index + 1],
                    LighterSide::LighterRight => trees[index] >= trees[index + 1],
                    LighterSide::Either => true,
                }
                && brute_force(&merged, sides)
        };
        trees.len() < 2 || (0..trees.len() - 1).any(works)
    }
    let (mut random, mut found) = (Random::new(14), 0);
    // Each list has 1 to 9 weights from a small range, so that ties are common. Only the even
    // rounds can include the weight zero.
    for round in 0..20_000 {
        let weights = Vec::from_iter(
            (0..=round % 9)
                .map(|_| Weight(random.below(2 + round % 5) as u128 + (round % 2) as u128)),
        );
        for sides in [
            LighterSide::LighterLeft,
            LighterSide::LighterRight,
            LighterSide::Either,
        ] {
            assert_eq!(
                is_huffman_order(weights.clone(), sides),
                brute_force(&weights, sides),
                "{weights:?}"
            );
        }
        found += usize::from(brute_force(&weights, LighterSide::Either));
    }
    // The comparison means little unless valid and invalid orders are both common.
    assert!((5_000..15_000).contains(&found), "{found}");
}
