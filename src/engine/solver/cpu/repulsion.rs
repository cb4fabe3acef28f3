//! The upward and downward passes of the multipole method, with the traversal and the series that
//! [`Tuning`] chooses for the law and the dimension.

use std::any::Any;

use fearless_simd::Level;
use rayon::prelude::*;

use super::dual_traversal::DualTraversal;
use super::kept_field::{Exchange, KeptField, Neighborhood};
use super::laws::Kernel;
use super::leaf_traversal::LeafTraversal;
use super::multipole::{ComplexSeries, Multipole};
use super::near::Field;
use super::quadrupole::{Quadrupole, TaylorSeries};
use super::steep_series::SteepSeries;
use super::tree::Tree;
use super::tuning::{Method, Tuning};
use crate::engine::model::Rules;
use crate::engine::support::{GRAIN, padded};

/// The tree, its summaries, and the field that they give.
#[derive(Default)]
pub struct Repeller<const D: usize> {
    pub tree: Tree<D>,
    pub field: Field<D>,
    kept: KeptField<D>,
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

    pub fn build_tree(&mut self, rules: &Rules, positions: &[[f32; D]], masses: &[f32]) {
        self.forget_far_field();
        self.tree.build(positions, masses, Tuning::new(D, rules).leaf);
    }

    /// Summarizes the tree's cells, and returns the centre of mass.
    pub fn summarize(&mut self, level: Level, rules: &Rules, sizes: &[f32]) -> [f32; D] {
        let Tuning { method, opening, .. } = Tuning::new(D, rules);
        let criterion = opening.criterion(rules);
        if let (Method::Complex, Some(plane)) = (method, self.as_plane()) {
            Multipole::summarize(level, &plane.tree, criterion, &mut plane.multipoles);
            return padded(&plane.multipoles[0].shape.centre);
        }
        let sizes = rules.prevents_overlap().then_some(sizes);
        Quadrupole::summarize(level, &self.tree, sizes, criterion, &mut self.quadrupoles);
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

    pub fn has_far_field(&self) -> bool {
        !self.kept.is_empty()
    }

    pub fn forget_far_field(&mut self) {
        self.kept.clear();
    }

    /// Keeps the far part of the field that was just filled.
    pub fn keep_far_field(&mut self, level: Level, rules: &Rules) {
        self.exchange(Exchange::Keep, level, rules);
    }

    /// Fills the field from the part that was kept, and the near field at these positions.
    pub fn recall_far_field(&mut self, level: Level, rules: &Rules, positions: &[[f32; D]]) {
        let bodies = self.tree.bodies.par_iter_mut().with_min_len(GRAIN);
        bodies.for_each(|body| body.position = positions[body.slot as usize]);
        self.exchange(Exchange::Recall, level, rules);
    }

    fn exchange(&mut self, way: Exchange, level: Level, rules: &Rules) {
        let Self { tree, field, kept, .. } = self;
        kept.exchange(
            way,
            &Neighborhood { level, kernel: Kernel::of(rules), bodies: &tree.bodies, field },
        );
    }
}
