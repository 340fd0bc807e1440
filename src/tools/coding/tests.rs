//! Property tests of tree and code construction, on random weights from fixed seeds.
//!
//! Results are compared with a naive implementation of Huffman's algorithm and with a brute-force
//! search, neither of which shares code with the real implementation.

use super::canonical::canonical_code;
use super::code::{Code, CodeError, MAX_CODE_LENGTH};
use super::convention::{Convention, Radix, Ranking, SymbolOrder, TieRule, ZeroSide, TIE_RULES};
use super::length_limited::limited_lengths;
use super::properties::{cost, find_prefix_clashes, KraftSum};
use super::queues::Method;
use super::stats::Stats;
use super::tree::CodeTree;
use crate::lab::tree::Tree;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::problem::alphabet::Alphabet;
use crate::tools::problem::code_options::CodeOptions;
use crate::tools::problem::Problem;
use crate::tools::random::Random;

/// Generates `count` lists of 2 to `max_symbols` random weights. The range of the weights varies
/// from list to list: a small range makes ties and zeros common, and a large one makes them rare.
fn random_weights(count: usize, max_symbols: usize) -> impl Iterator<Item = Vec<Weight>> {
    let mut random = Random::new(max_symbols as u64);
    (0..count).map(move |round| {
        let bound = [2, 4, 10, 1000, usize::MAX][round % 5];
        (0..2 + random.below(max_symbols - 1))
            .map(|_| Weight(random.below(bound) as u128))
            .collect()
    })
}

/// Returns every binary convention: each tie rule, with the 3 symbol orders and the 2 zero sides.
fn conventions() -> Vec<Convention> {
    let problem = Problem::from_counts(Alphabet::Lettered, &[1], vec![Symbol::at(0)]);
    let all_options = CodeOptions::default().with_each_convention(&problem);
    assert_eq!(all_options.len(), TIE_RULES.len() * 3 * 2);
    all_options
        .iter()
        .map(|options| options.convention)
        .collect()
}

fn code_for(weights: &[Weight], ties: TieRule) -> Code {
    Code::from_tree(&CodeTree::with_ties(weights, ties)).unwrap()
}

fn codewords(code: &Code) -> Vec<String> {
    code.iter().map(|(_, codeword)| codeword).collect()
}

/// Runs a naive Huffman's algorithm, which keeps each tree as a list of its leaves and sorts the
/// trees again before every merge. Returns the codewords, and the leaves from left to right.
///
/// `seen` must list every symbol, in order of first appearance.
fn naive_huffman(
    weights: &[Weight],
    convention: Convention,
    seen: &[Symbol],
) -> (Vec<String>, Vec<usize>) {
    let (count, Radix(radix)) = (weights.len(), convention.radix);
    let order_index = |leaf: usize| match convention.order {
        SymbolOrder::Reversed if leaf < count => count - 1 - leaf,
        SymbolOrder::Seen if leaf < count => seen
            .iter()
            .position(|symbol| symbol.index() == leaf)
            .unwrap(),
        _ => leaf,
    };
    let padded = (count..)
        .find(|leaves| (leaves - 1) % (radix - 1) == 0)
        .unwrap();
    let mut words = vec![String::new(); padded];
    let mut groups: Vec<Vec<usize>> = (0..padded).map(|leaf| vec![leaf]).collect();
    groups.sort_by_key(|group| order_index(group[0]));
    while groups.len() > 1 {
        // The sort is stable, so the `oldest` and `newest` rules need no key: they follow from
        // whether a merged group is inserted at the back or at the front.
        groups.sort_by_key(|group| {
            let weight: u128 = group
                .iter()
                .filter_map(|&leaf| weights.get(leaf))
                .map(|w| w.0)
                .sum();
            match convention.ties.name {
                "earliest" => (
                    weight,
                    group.iter().map(|&leaf| order_index(leaf)).min().unwrap(),
                ),
                "leftmost" => (weight, order_index(group[0])),
                "oldest" | "newest" => (weight, 0),
                rule => panic!("the oracle lacks the rule {rule}"),
            }
        });
        let mut taken = Vec::from_iter(groups.drain(..radix));
        if convention.zero == ZeroSide::Heavier {
            taken.reverse();
        }
        for (group, digit) in taken.iter().zip('0'..) {
            group.iter().for_each(|&leaf| words[leaf].insert(0, digit));
        }
        let index = if convention.ties.name == "newest" {
            0
        } else {
            groups.len()
        };
        groups.insert(index, taken.concat());
    }
    words.truncate(count);
    groups[0].retain(|&leaf| leaf < count);
    (words, groups.remove(0))
}

/// Returns the least cost over all choices of codeword lengths up to `limit` that satisfy Kraft's
/// inequality, or `None` if there is no such choice.
fn brute_force_cost(weights: &[Weight], limit: usize, Radix(radix): Radix) -> Option<Weight> {
    // `room` is the unused part of the Kraft sum, in units of radix^−limit.
    fn least(weights: &[Weight], limit: usize, radix: usize, room: usize) -> Option<Weight> {
        let Some((first, rest)) = weights.split_first() else {
            return Some(Weight::ZERO);
        };
        let with_length = |length| {
            let room_left = room.checked_sub(radix.pow((limit - length) as u32))?;
            Some(first.times(length) + least(rest, limit, radix, room_left)?)
        };
        (1..=limit).filter_map(with_length).min()
    }
    least(weights, limit, radix, radix.pow(limit as u32))
}

#[test]
fn every_method_matches_the_naive_algorithm_under_every_convention() {
    let mut random = Random::new(240);
    for (weights, radix) in random_weights(700, 24).zip([2, 2, 2, 3, 3, 4, 10].into_iter().cycle())
    {
        let mut seen = Vec::from_iter(Symbol::first(weights.len()));
        seen.sort_by_cached_key(|_| random.next_u64());
        for binary in conventions() {
            let convention = Convention {
                radix: Radix(radix),
                ..binary
            };
            let ranking = Ranking::new(convention, weights.len(), &seen);
            let tree = CodeTree::build(&weights, &ranking, Method::Queues);
            let code = Code::from_tree(&tree).unwrap();
            let (words, order) = naive_huffman(&weights, convention, &seen);
            assert_eq!(codewords(&code), words, "{weights:?} {convention:?}");
            assert!(tree.leaves().into_iter().map(Symbol::index).eq(order));
            assert_eq!(tree.code_lengths(), code.lengths());
            assert_eq!(CodeTree::build(&weights, &ranking, Method::Heap), tree);
            assert_eq!(CodeTree::build(&weights, &ranking, Method::Scan), tree);
        }
    }
}

#[test]
fn the_default_convention_is_the_labs() {
    for weights in random_weights(300, 150) {
        let (labs, ours) = (
            Tree::build(&weights),
            CodeTree::with_ties(&weights, TieRule::default()),
        );
        assert_eq!(ours.arena, labs);
        let code = Code::from_tree(&ours).unwrap();
        let leaves = ours
            .leaves()
            .into_iter()
            .map(|leaf| (leaf, code.codeword(leaf)));
        assert!(leaves.eq(labs.leaves_with_codes()));
    }
}

#[test]
fn cost_is_the_brute_force_optimum_in_every_radix() {
    for (weights, radix) in random_weights(300, 6).zip([2, 3, 4].map(Radix).into_iter().cycle()) {
        let best = brute_force_cost(&weights, 5, radix);
        for binary in conventions() {
            let ranking = Ranking::new(Convention { radix, ..binary }, weights.len(), &[]);
            let lengths = CodeTree::build(&weights, &ranking, Method::Queues).code_lengths();
            assert_eq!(
                Some(cost(&weights, &lengths)),
                best,
                "{weights:?} {radix:?}"
            );
        }
    }
}

#[test]
fn codes_have_the_textbook_properties() {
    for (weights, ties) in random_weights(1500, 12).zip(TIE_RULES.iter().map(|rule| rule.2).cycle())
    {
        let code = code_for(&weights, ties);
        let lengths = code.lengths();
        assert_eq!(KraftSum::classify(&lengths), KraftSum::Complete);
        assert_eq!(find_prefix_clashes(&code), []);

        let mut by_weight: Vec<_> = weights.iter().map(|w| w.0).zip(lengths).collect();
        by_weight.sort_by_key(|&(weight, length)| (weight, std::cmp::Reverse(length)));
        assert!(by_weight.windows(2).all(|pair| pair[0].1 >= pair[1].1));
        assert_eq!(by_weight[0].1, by_weight[1].1, "the two lightest");

        let total: u128 = by_weight.iter().map(|&(weight, _)| weight).sum();
        let (heaviest, its_length) = by_weight[by_weight.len() - 1];
        assert!(2 * heaviest <= total || its_length == 1, "over a half");
        assert!(3 * heaviest >= total || its_length > 1, "under a third");
    }
}

#[test]
fn a_lone_symbol_gets_zero() {
    assert_eq!(
        codewords(&code_for(&[Weight(7)], TieRule::default())),
        ["0"]
    );
}

#[test]
fn a_chain_is_rejected_just_past_the_longest_code() {
    let chain = |zeros| CodeTree::with_ties(&vec![Weight::ZERO; zeros], TieRule::default());
    let longest = Code::from_tree(&chain(MAX_CODE_LENGTH + 1)).unwrap();
    assert_eq!(longest.codeword(Symbol::at(0)), "0".repeat(MAX_CODE_LENGTH));
    let too_long = Code::from_tree(&chain(MAX_CODE_LENGTH + 2));
    assert_eq!(too_long.unwrap_err(), CodeError::TooLong);
}

#[test]
fn checks_tell_good_codes_from_bad() {
    assert_eq!(KraftSum::classify(&[1, 2, 0, 2]), KraftSum::Complete);
    assert_eq!(KraftSum::classify(&[1, 2, 200]), KraftSum::Incomplete);
    assert_eq!(KraftSum::classify(&[]), KraftSum::Incomplete);
    assert_eq!(KraftSum::classify(&[1, 1, 200]), KraftSum::Overfull);

    let mut code = Code::with_empty_codewords(4, Radix::BINARY);
    for (symbol, codeword) in Symbol::first(4).zip(["011", "10", "01", "10"]) {
        code.assign(symbol, codeword);
    }
    let pairs = find_prefix_clashes(&code).into_iter();
    let pairs = pairs.map(|clash| (clash.prefix.index(), clash.longer.index()));
    assert_eq!(Vec::from_iter(pairs), [(2, 0), (1, 3)]);
}

#[test]
fn the_average_is_within_one_bit_of_the_entropy() {
    for weights in random_weights(500, 40) {
        let positive = Vec::from_iter(weights.iter().map(|&weight| weight + Weight(1)));
        let stats = |ties| {
            Stats::compute(
                &positive,
                &code_for(&positive, ties).lengths(),
                Radix::BINARY,
            )
            .unwrap()
        };
        let lab = stats(TieRule::default());
        assert!(lab.entropy <= lab.average_length + 1e-9 && lab.average_length < lab.entropy + 1.0);
        assert!(stats(TieRule::OLDEST).variance <= lab.variance + 1e-9);
    }
}

#[test]
fn canonical_codes_match_rfc_1951() {
    // This is the example in section 3.2.2 of the RFC.
    let code = canonical_code(&[3, 3, 3, 3, 3, 2, 4, 4], Radix::BINARY).unwrap();
    assert_eq!(
        codewords(&code),
        ["010", "011", "100", "101", "110", "00", "1110", "1111"]
    );
    for weights in random_weights(200, 80) {
        let lengths = code_for(&weights, TieRule::default()).lengths();
        let code = canonical_code(&lengths, Radix::BINARY).unwrap();
        assert_eq!(
            (code.lengths(), find_prefix_clashes(&code)),
            (lengths, vec![])
        );
    }
}

#[test]
fn limited_codes_cost_the_brute_force_optimum() {
    let skewed = random_weights(60, 8)
        .map(|weights| weights.iter().map(|w| Weight(1 << (w.0 % 12))).collect());
    for weights in random_weights(150, 8).chain(skewed) {
        for limit in 1..=5 {
            let lengths = limited_lengths(&weights, limit).ok();
            let best = brute_force_cost(&weights, limit, Radix::BINARY);
            assert_eq!(
                lengths.as_ref().map(|lengths| cost(&weights, lengths)),
                best,
                "{weights:?} {limit}"
            );
            for lengths in lengths.iter() {
                assert!(lengths.iter().all(|length| (1..=limit).contains(length)));
                assert_eq!(KraftSum::classify(lengths), KraftSum::Complete);
            }
        }
    }
}
