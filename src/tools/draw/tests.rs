//! Tests the layout in `layout.rs` on random trees of radix 2 to 5, from a fixed seed.

use super::layout::lay_out;
use crate::lab::tree::{NodeId, Weight};
use crate::tools::coding::convention::{Convention, Radix, Ranking};
use crate::tools::coding::tree::CodeTree;
use crate::tools::random::Random;

#[test]
fn nodes_of_a_level_keep_their_order_and_never_overlap() {
    let mut random = Random::new(5);
    for round in 0..200 {
        let weights = Vec::from_iter((0..=round % 60).map(|_| Weight((1 << random.below(12)) - 1)));
        let convention = Convention {
            radix: Radix(2 + round % 4),
            ..Convention::default()
        };
        let ranking = Ranking::new(convention, weights.len(), &[]);
        let tree = CodeTree::build(&weights, &ranking, Default::default());
        // Give the nodes arbitrary, widely varying widths.
        let half_width = |id: NodeId| 5 + (id.index() * 37 % 50) as i64;
        let (centres, total_width) = lay_out(&tree, &[tree.arena.root()], half_width);
        // The right edge of the most recently visited node at each depth.
        let mut taken_up_to = vec![0; weights.len()];
        for visit in tree.walk(tree.arena.root()) {
            let (centre, half_width) = (centres[visit.id.index()], half_width(visit.id));
            assert!(
                taken_up_to[visit.depth] <= centre - half_width
                    && centre + half_width <= total_width
            );
            taken_up_to[visit.depth] = centre + half_width;
        }
    }
}
