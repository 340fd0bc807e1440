//! Seeded properties of the core, against oracles that share no code with it.

use super::canonical::canonical_code;
use super::checks::{clashes, cost, Fill};
use super::code::{Code, CodeTooLong, MAX_CODE_LENGTH};
use super::forest::Method;
use super::limited::limited_lengths;
use super::stats::Stats;
use super::ties::Ties;
use super::tree::Tree;
use super::weights::{Symbol, Weight};
use crate::random::Random;

/// Small ranges make ties and zeros common; large ones make them rare.
fn samples(count: usize, most_symbols: usize) -> impl Iterator<Item = Vec<Weight>> {
    let mut random = Random::new(most_symbols as u64);
    (0..count).map(move |round| {
        let bound = [2, 4, 10, 1000, usize::MAX][round % 5];
        (0..2 + random.below(most_symbols - 1))
            .map(|_| Weight(random.below(bound) as u128))
            .collect()
    })
}

fn code_for(weights: &[Weight], ties: Ties) -> Code {
    Code::from_tree(&Tree::build(weights, ties, Method::Queues)).unwrap()
}

fn codewords(code: &Code) -> Vec<String> {
    code.iter().map(|(_, codeword)| codeword).collect()
}

/// Huffman's algorithm on lists of leaves, sorted afresh each round: (codewords, leaf order).
fn by_the_book(weights: &[Weight], ties: Ties) -> (Vec<String>, Vec<usize>) {
    let mut words = vec![String::new(); weights.len()];
    let mut groups: Vec<Vec<usize>> = (0..weights.len()).map(|leaf| vec![leaf]).collect();
    while groups.len() > 1 {
        // The sort is stable and new groups join at the end, which is the `oldest` rule.
        groups.sort_by_key(|group| {
            let weight: u128 = group.iter().map(|&leaf| weights[leaf].0).sum();
            match ties {
                Ties::Earliest => (weight, *group.iter().min().unwrap()),
                Ties::Leftmost => (weight, group[0]),
                Ties::Oldest => (weight, 0),
            }
        });
        let pair = [groups.remove(0), groups.remove(0)];
        for (group, digit) in pair.iter().zip(['0', '1']) {
            group.iter().for_each(|&leaf| words[leaf].insert(0, digit));
        }
        groups.push(pair.concat());
    }
    (words, groups.remove(0))
}

/// The least cost over all lengths up to `limit` that satisfy Kraft's inequality.
fn brute_force_cost(weights: &[Weight], limit: usize, room: u64) -> Option<u128> {
    let Some((first, rest)) = weights.split_first() else {
        return Some(0);
    };
    (1..=limit)
        .filter_map(|length| {
            let room_left = room.checked_sub(1 << (limit - length))?;
            Some(first.0 * length as u128 + brute_force_cost(rest, limit, room_left)?)
        })
        .min()
}

#[test]
fn every_method_builds_the_books_tree_under_every_rule() {
    for weights in samples(1500, 24) {
        for ties in Ties::ALL {
            let tree = Tree::build(&weights, ties, Method::Queues);
            let code = Code::from_tree(&tree).unwrap();
            let (words, order) = by_the_book(&weights, ties);
            assert_eq!(codewords(&code), words, "{weights:?} {ties:?}");
            assert_eq!(Vec::from_iter(tree.leaves().map(Symbol::index)), order);
            assert_eq!(tree.code_lengths(), code.lengths());
            assert_eq!(Tree::build(&weights, ties, Method::Heap), tree);
            assert_eq!(Tree::build(&weights, ties, Method::Scan), tree);
        }
    }
}

#[test]
fn cost_is_the_brute_force_optimum() {
    for weights in samples(200, 6) {
        let best = brute_force_cost(&weights, 5, 1 << 5).map(Weight);
        for ties in Ties::ALL {
            let lengths = code_for(&weights, ties).lengths();
            assert_eq!(Some(cost(&weights, &lengths)), best, "{weights:?}");
        }
    }
}

#[test]
fn codes_have_the_textbook_properties() {
    for (weights, ties) in samples(1500, 12).zip(Ties::ALL.into_iter().cycle()) {
        let code = code_for(&weights, ties);
        let lengths = code.lengths();
        assert_eq!(Fill::of(&lengths), Fill::Complete);
        assert_eq!(clashes(&code), []);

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
fn a_lone_symbol_gets_zero_and_no_symbol_gets_nothing() {
    assert_eq!(codewords(&code_for(&[Weight(7)], Ties::Earliest)), ["0"]);
    assert_eq!(code_for(&[], Ties::Earliest).iter().count(), 0);
}

#[test]
fn a_chain_is_refused_just_past_the_longest_code() {
    let chain = |zeros| Tree::build(&vec![Weight::ZERO; zeros], Ties::Earliest, Method::Queues);
    let longest = Code::from_tree(&chain(MAX_CODE_LENGTH + 1)).unwrap();
    assert_eq!(longest.codeword(Symbol::at(0)), "0".repeat(MAX_CODE_LENGTH));
    let too_long = Code::from_tree(&chain(MAX_CODE_LENGTH + 2));
    assert_eq!(too_long.unwrap_err(), CodeTooLong);
}

#[test]
fn checks_tell_good_codes_from_bad() {
    assert_eq!(Fill::of(&[1, 2, 0, 2]), Fill::Complete);
    assert_eq!(Fill::of(&[1, 2, 200]), Fill::Incomplete);
    assert_eq!(Fill::of(&[]), Fill::Incomplete);
    assert_eq!(Fill::of(&[1, 1, 200]), Fill::Overfull);

    let mut code = Code::blank(4);
    for (symbol, codeword) in Symbol::first(4).zip(["011", "10", "01", "10"]) {
        code.assign(symbol, codeword);
    }
    let pairs = clashes(&code).into_iter();
    let pairs = pairs.map(|clash| (clash.prefix.index(), clash.longer.index()));
    assert_eq!(Vec::from_iter(pairs), [(2, 0), (1, 3)]);
}

#[test]
fn the_average_is_within_one_bit_of_the_entropy() {
    for weights in samples(500, 40) {
        let positive = Vec::from_iter(weights.iter().map(|&weight| weight + Weight(1)));
        let stats = |ties| Stats::of(&positive, &code_for(&positive, ties).lengths()).unwrap();
        let lab = stats(Ties::Earliest);
        assert!(lab.entropy <= lab.average_length + 1e-9 && lab.average_length < lab.entropy + 1.0);
        assert!(stats(Ties::Oldest).variance <= lab.variance + 1e-9);
    }
}

#[test]
fn canonical_codes_match_rfc_1951() {
    // The example of section 3.2.2.
    let code = canonical_code(&[3, 3, 3, 3, 3, 2, 4, 4]).unwrap();
    assert_eq!(
        codewords(&code),
        ["010", "011", "100", "101", "110", "00", "1110", "1111"]
    );
    for weights in samples(200, 80) {
        let lengths = code_for(&weights, Ties::Earliest).lengths();
        let code = canonical_code(&lengths).unwrap();
        assert_eq!((code.lengths(), clashes(&code)), (lengths, vec![]));
    }
}

#[test]
fn limited_codes_cost_the_brute_force_optimum() {
    let skewed =
        samples(60, 8).map(|weights| weights.iter().map(|w| Weight(1 << (w.0 % 12))).collect());
    for weights in samples(150, 8).chain(skewed) {
        for limit in 1..=5 {
            let lengths = limited_lengths(&weights, limit);
            let best = brute_force_cost(&weights, limit, 1 << limit).map(Weight);
            assert_eq!(
                lengths.as_ref().map(|lengths| cost(&weights, lengths)),
                best,
                "{weights:?} {limit}"
            );
            for lengths in lengths.iter() {
                assert!(lengths.iter().all(|length| (1..=limit).contains(length)));
                assert_eq!(Fill::of(lengths), Fill::Complete);
            }
        }
    }
}
