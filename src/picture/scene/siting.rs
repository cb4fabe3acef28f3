//! How large a region's name is in a picture, and where it stands best.

use glam::{Vec2, vec2};

use super::MOST_LABELLED;
use super::countries::Countries;
use super::lettering::{Lettering, Site};
use super::shapes::Disc;
use super::stage::Stage;
use crate::picture::atlas::Land;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::{ALL_IN_SIGHT, MOST_NAMED};
use crate::picture::text::labels::offsets_within;
use crate::regions::{Level, Regions};

/// A region's name is this share of its side high, and within these multiples of the usual font.
const NAME_HEIGHT: f32 = 0.17;
const NAME_SIZES: [f32; 2] = [0.75, 1.7];
/// A name that finds no good site is tried at these shares of that height.
const SHRINKING: [f32; 3] = [1.0, 0.8, 0.6];
/// A region goes unnamed if its side is under this many fonts.
const LEAST_NAMED: f32 = 1.6;
/// Beside districts, communities are named this much larger than usual, and they this much smaller.
const ABOVE_DISTRICTS: f32 = 1.3;
const USUAL_SIDE: f32 = 2048.0;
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
struct Spared<'a> {
    discs: &'a [Disc],
    regions: &'a Regions,
    level: Level,
    /// The room that a node's label needs round it.
    margin: f32,
}

/// The usual height of a line in a picture.
pub fn font_for(canvas: Vec2) -> f32 {
    (canvas.min_element() / 75.0).max(11.0)
}

/// In a very large picture the names of regions grow more slowly, which makes room for more.
pub fn name_font_for(canvas: Vec2) -> f32 {
    font_for(canvas) * (USUAL_SIDE / canvas.min_element()).min(1.0).sqrt()
}

/// Names the regions that have room, the largest first. A district's name says only how it differs
/// from its siblings, so its community's stands there too.
pub fn name_regions(lettering: &mut Lettering<'_>, stage: &Stage<'_>) {
    let Some(regions) = &stage.painter.appearance.regions else { return };
    let Some(countries) = &stage.countries else { return };
    let discs = if stage.discs.len() > MOST_LABELLED { &[] } else { &stage.discs[..] };
    let font = name_font_for(stage.canvas);
    let mut add = |countries: &Countries, scale: f32, is_named: &dyn Fn(usize) -> bool| {
        let Countries { territory, colors, level, .. } = countries;
        let spared = Spared { discs, regions, level: *level, margin: lettering.font };
        let [lowest, highest] = NAME_SIZES.map(|size| size * font * scale);
        let is_roomy = |land: &Land| land.side >= LEAST_NAMED * font && is_named(land.community);
        let roomy = territory.lands().into_iter().filter(is_roomy);
        let captioned = |land: Land| {
            Some(land).zip(lettering.typesetter.caption(regions, *level, land.community))
        };
        for (land, caption) in Vec::from_iter(roomy.filter_map(captioned).take(MOST_NAMED)) {
            let usual = (NAME_HEIGHT * land.side).clamp(lowest, highest);
            let mut heights = Vec::from(SHRINKING.map(|share| (share * usual).max(lowest)));
            heights.dedup();
            let tint = colors.as_ref().map(|colors| colors[land.community]);
            lettering
                .add_name(&caption, &heights, tint, |size| sites(territory, &land, size, &spared));
        }
    };
    let Some(communities) = &countries.above else { return add(countries, 1.0, &|_| true) };
    let has_siblings = regions.districts_with_siblings();
    add(communities, ABOVE_DISTRICTS, &|_| true);
    add(countries, 1.0 / ABOVE_DISTRICTS, &|district| has_siblings[district]);
}

/// The sites for a name of this size, the best first.
fn sites(territory: &Territory, land: &Land, size: Vec2, spared: &Spared<'_>) -> Vec<Site> {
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
