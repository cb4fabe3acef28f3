//! What a solver must change to go from one system to the next.

use rayon::prelude::*;

use super::System;
use crate::Positions;
use crate::engine::graph::{Csr, Link, Renumbering};
use crate::engine::support::GRAIN;

pub(crate) struct Patch {
    pub renumbering: Renumbering,
    /// The edges that the solver has.
    pub before: Csr,
    /// By their later numbers: the nodes that are new or have other links or another particle, and the
    /// other nodes that have other weights.
    pub changed: Vec<usize>,
    pub reweighted: Vec<usize>,
    /// Where the new nodes start.
    pub starts: Positions,
}

impl Patch {
    /// Compares the two, so whatever follows from an edit or a filter is found without a rule of its own.
    pub fn between(
        before: System<'_>,
        after: System<'_>,
        renumbering: Renumbering,
        starts: Positions,
    ) -> Self {
        let are_weighted = before.csr.is_weighted() || after.csr.is_weighted();
        let compare = |old: usize| {
            let new = renumbering.of(old)?;
            let was = &before.csr.links[before.csr.entries(old)];
            let is = &after.csr.links[after.csr.entries(new)];
            let is_same = |(was, &is): (&Link, &Link)| was.renumbered(&renumbering) == Some(is);
            let has_links = was.len() == is.len() && was.iter().zip(is).all(is_same);
            let has_changed = !has_links || before.nodes[old] != after.nodes[new];
            let mut weights = before.csr.row(old).zip(after.csr.row(new));
            (has_changed || are_weighted && weights.any(|(was, is)| was.1 != is.1))
                .then_some((new, has_changed))
        };
        let nodes = (0..renumbering.before).into_par_iter().with_min_len(GRAIN);
        let differing: Vec<_> = nodes.filter_map(compare).collect();
        let those = |wanted| differing.iter().filter(move |own| own.1 == wanted).map(|own| own.0);
        Self {
            changed: those(true).chain(renumbering.kept()..renumbering.after).collect(),
            reweighted: those(false).collect(),
            before: before.csr.clone(),
            renumbering,
            starts,
        }
    }

    /// What it does to a drawing.
    pub fn carrier(&self) -> impl Fn(&Positions) -> Positions + Send + Sync + use<> {
        let (renumbering, starts) = (self.renumbering.clone(), self.starts.clone());
        move |before| {
            let width = before.dimensions();
            let mut coordinates = renumbering.carry(before.as_slice(), width, 0.0);
            coordinates[renumbering.kept() * width..].copy_from_slice(starts.as_slice());
            Positions::trusted(width, coordinates)
        }
    }

    /// Each new node, with where it starts.
    pub fn arrivals(&self) -> impl Iterator<Item = (usize, &[f32])> {
        (self.renumbering.kept()..).zip(&self.starts)
    }
}
