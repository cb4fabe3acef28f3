//! The regions of a graph at each level that its links support, and how firm they are.

mod chance;
mod division;
mod firmness;
mod revision;
mod stored;

use rayon::prelude::*;

use self::chance::Verdict;
use self::division::{BARELY_JOINED, Division, LEAST_PART, SUPPORTED};
use self::firmness::Borders;
pub(crate) use self::firmness::FIRM;
pub(crate) use self::stored::StoredTier;
use crate::engine::support::{GRAIN, OnProgress, square};
use crate::engine::{Belonging, Csr, Partition, leiden, top_level};
use crate::{Communities, Graph, Leiden, Model, Result};

/// A community of fewer nodes has no districts.
const LEAST_DIVIDED: u32 = 200;
/// A change to less than this share of the nodes makes no new level, and needs no new division.
const NOTABLE: f64 = 0.1;
/// Fewer linked communities than this form no continents.
const LEAST_JOINED: usize = 12;
/// Those with less than this share of the nodes do not count towards that.
const SPECK: f64 = 1e-4;

/// The regions of one level, numbered by falling size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tier {
    pub regions: Partition,
    /// From 0 to 1.
    pub firmness: Vec<f32>,
    pub typical: Vec<Vec<u32>>,
}

impl Tier {
    fn new(csr: &Csr, regions: Partition, firmness_at: impl Fn(usize) -> f64) -> Self {
        // Regions of one size go by their first nodes, so a stored map ranks them alike.
        let regions = Partition::of_labels(regions.of_nodes, regions.count).by_falling_size();
        let typical = Belonging::new(csr, &regions).typical_members();
        Self::with_typical(regions, typical, firmness_at)
    }

    /// `firmness_at` gives that of a node's region.
    fn with_typical(
        regions: Partition,
        typical: Vec<Vec<u32>>,
        firmness_at: impl Fn(usize) -> f64,
    ) -> Self {
        let firmness = typical.iter().map(|members| rounded(firmness_at(members[0] as usize)));
        Self { regions, firmness: firmness.collect(), typical }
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
    pub is_chance: bool,
}

impl Survey {
    /// Finds the regions, by the weights as the model reads them.
    pub fn new(
        graph: &Graph,
        model: &Model,
        settings: &Leiden,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        settings.check()?;
        let csr = &model.weigh(&graph.csr);
        let hierarchy = leiden::hierarchy(csr, settings, on_progress)?;
        let division = {
            let communities = top_level(&hierarchy, csr.node_count());
            Division::new(csr, &communities, hierarchy.first(), settings.seed, on_progress)?
        };
        Self::complete(
            (graph, model, csr),
            hierarchy,
            division,
            BARELY_JOINED,
            settings,
            on_progress,
        )
    }

    /// As [`new`](Self::new), keeping the nodes' `earlier` communities where the links allow.
    pub fn revised(
        graph: &Graph,
        model: &Model,
        earlier: &[Option<u32>],
        settings: &Leiden,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        settings.check()?;
        let csr = &model.weigh(&graph.csr);
        let mut numbers = Vec::from_iter(earlier.iter().flatten());
        numbers.sort_unstable();
        numbers.dedup();
        let rank =
            |number: &Option<u32>| Some(numbers.binary_search(&number.as_ref()?).ok()? as u32);
        let ranks = Vec::from_iter(earlier.iter().map(rank));
        let communities = revision::revise(csr, &ranks, settings, on_progress)?;
        let communities =
            Partition::of_labels(communities.of_nodes, csr.node_count()).by_falling_size();
        let division = Division::new(csr, &communities, None, settings.seed, on_progress)?;
        let hierarchy = stacked(&division, [division.holders.clone()]);
        // A community that the earlier map kept whole is split only if that is plainly better.
        Self::complete((graph, model, csr), hierarchy, division, 0.0, settings, on_progress)
    }

    /// Splits the communities that are joined for no more than `slack`, and finds the other levels.
    fn complete(
        (graph, model, csr): (&Graph, &Model, &Csr),
        mut hierarchy: Vec<Partition>,
        mut division: Division,
        slack: f64,
        settings: &Leiden,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        let nodes = graph.node_count();
        let mut communities = top_level(&hierarchy, nodes);
        let is_split = division.barely_joined(csr, &communities, settings.resolution, slack);
        if is_split.contains(&true) {
            let is_notable = is_notable(&communities, &is_split);
            let divided = stacked(&division, [division.regrouped(&is_split)]);
            let is_changed = |node: usize| is_split[communities.of_nodes[node] as usize];
            hierarchy = leiden::spliced(&hierarchy, &divided, nodes, is_changed);
            communities = top_level(&hierarchy, nodes);
            division = match is_notable {
                true => {
                    Division::new(csr, &communities, hierarchy.first(), settings.seed, on_progress)?
                }
                false => division.among(&communities),
            };
        }
        let borders = Borders::new(csr, &communities);
        let verdict = Verdict::on_found(csr, &communities, &borders, settings, on_progress)?;
        let (districts, levels) = find_districts(csr, &communities, &verdict, &division).unzip();
        let hierarchy = levels.unwrap_or(hierarchy);
        drop(division);
        let mut found = Communities::new(csr, hierarchy, settings.resolution);
        if graph.csr.weights.is_some() && !model.inverts_weights() {
            found.modularity =
                Belonging::new(&graph.csr, &communities).modularity(settings.resolution);
        }
        let continents = match verdict.is_chance {
            true => None,
            false => {
                find_continents(csr, &communities, &borders.between, settings.seed, on_progress)?
            }
        };
        Ok(Self { continents, districts, ..Self::of(found, &verdict) })
    }

    /// Takes the user's own groups as the communities, and finds their districts. Groups that a search
    /// once found have its stricter yardstick.
    pub fn of_groups(
        graph: &Graph,
        model: &Model,
        groups: Partition,
        were_found: bool,
        seed: u64,
        on_progress: OnProgress<'_>,
    ) -> Result<Self> {
        let csr = &model.weigh(&graph.csr);
        let groups = groups.by_falling_size();
        let search = Leiden { seed, ..Leiden::default() };
        let verdict = match were_found {
            true => {
                Verdict::on_found(csr, &groups, &Borders::new(csr, &groups), &search, on_progress)?
            }
            false => Verdict::on_given(csr, &groups),
        };
        let division = Division::new(csr, &groups, None, seed, on_progress)?;
        let (districts, hierarchy) = find_districts(csr, &groups, &verdict, &division).unzip();
        let hierarchy = hierarchy.unwrap_or_else(|| stacked(&division, [division.holders.clone()]));
        Ok(Self { districts, ..Self::of(Communities::new(csr, hierarchy, 1.0), &verdict) })
    }

    fn of(found: Communities, verdict: &Verdict) -> Self {
        let firmness_at = |node: usize| verdict.of_regions[found.membership()[node] as usize];
        let communities =
            Tier::with_typical(found.partition.clone(), found.typical.clone(), firmness_at);
        let (firmness, is_chance) = (rounded(verdict.overall), verdict.is_chance);
        Self { found, continents: None, communities, districts: None, firmness, is_chance }
    }
}

fn is_notable(groups: &Partition, are_chosen: &[bool]) -> bool {
    let chosen = groups.of_nodes.iter().filter(|&&group| are_chosen[group as usize]).count();
    chosen > 0 && chosen as f64 >= NOTABLE * groups.of_nodes.len() as f64
}

/// The division's hierarchy with more levels on top, apart from any that joins nothing.
fn stacked<const N: usize>(division: &Division, above: [Partition; N]) -> Vec<Partition> {
    let mut levels = division.hierarchy.clone();
    for level in above {
        match levels.last_mut() {
            Some(last) if level.count == level.of_nodes.len() => *last = last.joined(&level),
            _ => levels.push(level),
        }
    }
    levels
}

/// The districts, and a hierarchy that has them. A community that does not divide is one district.
fn find_districts(
    csr: &Csr,
    communities: &Partition,
    verdict: &Verdict,
    division: &Division,
) -> Option<(Tier, Vec<Partition>)> {
    let sizes = communities.sizes().into_iter().zip(&division.is_supported);
    let is_divided: Vec<_> =
        sizes.map(|(size, &is_supported)| is_supported && size >= LEAST_DIVIDED).collect();
    if verdict.is_chance || !is_notable(communities, &is_divided) {
        return None;
    }
    let of_parts = division.regrouped(&is_divided);
    let districts = division.parts.joined(&of_parts);
    let hierarchy = stacked(division, [of_parts, districts.within(communities)]);
    let firmness_at = |node: usize| match communities.of_nodes[node] as usize {
        own if is_divided[own] => division.firmness[division.parts.of_nodes[node] as usize],
        own => verdict.of_regions[own],
    };
    Some((Tier::new(csr, districts, firmness_at), hierarchy))
}

/// The communities of the graph between the communities, if they are firm.
fn find_continents(
    csr: &Csr,
    communities: &Partition,
    between: &Csr,
    seed: u64,
    on_progress: OnProgress<'_>,
) -> Result<Option<Tier>> {
    let sizes = communities.sizes().into_iter().map(f64::from).enumerate();
    let least = LEAST_PART.max(SPECK * csr.node_count() as f64);
    let linked = sizes.filter(|&(one, size)| size >= least && between.degree(one) > 0);
    if linked.count() < LEAST_JOINED {
        return Ok(None);
    }
    let levels = leiden::hierarchy(between, &Leiden { resolution: 1.0, seed }, on_progress)?;
    let joined = top_level(&levels, communities.count);
    // A heavy link between two communities is many edges, so only those are a matter of luck.
    let outward_squares = (0..csr.node_count()).into_par_iter().with_min_len(GRAIN).map(|node| {
        let own = communities.of_nodes[node];
        let outward = csr.ties(node).filter(|tie| communities.of_nodes[tie.0] != own);
        outward.map(|(_, weight)| square(weight)).sum()
    });
    let scatters = joined
        .sums(communities.sums(outward_squares.collect::<Vec<f64>>()).into_iter().map(f64::sqrt));
    let borders = Borders::new(between, &joined);
    let firmness = borders.firmness_of_found(&scatters);
    let is_divided = borders.cuts.iter().any(|&cut| cut > 0.0);
    Ok((is_divided && borders.mean(&firmness) >= SUPPORTED).then(|| {
        let continents = communities.joined(&joined);
        Tier::new(csr, continents.clone(), |node| firmness[continents.of_nodes[node] as usize])
    }))
}
