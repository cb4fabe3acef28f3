//! Whether a graph's communities are any firmer than those of the same graph with its edges shuffled.

use glam::DVec3;

use super::firmness::{Borders, MOST_SCATTER, scatters};
use crate::engine::support::{OnProgress, Random, square};
use crate::engine::{Csr, Partition, leiden, top_level};
use crate::{Leiden, Result};

/// No noise is as firm as this, so it needs no shuffle.
const BEYOND_DOUBT: f64 = 0.35;
/// A graph of fewer linked nodes than the first is too small to judge. From there to the second,
/// the benefit of the doubt passes from its communities to chance.
const JUDGED: [f64; 2] = [30.0, 300.0];
/// With fewer edges for each node, a graph is nearly a tree. Its shuffles divide as cleanly as it
/// does, and yet its branches are real. These are for the two sizes above.
const TREELIKE: [f64; 2] = [1.5, 1.2];
/// A mesh is flatter than its shuffles by this share. Its places are real, however weak its borders.
const FLATTER: f64 = 1.0;
/// The shuffles have about this many edges in all.
const SHUFFLED_EDGES: usize = 60_000;
const MOST_SHUFFLES: usize = 16;
/// Communities must be firmer than those of the shuffles by this, and by this many of their
/// standard deviations.
const MARGIN: f64 = 0.03;
const DEVIATIONS: f64 = 2.5;
/// Where the regions as a whole are chance, one must stand out by this many standard errors.
const ERRORS: f64 = 4.0;
/// Edges trade ends among at least this many of like weight, which keeps each node's volume.
const LIKE_WEIGHTS: usize = 32;

/// The firmness of a graph's regions.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Verdict {
    pub of_regions: Vec<f64>,
    pub overall: f64,
    pub is_chance: bool,
}

impl Verdict {
    /// On communities that `settings` found.
    pub fn on_found(
        csr: &Csr,
        regions: &Partition,
        borders: &Borders,
        settings: &Leiden,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        let Estimate { firmness, scatter } = Estimate::new(csr, regions, borders);
        let estimated = borders.mean(&firmness);
        let linked = (0..csr.node_count()).filter(|&node| csr.degree(node) > 0).count() as f64;
        let pairs = csr.pairs().take(2 * linked as usize).count() as f64;
        let doubt = (libm::log(linked / JUDGED[0]) / libm::log(JUDGED[1] / JUDGED[0])).min(1.0);
        let treelike = TREELIKE[0] + doubt * (TREELIKE[1] - TREELIKE[0]);
        if linked < JUDGED[0] || pairs < treelike * linked {
            return Ok(Self::new(borders, borders.firmness_of_given(), false));
        } else if estimated >= BEYOND_DOUBT && scatter <= MOST_SCATTER {
            return Ok(Self::new(borders, firmness, false));
        }
        let Shuffles { firmness: usual, deviation, flatness } =
            Shuffles::of(csr, settings, on_progress)?;
        let is_mesh = f64::from(csr.flatness()) > (1.0 + doubt * FLATTER) * flatness;
        let is_chance = !is_mesh && estimated - usual < doubt * (MARGIN + DEVIATIONS * deviation);
        let beyond_usual = |firmness: f64| 1.0 - (1.0 - firmness) / (1.0 - usual).max(1e-9);
        let firmness = firmness.into_iter().map(beyond_usual).collect();
        Ok(Self::new(borders, firmness, is_chance).discounted(csr, regions))
    }

    /// On groups that were chosen without a look at the edges.
    pub fn on_given(csr: &Csr, regions: &Partition) -> Self {
        let borders = Borders::new(csr, regions);
        let firmness = borders.firmness_of_given();
        let error =
            (csr.edge_count() as f64 * regions.count.saturating_sub(1) as f64).sqrt().recip();
        let is_chance = borders.mean(&firmness) < (MARGIN + DEVIATIONS * error).min(BEYOND_DOUBT);
        Self::new(&borders, firmness, is_chance).discounted(csr, regions)
    }

    pub fn new(borders: &Borders, of_regions: Vec<f64>, is_chance: bool) -> Self {
        Self { overall: borders.mean(&of_regions).max(0.0), of_regions, is_chance }
    }

    /// Among many regions of noise, some look firm by luck.
    fn discounted(mut self, csr: &Csr, regions: &Partition) -> Self {
        if self.is_chance {
            let ends =
                regions.sums((0..csr.node_count()).map(|node| csr.neighbors(node).count() as f64));
            for (firmness, ends) in self.of_regions.iter_mut().zip(ends) {
                *firmness -= MARGIN + ERRORS / (ends / 2.0).sqrt();
            }
        }
        self
    }
}

/// The firmness of regions by the formula alone.
struct Estimate {
    firmness: Vec<f64>,
    /// As a share of the whole volume.
    scatter: f64,
}

impl Estimate {
    fn new(csr: &Csr, regions: &Partition, borders: &Borders) -> Self {
        let scatters = regions.sums(scatters(csr, &Partition::whole(csr.node_count())));
        let scatter = scatters.iter().sum::<f64>() / borders.volumes.iter().sum::<f64>();
        Self { firmness: borders.firmness_of_found(&scatters), scatter }
    }
}

/// The means over some shuffles of a graph.
struct Shuffles {
    /// The estimated one, which is the formula's error on graphs like this one.
    firmness: f64,
    /// The standard deviation of that.
    deviation: f64,
    flatness: f64,
}

impl Shuffles {
    fn of(csr: &Csr, settings: &Leiden, on_progress: OnProgress<'_>) -> Result<Self> {
        let count = (SHUFFLED_EDGES / csr.edge_count().max(1)).clamp(1, MOST_SHUFFLES);
        let mut random = Random::new(settings.seed);
        let mut sums = DVec3::ZERO;
        for _ in 0..count {
            let noise = shuffled(csr, &mut random);
            let regions =
                top_level(&leiden::hierarchy(&noise, settings, on_progress)?, csr.node_count());
            let borders = Borders::new(&noise, &regions);
            let firmness = borders.mean(&Estimate::new(&noise, &regions, &borders).firmness);
            sums += DVec3::new(firmness, square(firmness), noise.flatness().into());
        }
        let [firmness, squares, flatness] = (sums / count as f64).to_array();
        Ok(Self { firmness, deviation: (squares - square(firmness)).max(0.0).sqrt(), flatness })
    }
}

/// The configuration model: every edge is cut in two, and the halves are joined at random.
fn shuffled(csr: &Csr, random: &mut Random) -> Csr {
    let upward = |node: usize| {
        let ties = csr.ties(node).filter(move |tie| tie.0 > node);
        ties.map(move |(other, weight)| {
            ([node as u32, other as u32], (weight as f32).min(f32::MAX))
        })
    };
    let mut edges: Vec<_> = (0..csr.node_count()).flat_map(upward).collect();
    edges.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut pairs = Vec::with_capacity(edges.len());
    let mut rest = &edges[..];
    while !rest.is_empty() {
        let heaviest = rest[LIKE_WEIGHTS.min(rest.len()) - 1].1;
        let (alike, heavier) = rest.split_at(rest.partition_point(|edge| edge.1 <= heaviest));
        let end = |half: u32| alike[half as usize / 2].0[half as usize % 2];
        let halves = random.permutation(2 * alike.len());
        pairs.extend(halves.chunks(2).map(|two| (end(two[0]), end(two[1]))));
        rest = heavier;
    }
    Csr::new(csr.node_count(), pairs, &Vec::from_iter(edges.iter().map(|edge| edge.1)), true)
}
