//! The regions of a graph at each level that its links support, and how firm they are.

mod core;
mod division;
mod firmness;
mod merging;
mod revision;
mod search;
mod stored;

pub(crate) use self::firmness::FIRM;
pub(crate) use self::merging::Origin;
pub(crate) use self::search::{Found, Search};
pub(crate) use self::stored::StoredTier;
use crate::Communities;
use crate::engine::{Belonging, Csr, Partition};

/// A graph is a tree but for a few edges if it has up to the first share of cycles for each node. One
/// that hangs together may have the second, since noise that is as sparse falls apart.
const FEW_CYCLES: [f64; 2] = [0.01, 0.2];
const TOGETHER: f64 = 0.99;
/// A little under a square mesh's.
const MESH_FLATNESS: f32 = 0.35;

/// The regions of one level, numbered by falling size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tier {
    pub regions: Partition,
    /// From 0 to 1.
    pub firmness: Vec<f32>,
    pub typical: Vec<Vec<u32>>,
}

impl Tier {
    /// `firmness_at` gives that of a node's region.
    fn new(csr: &Csr, regions: Partition, firmness_at: impl Fn(usize) -> f64) -> Self {
        // Regions of one size go by their first nodes, so a stored map ranks them alike.
        let regions = Partition::of_labels(regions.of_nodes, regions.count).by_falling_size();
        Self::ranked(csr, regions, firmness_at)
    }

    fn ranked(csr: &Csr, regions: Partition, firmness_at: impl Fn(usize) -> f64) -> Self {
        let typical = Belonging::new(csr, &regions).typical_members();
        Self { regions, firmness: Vec::new(), typical }.with_firmness(firmness_at)
    }

    fn with_firmness(self, firmness_at: impl Fn(usize) -> f64) -> Self {
        let firmness = self.typical.iter().map(|members| rounded(firmness_at(members[0] as usize)));
        Self { firmness: firmness.collect(), ..self }
    }

    fn any_is_firm(&self) -> bool {
        self.firmness.iter().any(|&firmness| firmness >= FIRM)
    }

    /// By the regions' volumes.
    fn mean_firmness(&self, csr: &Csr) -> f32 {
        let values = Vec::from_iter(self.firmness.iter().map(|&firmness| f64::from(firmness)));
        rounded(firmness::mean(&values, &self.regions.sums(csr.volumes())))
    }
}

fn rounded(firmness: f64) -> f32 {
    ((1000.0 * firmness.clamp(0.0, 1.0)).round() / 1000.0) as f32
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Survey {
    pub found: Communities,
    pub continents: Option<Tier>,
    pub communities: Tier,
    pub districts: Option<Tier>,
    /// That of the communities as a whole.
    pub firmness: f32,
    /// Whether none stands out from noise.
    pub is_chance: bool,
    /// Whether they are the branches of a tree. Those are drawn, though no test could call them firm.
    pub are_branches: bool,
    /// Whether the hierarchy of the communities goes down to the nodes, as a stored map's does not.
    pub has_all_levels: bool,
}

impl Survey {
    pub fn nodes_in_firm_regions(&self) -> usize {
        let Tier { regions, firmness, .. } = &self.communities;
        regions.of_nodes.iter().filter(|&&region| firmness[region as usize] >= FIRM).count()
    }
}

/// A small mesh has weak borders, but its places are real. Noise with as many edges has far shorter paths.
fn is_mesh(csr: &Csr) -> bool {
    let linked = csr.linked_count();
    2 * csr.pairs().take(2 * linked).count() >= 3 * linked && csr.flatness() > MESH_FLATNESS
}

fn is_treelike(csr: &Csr) -> bool {
    let sizes = csr.components().sizes().into_iter().filter(|&size| size > 1).map(f64::from);
    let (linked, largest) = (sizes.clone().sum::<f64>(), sizes.clone().fold(0.0, f64::max));
    let cycles =
        csr.pairs().take(2 * linked as usize).count() as f64 - linked + sizes.count() as f64;
    cycles <= FEW_CYCLES[usize::from(largest >= TOGETHER * linked)] * linked
}
