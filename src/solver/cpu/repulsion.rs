//! Chooses the walk and the series that suit the law and the dimension.

use std::any::Any;

use fearless_simd::Level;

use super::dual_walk::DualWalk;
use super::leaf_walk::LeafWalk;
use super::multipole::{ComplexSeries, Multipole};
use super::near::{Field, Pairs};
use super::quadrupole::{Quadrupole, TaylorSeries};
use super::tree::Tree;
use crate::model::{Repulsion, Rules};
use crate::solver::Leeway;

/// Beyond this the series would diverge, so very large thetas all act alike.
const MAX_DUAL_RATIO: f32 = 1.4;
/// From this theta on, the error of a quick reciprocal is lost in that of the series.
const ROUGH_FROM_THETA: f32 = 1.0;

/// The tree, its summaries, and the field that they give.
pub struct Repeller<const D: usize> {
    pub tree: Tree<D>,
    pub field: Field<D>,
    multipoles: Vec<Multipole>,
    quadrupoles: Vec<Quadrupole<D>>,
}

impl<const D: usize> Repeller<D> {
    pub fn new(slots: usize) -> Self {
        Self {
            tree: Tree::default(),
            field: Field::new(slots),
            multipoles: Vec::new(),
            quadrupoles: Vec::new(),
        }
    }

    /// This as the one case that complex series serve, if it is that.
    fn as_complex(&mut self, rules: &Rules) -> Option<&mut Repeller<2>> {
        (self as &mut dyn Any).downcast_mut().filter(|_| rules.repulsion == Repulsion::Inverse)
    }

    /// Summarizes the tree's regions, and returns the centre of mass.
    pub fn summarize(&mut self, rules: &Rules, sizes: &[f32]) -> [f32; D] {
        let complex = Leeway::new(rules, 48.0, 0.5);
        // The Taylor series are of lower order, and the walk by leaves keeps a wider berth.
        let others = match has_local_series::<D>(rules) {
            true => Leeway::new(rules, 14.0 * Leeway::size_of(rules), 0.25),
            false => Leeway::new(rules, 32.0, 0.5),
        };
        if let Some(plane) = self.as_complex(rules) {
            Multipole::summarize(&plane.tree, complex, &mut plane.multipoles);
            return crate::positions::padded(&plane.multipoles[0].shape.centre);
        }
        Quadrupole::summarize(
            &self.tree,
            rules.prevents_overlap().then_some(sizes),
            others,
            &mut self.quadrupoles,
        );
        self.quadrupoles[0].shape.centre
    }

    /// Fills the field.
    pub fn repel(&mut self, level: Level, rules: &Rules, sizes: &[f32]) {
        // Two radii sum to theta times the distance when each diameter is theta times it.
        // Under the steeper law most of the force comes from near by, where the series are worst.
        let reach = if rules.repulsion == Repulsion::InverseSquare { 0.6 } else { 1.0 };
        let ratio = (reach * rules.theta).min(MAX_DUAL_RATIO);
        let is_rough = cfg!(target_arch = "x86_64")
            && rules.theta >= ROUGH_FROM_THETA
            && self.tree.regions.len() > 3;
        let pairs = Pairs { law: rules.repulsion, is_rough };
        if let Some(Repeller { tree, field, multipoles, .. }) = self.as_complex(rules) {
            return DualWalk {
                level,
                tree,
                series: ComplexSeries,
                sources: multipoles,
                ratio,
                pairs,
                field,
            }
            .repel();
        }
        let Self { tree, field, quadrupoles, .. } = self;
        if const { D <= 3 } && has_local_series::<D>(rules) {
            DualWalk {
                level,
                tree,
                series: TaylorSeries(rules.repulsion),
                sources: quadrupoles,
                ratio,
                pairs,
                field,
            }
            .repel();
        } else {
            let ratio = rules.opening_ratio();
            LeafWalk { level, tree, quadrupoles, ratio, pairs, sizes, field }.repel();
        }
    }
}

fn has_local_series<const D: usize>(rules: &Rules) -> bool {
    D <= 3 && !rules.prevents_overlap()
}
