//! An answer's codes fix its tree. Replaying that tree's merges shows where it left Huffman's
//! algorithm, or which choices it made on the way.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use super::findings::Findings;
use crate::lab::tree::NodeId;
use crate::lab::tree::{Symbol, Weight};
use crate::tools::coding::checks::Fill;
use crate::tools::coding::code::Code;
use crate::tools::coding::convention::Zero;
use crate::tools::problem::Problem;
use crate::tools::spelling::tree_name;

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
                for child in [left, id] {
                    nodes[child.index()].parent = Some(NodeId(id.0 + 1));
                }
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

    fn weight(&self, id: NodeId) -> Weight {
        self.nodes[id.index()].weight
    }

    /// Makes the tree's merges, always the lightest that can be made. Gives the first that did
    /// not take the two lightest trees, or else the choices made; `zero` is the side asked for.
    pub fn replay(&self, zero: Zero) -> Result<Run, String> {
        let ids = || (0..self.nodes.len() as u32).map(NodeId);
        let leaves = ids().filter(|id| self.nodes[id.index()].children.is_none());
        let mut forest = Forest::new(leaves.map(|id| (self.weight(id), id)), self.nodes.len());
        let ready = |id: NodeId, forest: &Forest| {
            let children = self.nodes[id.index()].children?;
            let [left, right] = children.map(|child| self.weight(child));
            let merge = Reverse((left.max(right), left.min(right), id, children));
            children
                .iter()
                .all(|&child| forest.has(child))
                .then_some(merge)
        };
        let mut merges = BinaryHeap::from_iter(ids().filter_map(|id| ready(id, &forest)));
        let (mut run, mut number) = (Run::default(), 0);
        while let Some(Reverse((heavier, lighter, id, [left, right]))) = merges.pop() {
            number += 1;
            let (first, second) = (|| self.name(left), || self.name(right));
            let pair = || format!("{} with {}", first(), second());
            match forest.take([left, right]) {
                Some((weight, other)) if weight < heavier => {
                    let other = self.name(other);
                    return Err(format!(
                        "its tree pairs {}, though {other} is lighter than one of them",
                        pair()
                    ));
                }
                Some((weight, other)) if weight == heavier => run.ties.add(|| {
                    let other = self.name(other);
                    format!("Merge {number} joins {}, and lets {other} wait.", pair())
                }),
                _ if lighter == heavier => {
                    let choice =
                        || format!("Merge {number} puts {} left of {}.", first(), second());
                    run.ties.add(choice);
                }
                _ => {}
            }
            let side = match self.weight(left) == lighter {
                true => Zero::Lighter,
                false => Zero::Heavier,
            };
            if lighter < heavier && side != zero {
                run.turned.add(|| {
                    let turn = format!("Merge {number} puts the {} {}", side.name(), first());
                    format!("{turn} on the left (0), and {} on the right.", second())
                });
            }
            forest.add(self.weight(id), id);
            let parent = self.nodes[id.index()].parent;
            merges.extend(parent.and_then(|parent| ready(parent, &forest)));
        }
        Ok(run)
    }
}

/// The trees of a replay that have been made and not yet merged.
struct Forest {
    is_there: Vec<bool>,
    /// The leaves and the merged trees, lightest first. While all is well, merges come in order.
    queues: [VecDeque<(Weight, NodeId)>; 2],
}

impl Forest {
    fn new(leaves: impl Iterator<Item = (Weight, NodeId)>, node_count: usize) -> Self {
        let (mut leaves, mut is_there) = (Vec::from_iter(leaves), vec![false; node_count]);
        for (_, id) in &leaves {
            is_there[id.index()] = true;
        }
        leaves.sort_unstable();
        let queues = [leaves.into(), VecDeque::new()];
        Self { is_there, queues }
    }

    fn has(&self, id: NodeId) -> bool {
        self.is_there[id.index()]
    }

    fn add(&mut self, weight: Weight, id: NodeId) {
        self.is_there[id.index()] = true;
        self.queues[1].push_back((weight, id));
    }

    /// Removes the trees of `pair`, and gives the lightest of the others.
    fn take(&mut self, pair: [NodeId; 2]) -> Option<(Weight, NodeId)> {
        for id in pair {
            self.is_there[id.index()] = false;
        }
        for queue in &mut self.queues {
            while queue
                .front()
                .is_some_and(|(_, id)| !self.is_there[id.index()])
            {
                queue.pop_front();
            }
        }
        self.queues.iter().flat_map(VecDeque::front).min().copied()
    }
}
