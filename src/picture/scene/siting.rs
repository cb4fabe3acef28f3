//! Where a region's name stands best.

use glam::{Vec2, vec2};

use super::shapes::Disc;
use crate::picture::atlas::Land;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::ALL_IN_SIGHT;
use crate::picture::text::labels::offsets_within;
use crate::regions::{Level, Regions};

/// The places that are tried on each side of the land's heart.
const STEPS: i32 = 14;
/// A name is judged at this many points across and down.
const PROBES: [usize; 2] = [7, 3];
/// What counts against a site, where a name wholly on a neighbour's land counts 1.
const AT_SEA: f32 = 0.3;
const SIDE_AWAY: f32 = 0.35;
const HIDDEN_NODE: f32 = 1.0;
const CROWDED_NODE: f32 = 0.1;
/// A name is not its land's if it counts more than this, or covers this many times its area.
const MOST_TRESPASS: f32 = 0.5;
const MOST_AREA: f32 = 5.0;

/// The nodes that names keep clear of.
pub struct Spared<'a> {
    pub discs: &'a [Disc],
    pub regions: &'a Regions,
    pub level: Level,
    /// The room that a node's label needs round it.
    pub margin: f32,
}

pub struct Site {
    pub corner: Vec2,
    pub harm: f32,
}

/// The sites for a name of this size, the best first.
pub fn sites(territory: &Territory, land: &Land, size: Vec2, spared: &Spared<'_>) -> Vec<Site> {
    if size.element_product() > MOST_AREA * land.side * land.side {
        return Vec::new();
    }
    let own = Some(land.community as u32);
    // To be clear of the nodes, a name may have to stand off the coast.
    let reach = 0.8 * land.side + if spared.discs.is_empty() { 0.0 } else { size.length() / 2.0 };
    let is_near = |(_, disc): &(usize, &Disc)| {
        disc.centre.distance(land.heart) < reach + size.length() + disc.radius
    };
    let near: Vec<_> = spared.discs.iter().enumerate().filter(is_near).collect();
    let site = |offset: Vec2| {
        let (centre, corner) = (land.heart + offset, land.heart + offset - size / 2.0);
        let gap = |disc: &Disc| {
            ((disc.centre - centre).abs() - size / 2.0).max(Vec2::ZERO).length() - disc.radius
        };
        let is_off_own_coast = || {
            let nearest = near.iter().min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)));
            nearest.is_some_and(|&(node, _)| spared.regions.drawn_at(spared.level, node) == own)
        };
        let within =
            |margin: f32| near.iter().filter(|(_, disc)| gap(disc) < margin).count() as f32;
        let hidden = within(1.0);
        let may_hide = spared.discs.len() > ALL_IN_SIGHT;
        let is_at_home = match territory.holder_at(centre) {
            None => is_off_own_coast(),
            holder => holder == own,
        };
        if !is_at_home || (hidden > 0.0 && !may_hide) {
            return None;
        }
        let trespass = trespass(territory, land, corner, size);
        let harm = trespass
            + SIDE_AWAY * offset.length() / land.side
            + HIDDEN_NODE * hidden
            + CROWDED_NODE * within(spared.margin);
        (trespass <= MOST_TRESPASS).then_some(Site { corner, harm })
    };
    let mut sites: Vec<_> = offsets_within(reach, STEPS).filter_map(site).collect();
    sites.sort_by(|a, b| a.harm.total_cmp(&b.harm));
    sites
}

/// How much of a box lies off a region's own land.
fn trespass(territory: &Territory, land: &Land, corner: Vec2, size: Vec2) -> f32 {
    let [across, down] = PROBES;
    let harm = |probe: usize| {
        let share = vec2(
            (probe % across) as f32 / (across - 1) as f32,
            (probe / across) as f32 / (down - 1) as f32,
        );
        match territory.holder_at(corner + share * size) {
            Some(holder) => f32::from(holder as usize != land.community),
            None => AT_SEA,
        }
    };
    (0..across * down).map(harm).sum::<f32>() / (across * down) as f32
}
