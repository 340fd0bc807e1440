//! Tests the search in `leaf_order.rs` against a brute-force search that tries every merge, and
//! the search for the first wrong merge.

use super::leaf_order::{is_huffman_order, LighterSide};
use super::wrong_merge::{first_merge_apart, first_wrong_merge, Instead};
use crate::lab::tree::Weight;
use crate::lab::tree::{NodeId, Symbol};
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::{Radix, ZeroSide};
use crate::tools::coding::tree::CodeTree;
use crate::tools::coding::tree_of_code::tree_of_code;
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

/// Returns the first wrong merge of `codewords` for these `weights`, with the lighter tree on the left.
fn wrong_merge_of(weights: &[u128], codewords: &str) -> Option<(usize, Instead)> {
    let weights = Vec::from_iter(weights.iter().map(|&weight| Weight(weight)));
    let mut code = Code::with_empty_codewords(weights.len(), Radix::BINARY);
    for (index, codeword) in codewords.split(' ').enumerate() {
        code.assign(Symbol::at(index), codeword);
    }
    let merge = first_wrong_merge(&tree_of_code(&code, &weights), Some(ZeroSide::Lighter))?;
    Some((merge.number, merge.instead))
}

#[test]
fn the_first_wrong_merge_is_named() {
    let leaves = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&index| Symbol::at(index)));
    #[rustfmt::skip]
    let table = [
        ([1, 2, 4, 8], "000 001 01 1", None),
        ([1, 2, 4, 8], "000 01 001 1", Some((1, Instead::JoinedWith(leaves(&[2]))))),
        ([1, 2, 4, 8], "00 01 10 11", Some((2, Instead::JoinedWith(leaves(&[2, 3]))))),
        ([1, 2, 4, 8], "010 011 00 1", Some((2, Instead::SidesSwapped))),
        ([1, 2, 4, 8], "000 001 01 10", Some((3, Instead::OnlyChild(leaves(&[3]))))),
        ([1, 2, 4, 8], "1000 1001 101 11", Some((4, Instead::OnlyChild(leaves(&[0, 1, 2, 3]))))),
        // The first merge makes a third tree of weight 2, and any two of the three may go next.
        ([1, 1, 2, 2], "00 01 10 11", None),
        ([1, 1, 2, 2], "111 110 0 10", None),
    ];
    for (weights, codewords, expected) in table {
        assert_eq!(wrong_merge_of(&weights, codewords), expected, "{codewords}");
    }
}

/// The oracle is Gallager's sibling property: a tree is a Huffman tree exactly if sorting its pairs
/// of siblings lists all the nodes in order of weight.
#[test]
fn a_merge_is_wrong_only_if_no_rule_for_ties_allows_it() {
    let (mut random, mut right_count) = (Random::new(35), 0);
    for round in 0..5_000 {
        let weights = Vec::from_iter((0..2 + round % 6).map(|_| Weight(random.below(4) as u128)));
        let mut forest = Vec::from_iter(weights.iter().copied().zip((0..).map(NodeId)));
        let (mut pairs, mut siblings) = (Vec::new(), Vec::new());
        while forest.len() > 1 {
            // Break ties at random, and skip the sorting now and then.
            random.shuffle(&mut forest);
            if random.below(5) > 0 {
                forest.sort_by_key(|tree| tree.0);
            }
            let (left, right) = (forest.remove(0), forest.remove(0));
            forest.push((
                left.0 + right.0,
                NodeId((weights.len() + pairs.len()) as u32),
            ));
            pairs.push((left.1, right.1));
            siblings.push([left.0, right.0]);
        }
        siblings.sort_unstable();
        let is_huffman = siblings.concat().windows(2).all(|two| two[0] <= two[1]);
        right_count += usize::from(is_huffman);

        let tree = CodeTree::from_merges(&weights, pairs);
        let rebuilt = tree_of_code(&Code::from_tree(&tree).unwrap(), &weights);
        let left = Some(ZeroSide::Lighter);
        assert_eq!(
            first_wrong_merge(&rebuilt, left).is_none(),
            is_huffman,
            "{tree:?}"
        );
        let order = tree.leaves();
        let in_order = order.iter().map(|leaf| weights[leaf.index()]).collect();
        assert_eq!(
            first_merge_apart(&order, &weights, left).is_none(),
            is_huffman_order(in_order, LighterSide::LighterLeft),
            "{tree:?}"
        );
    }
    assert!((1_000..4_000).contains(&right_count), "{right_count}");
}
