//! The upward and downward passes of the multipole method, with the traversal and the series that
//! [`Tuning`] chooses for the law and the dimension.

use std::any::Any;

use fearless_simd::Level;

use super::dual_traversal::DualTraversal;
use super::lanes::{Block, dispatch};
use super::laws::Kernel;
use super::leaf_traversal::LeafTraversal;
use super::multipole::{ComplexSeries, Multipole};
use super::near::Field;
use super::quadrupole::{Quadrupole, TaylorSeries};
use super::steep_series::SteepSeries;
use super::tree::Tree;
use super::tuning::{Method, Tuning};
use crate::engine::model::Rules;
use crate::engine::support::padded;

/// The tree, its summaries, and the field that they give.
#[derive(Default)]
pub struct Repeller<const D: usize> {
    pub tree: Tree<D>,
    pub field: Field<D>,
    /// For each eight bodies in the tree's order, their field without that of their neighbours.
    /// Empty while no far field is kept.
    pub kept: Vec<Block<D>>,
    multipoles: Vec<Multipole>,
    quadrupoles: Vec<Quadrupole<D>>,
}

impl<const D: usize> Repeller<D> {
    pub fn new(slots: usize) -> Self {
        Self { field: Field::new(slots), ..Self::default() }
    }

    /// The series in the plane exist only for `D` = 2, which generic code cannot say otherwise.
    fn as_plane(&mut self) -> Option<&mut Repeller<2>> {
        (self as &mut dyn Any).downcast_mut()
    }

    /// Summarizes the tree's cells, and returns the centre of mass.
    pub fn summarize(&mut self, level: Level, rules: &Rules, sizes: &[f32]) -> [f32; D] {
        let Tuning { method, opening, .. } = Tuning::new(D, rules);
        let criterion = opening.criterion(rules);
        if let (Method::Complex, Some(plane)) = (method, self.as_plane()) {
            let of_leaf =
                |bodies: &_| dispatch!(level, simd => Multipole::of(simd, bodies, criterion));
            let merge = |a: &_, b: &_| Multipole::merge(a, b, criterion);
            plane.tree.summarize(&mut plane.multipoles, &of_leaf, &merge);
            return padded(&plane.multipoles[0].shape.centre);
        }
        let of_leaf = |bodies: &_| {
            let mut whole = dispatch!(level, simd => Quadrupole::of(simd, bodies, criterion));
            if rules.prevents_overlap() {
                whole.add_sizes(bodies, sizes);
            }
            whole
        };
        let merge = |a: &_, b: &_| Quadrupole::merge(a, b, criterion);
        self.tree.summarize(&mut self.quadrupoles, &of_leaf, &merge);
        self.quadrupoles[0].shape.centre
    }

    /// Fills the field, and returns the number of interactions.
    pub fn repel(&mut self, level: Level, rules: &Rules, sizes: &[f32]) -> u64 {
        let Tuning { method, leaf, opening } = Tuning::new(D, rules);
        let kernel = Kernel::of(rules);
        let ratio = opening.criterion(rules).ratio;
        match (method, self.as_plane()) {
            (Method::Complex, Some(Repeller { tree, field, multipoles: sources, .. })) => {
                DualTraversal { level, tree, series: ComplexSeries, sources, ratio, kernel, field }
                    .repel()
            }
            (Method::Steep, Some(Repeller { tree, field, quadrupoles: sources, .. })) => {
                DualTraversal { level, tree, series: SteepSeries, sources, ratio, kernel, field }
                    .repel()
            }
            // The constant keeps the series from being compiled for other dimensions.
            (Method::Taylor, _) if const { D <= 3 } => {
                let Self { tree, field, quadrupoles: sources, .. } = self;
                let series = TaylorSeries(kernel);
                DualTraversal { level, tree, series, sources, ratio, kernel, field }.repel()
            }
            _ => {
                let Self { tree, field, quadrupoles, .. } = self;
                LeafTraversal { level, tree, quadrupoles, ratio, leaf, kernel, sizes, field }
                    .repel()
            }
        }
    }
}
