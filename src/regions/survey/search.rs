//! Finds the regions of one part of a graph.

use super::division::{BARELY_JOINED, Division, LEAST_PART, SUPPORTED, outward_weights};
use super::firmness::{Borders, FIRM, mean};
use super::{Tier, revision};
use crate::engine::support::{OnProgress, square};
use crate::engine::{Csr, Partition, leiden, top_level};
use crate::{Leiden, Result};

/// A community of fewer nodes has no districts.
const LEAST_DIVIDED: u32 = 200;
/// A change to less than this share of the nodes makes no new level, and needs no new division.
const NOTABLE: f64 = 0.1;
/// Fewer linked communities than this form no continents.
const LEAST_JOINED: usize = 12;
/// Those with less than this share of the nodes do not count towards that.
const SPECK: f64 = 1e-4;

/// The regions of one part.
pub(crate) struct Found {
    pub(super) hierarchy: Vec<Partition>,
    pub(super) continents: Option<Tier>,
    pub(super) communities: Tier,
    pub(super) districts: Option<Tier>,
}

pub(crate) struct Search<'a> {
    /// With the weights as the model reads them.
    pub csr: &'a Csr,
    pub settings: Leiden,
    /// The nodes of lists that stand for cliques, though only some of their pairs are linked.
    pub cliques: Vec<Vec<u32>>,
}

impl Search<'_> {
    pub fn afresh(&self, on_progress: OnProgress<'_>) -> Result<Found> {
        let (csr, seed) = (self.csr, self.settings.seed);
        let mut hierarchy = leiden::hierarchy(csr, &self.settings, on_progress)?;
        let joined = self.by_cliques(&leiden::groups(&hierarchy, csr.node_count()));
        hierarchy.extend(Some(joined).filter(|level| level.count < level.of_nodes.len()));
        let communities = top_level(&hierarchy, csr.node_count());
        let division = Division::new(csr, &communities, hierarchy.first(), seed, on_progress)?;
        self.complete(hierarchy, division, BARELY_JOINED, on_progress)
    }

    /// Keeps the nodes' `earlier` communities where the links allow.
    pub fn revising(&self, earlier: &[Option<u32>], on_progress: OnProgress<'_>) -> Result<Found> {
        let mut numbers = Vec::from_iter(earlier.iter().flatten());
        numbers.sort_unstable();
        numbers.dedup();
        let rank =
            |number: &Option<u32>| Some(numbers.binary_search(&number.as_ref()?).ok()? as u32);
        let ranks = Vec::from_iter(earlier.iter().map(rank));
        let communities = revision::revise(self.csr, &ranks, &self.settings, on_progress)?;
        let communities =
            top_level(&[communities.clone(), self.by_cliques(&communities)], earlier.len());
        let division =
            Division::new(self.csr, &communities, None, self.settings.seed, on_progress)?;
        let hierarchy = stacked(&division, [division.holders.clone()]);
        // A community that the earlier map kept whole is split only if that is plainly better.
        self.complete(hierarchy, division, 0.0, on_progress)
    }

    /// Takes the user's own groups as the communities, and finds their districts. Groups that a search
    /// once found have its stricter yardstick.
    pub fn within(
        &self,
        groups: Partition,
        were_found: bool,
        on_progress: OnProgress<'_>,
    ) -> Result<Found> {
        let (csr, groups) = (self.csr, groups.by_falling_size());
        let firmness = match were_found {
            true => Borders::of_found(csr, &groups, &Partition::whole(csr.node_count())).firmness(),
            false => Borders::of_given(csr, &groups).firmness(),
        };
        let division = Division::new(csr, &groups, None, self.settings.seed, on_progress)?;
        let (districts, hierarchy) = find_districts(csr, &groups, &firmness, &division).unzip();
        let hierarchy = hierarchy.unwrap_or_else(|| stacked(&division, [division.holders.clone()]));
        let communities =
            Tier::new(csr, groups.clone(), |node| firmness[groups.of_nodes[node] as usize]);
        Ok(Found { hierarchy, continents: None, communities, districts })
    }

    /// Joins the communities that lie mostly within one clique.
    fn by_cliques(&self, communities: &Partition) -> Partition {
        let (sizes, mut labels) =
            (communities.sizes(), Vec::from_iter(0..communities.count as u32));
        for clique in &self.cliques {
            let mut own = Vec::from_iter(
                clique.iter().map(|&node| communities.of_nodes[node as usize] as usize),
            );
            own.sort_unstable();
            let within =
                own.chunk_by(PartialEq::eq).filter(|run| 2 * run.len() > sizes[run[0]] as usize);
            let mut label = None;
            within.for_each(|run| labels[run[0]] = *label.get_or_insert(labels[run[0]]));
        }
        Partition::of_labels(labels, communities.count)
    }

    /// Splits the communities that are joined for no more than `slack`, and finds the other levels.
    fn complete(
        &self,
        mut hierarchy: Vec<Partition>,
        mut division: Division,
        slack: f64,
        on_progress: OnProgress<'_>,
    ) -> Result<Found> {
        let (csr, nodes, Leiden { resolution, seed }) =
            (self.csr, self.csr.node_count(), &self.settings);
        let mut communities = top_level(&hierarchy, nodes);
        let is_split = division.barely_joined(csr, &communities, *resolution, slack);
        if is_split.contains(&true) {
            let is_notable = is_notable(&communities, &is_split);
            let divided = stacked(&division, [division.regrouped(&is_split)]);
            let is_changed = |node: usize| is_split[communities.of_nodes[node] as usize];
            hierarchy = leiden::spliced(&hierarchy, &divided, nodes, is_changed);
            communities = top_level(&hierarchy, nodes);
            division = match is_notable {
                true => Division::new(csr, &communities, hierarchy.first(), *seed, on_progress)?,
                false => division.among(&communities),
            };
        }
        // Each of these steps has stretches on one thread, which the others fill.
        let (firmness, tier) = rayon::join(
            || Borders::of_found(csr, &communities, &Partition::whole(nodes)).firmness(),
            || Tier::new(csr, communities.clone(), |_| 0.0),
        );
        let tier = tier.with_firmness(|node| firmness[communities.of_nodes[node] as usize]);
        let mut divided = None;
        let continents = rayon::in_place_scope(|scope| {
            scope.spawn(|_| divided = find_districts(csr, &communities, &firmness, &division));
            tier.any_is_firm().then(|| find_continents(csr, &communities, *seed, on_progress))
        });
        let (districts, levels) = divided.unzip();
        Ok(Found {
            hierarchy: levels.unwrap_or(hierarchy),
            continents: continents.transpose()?.flatten(),
            communities: tier,
            districts,
        })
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
    firmness: &[f64],
    division: &Division,
) -> Option<(Tier, Vec<Partition>)> {
    let sizes = communities.sizes();
    let divides = |own: usize| {
        division.is_supported[own] && sizes[own] >= LEAST_DIVIDED && firmness[own] >= FIRM.into()
    };
    let is_divided = Vec::from_iter((0..communities.count).map(divides));
    if !is_notable(communities, &is_divided) {
        return None;
    }
    let of_parts = division.regrouped(&is_divided);
    let districts = division.parts.joined(&of_parts);
    let hierarchy = stacked(division, [of_parts, districts.within(communities)]);
    let firmness_at = |node: usize| match communities.of_nodes[node] as usize {
        own if is_divided[own] => division.firmness[division.parts.of_nodes[node] as usize],
        own => firmness[own],
    };
    Some((Tier::new(csr, districts, firmness_at), hierarchy))
}

/// The communities of the graph between the communities, if they are firm.
fn find_continents(
    csr: &Csr,
    communities: &Partition,
    seed: u64,
    on_progress: OnProgress<'_>,
) -> Result<Option<Tier>> {
    let between = &communities.contract(csr);
    let sizes = communities.sizes().into_iter().map(f64::from).enumerate();
    let least = LEAST_PART.max(SPECK * csr.node_count() as f64);
    if sizes.filter(|&(one, size)| size >= least && between.degree(one) > 0).count() < LEAST_JOINED
    {
        return Ok(None);
    }
    let levels = leiden::hierarchy(between, &Leiden { resolution: 1.0, seed }, on_progress)?;
    let joined = top_level(&levels, communities.count);
    // A heavy link between two communities is many edges, so only those are a matter of luck.
    let squares = communities.sums(outward_weights(csr, communities, square));
    let relative = squares
        .iter()
        .zip(between.volumes())
        .map(|(own, volume)| own / volume.max(f64::MIN_POSITIVE));
    let borders = Borders::of_scatters(between, &joined, &joined.sums(relative));
    let firmness = borders.estimates();
    Ok((borders.any_is_crossed() && mean(&firmness, borders.volumes()) >= SUPPORTED).then(|| {
        let continents = communities.joined(&joined);
        let firmness_at = |node: usize| firmness[continents.of_nodes[node] as usize];
        Tier::new(csr, continents.clone(), firmness_at)
    }))
}
