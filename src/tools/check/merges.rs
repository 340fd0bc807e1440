//! An answer's codes fix its tree. Replaying that tree's merges shows where it left Huffman's
//! algorithm, or which choices it made on the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::report::Findings;
use crate::lab::tree::NodeId;
use crate::lab::weights::{Symbol, Weight};
use crate::tools::coding::checks::Fill;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Zero;
use crate::tools::draw::steps::tree_name;
use crate::tools::problem::Problem;

struct Subtree {
    weight: Weight,
    /// Where its leaves stand in the order of them all.
    leaves: Range<u32>,
    children: Option<[NodeId; 2]>,
    parent: Option<NodeId>,
}

/// The tree that an answer describes.
pub struct GivenTree<'a> {
    problem: &'a Problem,
    order: Vec<Symbol>,
    nodes: Vec<Subtree>,
}

/// The choices of a run of Huffman's algorithm.
#[derive(Default)]
pub struct Run {
    /// Where it had equally heavy trees to choose from.
    pub ties: Findings,
    /// Where it put the wrong tree on the left.
    pub turned: Findings,
}

impl<'a> GivenTree<'a> {
    /// The tree of `code`, which is prefix-free, unless some branch has only one child.
    pub fn of(problem: &'a Problem, code: &Code) -> Option<Self> {
        if Fill::of(&code.lengths()) != Fill::Complete {
            return None;
        }
        let (order, mut nodes) = (code.tree_order(), Vec::<Subtree>::new());
        // The subtrees that still lack a right sibling, with their depths.
        let mut unpaired = Vec::new();
        for (&symbol, place) in order.iter().zip(0..) {
            let (mut leaves, mut children) = (place..place + 1, None);
            let (mut weight, mut depth) = (problem.weight(symbol), code.length(symbol));
            loop {
                let id = NodeId(nodes.len() as u32);
                nodes.push(Subtree {
                    weight,
                    leaves: leaves.clone(),
                    children,
                    parent: None,
                });
                let Some(&(left, _)) = unpaired.last().filter(|&&(_, other)| other == depth) else {
                    unpaired.push((id, depth));
                    break;
                };
                unpaired.pop();
                [left, id]
                    .iter()
                    .for_each(|child| nodes[child.index()].parent = Some(NodeId(id.0 + 1)));
                let sibling = &nodes[left.index()];
                (weight, leaves.start) = (weight + sibling.weight, sibling.leaves.start);
                (children, depth) = (Some([left, id]), depth - 1);
            }
        }
        Some(Self {
            problem,
            order,
            nodes,
        })
    }

    /// `{D C}:3`
    fn name(&self, id: NodeId) -> String {
        let Subtree { weight, leaves, .. } = &self.nodes[id.index()];
        let labels = leaves
            .clone()
            .map(|place| self.problem.alphabet.label(self.order[place as usize]));
        format!(
            "{}:{}",
            tree_name(labels, leaves.len()),
            self.problem.notation.show(*weight)
        )
    }

    /// Makes the tree's merges, always the lightest that can be made. Gives the first that did
    /// not take the two lightest trees, or else the choices made; `zero` is the side asked for.
    pub fn replay(&self, zero: Zero) -> Result<Run, String> {
        let weight = |id: NodeId| self.nodes[id.index()].weight;
        let ids = || (0..self.nodes.len() as u32).map(NodeId);
        // The trees that have been made and not yet merged.
        let mut is_waiting = Vec::from_iter(self.nodes.iter().map(|node| node.children.is_none()));
        let ready = |id: NodeId, is_waiting: &[bool]| {
            let children = self.nodes[id.index()]
                .children
                .filter(|pair| pair.iter().all(|child| is_waiting[child.index()]))?;
            let [left, right] = children.map(weight);
            Some(Reverse((left.max(right), left.min(right), id, children)))
        };
        let mut merges = BinaryHeap::from_iter(ids().filter_map(|id| ready(id, &is_waiting)));
        // While all is well, merged trees come in order of weight, so two queues do.
        let mut leaves = Vec::from_iter(
            ids()
                .filter(|id| is_waiting[id.index()])
                .map(|id| (weight(id), id)),
        );
        leaves.sort_unstable();
        let (mut queues, mut fronts) = ([leaves, Vec::new()], [0, 0]);

        let mut run = Run::default();
        for number in 1.. {
            let Some(Reverse((heavier, _, id, [left, right]))) = merges.pop() else {
                break;
            };
            [left, right]
                .iter()
                .for_each(|child| is_waiting[child.index()] = false);
            let lightest = queues.iter().zip(&mut fronts).filter_map(|(queue, front)| {
                *front += queue[*front..]
                    .iter()
                    .take_while(|(_, id)| !is_waiting[id.index()])
                    .count();
                queue.get(*front).copied()
            });
            let pair = || format!("{} with {}", self.name(left), self.name(right));
            match lightest.min() {
                Some((other, waiting)) if other < heavier => {
                    return Err(format!(
                        "you joined {} while {} was waiting",
                        pair(),
                        self.name(waiting)
                    ))
                }
                Some((other, waiting)) if other == heavier => run.ties.add(|| {
                    format!(
                        "Merge {number} joins {}, and lets {} wait.",
                        pair(),
                        self.name(waiting)
                    )
                }),
                _ if weight(left) == weight(right) => run.ties.add(|| {
                    format!(
                        "Merge {number} puts {} left of {}.",
                        self.name(left),
                        self.name(right)
                    )
                }),
                _ => {}
            }
            if weight(left) != weight(right)
                && (weight(left) < weight(right)) != (zero == Zero::Lighter)
            {
                let side = if zero == Zero::Lighter {
                    "heavier"
                } else {
                    "lighter"
                };
                run.turned.add(|| {
                    format!(
                        "Merge {number} puts the {side} {} on the left (0), and {} on the right.",
                        self.name(left),
                        self.name(right)
                    )
                });
            }
            is_waiting[id.index()] = true;
            queues[1].push((weight(id), id));
            merges.extend(
                self.nodes[id.index()]
                    .parent
                    .and_then(|parent| ready(parent, &is_waiting)),
            );
        }
        Ok(run)
    }
}
