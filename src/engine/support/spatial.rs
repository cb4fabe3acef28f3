//! A tree of boxes over the nodes' discs, for finding what is near a point or a line.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::positions::distance;
use crate::Positions;

const LEAF: usize = 8;

/// Interleaves the bits of a cell's coordinates, which gives its place along the Morton curve.
pub(crate) fn morton_code(x: u32, y: u32) -> u64 {
    let masks = [
        (16, 0x0000_ffff_0000_ffff),
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    let spread = |bits: u32| {
        masks.into_iter().fold(u64::from(bits), |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(x) << 1 | spread(y)
}

/// Box `i` has the children `2i + 1` and `2i + 2`, which take half of its nodes each.
pub(crate) struct SpatialIndex<'a> {
    positions: &'a Positions,
    nodes: Vec<u32>,
    /// For each box, its lowest and highest coordinate on each axis.
    boxes: Vec<[f32; 2]>,
}

impl<'a> SpatialIndex<'a> {
    pub fn new(positions: &'a Positions, radius_of: &impl Fn(usize) -> f32) -> Self {
        let count = 2 * positions.len().div_ceil(LEAF).next_power_of_two();
        let boxes = vec![[f32::MAX, f32::MIN]; count * positions.dimensions()];
        let mut index = Self { positions, nodes: (0..positions.len() as u32).collect(), boxes };
        index.split(0, 0..positions.len(), radius_of);
        index
    }

    fn split(&mut self, at: usize, run: Range<usize>, radius_of: &impl Fn(usize) -> f32) {
        let (positions, dimensions) = (self.positions, self.positions.dimensions());
        let bounds = &mut self.boxes[at * dimensions..][..dimensions];
        for &node in &self.nodes[run.clone()] {
            let radius = radius_of(node as usize);
            for ([low, high], x) in bounds.iter_mut().zip(&positions[node as usize]) {
                (*low, *high) = (low.min(x - radius), high.max(x + radius));
            }
        }
        let Some((left, right)) = halves(&run) else { return };
        let side = |axis: usize| bounds[axis][1] - bounds[axis][0];
        let axis = (0..dimensions).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
        self.nodes[run].select_nth_unstable_by(left.len(), |&a, &b| {
            positions[a as usize][axis].total_cmp(&positions[b as usize][axis])
        });
        self.split(2 * at + 1, left, radius_of);
        self.split(2 * at + 2, right, radius_of);
    }

    fn bounds(&self, at: usize) -> &[[f32; 2]] {
        &self.boxes[at * self.positions.dimensions()..][..self.positions.dimensions()]
    }

    /// Visits the nodes of every leaf whose box, like all those round it, `may_hold` something.
    pub fn search(&self, may_hold: impl Fn(&[[f32; 2]]) -> bool, mut visit: impl FnMut(usize)) {
        let mut pending = vec![(0, 0..self.nodes.len())];
        while let Some((at, run)) = pending.pop() {
            match halves(&run) {
                _ if !may_hold(self.bounds(at)) => {}
                Some((left, right)) => pending.extend([(2 * at + 1, left), (2 * at + 2, right)]),
                None => self.nodes[run].iter().for_each(|&node| visit(node as usize)),
            }
        }
    }

    /// The `count` other nodes that are nearest to a node, in no order.
    pub fn nearest(&self, node: usize, count: usize) -> impl Iterator<Item = usize> {
        let point = &self.positions[node];
        // The bits of numbers that are not negative sort as the numbers do.
        let mut best: BinaryHeap<(u64, u32)> = BinaryHeap::new();
        let mut pending = vec![(0.0, 0, 0..self.nodes.len())];
        while let Some((gap, at, run)) = pending.pop() {
            if best.len() == count && best.peek().is_none_or(|worst| f64::from_bits(worst.0) <= gap)
            {
                continue;
            }
            if let Some((left, right)) = halves(&run) {
                let mut children = [(2 * at + 1, left), (2 * at + 2, right)]
                    .map(|(at, run)| (distance_to_box(point, self.bounds(at)), at, run));
                children.sort_by(|a, b| b.0.total_cmp(&a.0));
                pending.extend(children);
                continue;
            }
            for &other in self.nodes[run].iter().filter(|&&other| other as usize != node) {
                best.push((distance(point, &self.positions[other as usize]).to_bits(), other));
                if best.len() > count {
                    best.pop();
                }
            }
        }
        best.into_iter().map(|(_, node)| node as usize)
    }
}

fn halves(run: &Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
    let middle = run.start + run.len() / 2;
    (run.len() > LEAF).then_some((run.start..middle, middle..run.end))
}

pub(crate) fn distance_to_box(point: &[f32], bounds: &[[f32; 2]]) -> f64 {
    let gap = |(x, [low, high]): (&f32, &[f32; 2])| f64::from((low - x).max(x - high).max(0.0));
    point.iter().zip(bounds).map(gap).map(|gap| gap * gap).sum::<f64>().sqrt()
}
