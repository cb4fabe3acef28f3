//! A page's positions, edges and land.

use glam::{IVec2, Vec2};
use rayon::prelude::*;

use super::section::Section;
use crate::engine::support::{morton_code, places_in};
use crate::picture::Color;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::Edges;
use crate::picture::scene::stage::Stage;

/// Positions are rounded to this part of a pixel.
const STEPS_PER_PIXEL: f32 = 1024.0;
/// In steps. The difference of two positions must fit 32 bits.
const FARTHEST: f32 = 1e9;
/// The tint fades over this many cells at the rim of its grid, which a page can be moved beyond.
const SHORE: f32 = 18.0;

fn in_steps(centre: Vec2) -> IVec2 {
    let farthest = Vec2::splat(FARTHEST);
    (centre * STEPS_PER_PIXEL).clamp(-farthest, farthest).round().as_ivec2()
}

/// The nodes along a Morton curve. Nodes that are near then have near numbers, which makes
/// positions and edges small to store, and lets the page find what is in view.
pub fn order_by_place(stage: &Stage) -> Vec<u32> {
    let keys = stage.discs.par_iter().enumerate().map(|(node, disc)| {
        let [x, y] = in_steps(disc.centre).to_array().map(|steps| steps as u32 ^ 1 << 31);
        (morton_code(x, y), node as u32)
    });
    let mut keys: Vec<_> = keys.collect();
    keys.par_sort_unstable();
    keys.into_iter().map(|(_, node)| node).collect()
}

pub fn sections(stage: &Stage, order: &[u32]) -> Vec<Section> {
    let (mut positions, mut last) = (Section::new("positions"), IVec2::ZERO);
    for &node in order {
        let steps = in_steps(stage.discs[node as usize].centre);
        positions.push_step(steps.x - last.x);
        positions.push_step(steps.y - last.y);
        last = steps;
    }
    let edges = edge_sections(&stage.painter.edges, order);
    [positions].into_iter().chain(edges).chain(land(stage)).collect()
}

/// For each node, the number of its later neighbours and the gaps between them. Then what each of
/// those edges shows.
fn edge_sections(edges: &Edges, order: &[u32]) -> [Section; 2] {
    let places = places_in(order);
    let renumbered = edges.pairs.par_iter().enumerate().map(|(pair, ends)| {
        let [a, b] = ends.map(|node| places[node as usize]);
        (a.min(b), a.max(b), pair as u32, a > b)
    });
    let mut renumbered: Vec<_> = renumbered.collect();
    renumbered.par_sort_unstable();

    let mut links = Section::new("edges");
    let mut marks = Section::new("marks");
    let mut rest = &renumbered[..];
    for node in 0..order.len() as u32 {
        let row = rest.iter().take_while(|edge| edge.0 == node).count();
        links.push_count(row as u32);
        let mut last = node;
        for &(_, other, pair, is_turned) in &rest[..row] {
            links.push_count(other - std::mem::replace(&mut last, other));
            if let Some(heads) = edges.heads.get(pair as usize) {
                let [at_node, at_other] = if is_turned { [heads[1], heads[0]] } else { *heads };
                marks.push_count(u32::from(at_node) | u32::from(at_other) << 1);
            }
            if let Some(&weight) = edges.weights.get(pair as usize) {
                marks.push_real(weight);
                marks.push_real(edges.width(pair as usize));
            }
        }
        rest = &rest[row..];
    }
    [links, marks]
}

/// The land and its colours, if it has any.
pub fn tinted<'a>(stage: &'a Stage) -> Option<(&'a Territory, &'a [Color])> {
    let countries = stage.countries.as_ref()?;
    Some((&countries.territory, countries.colors.as_deref()?))
}

/// The tint of an atlas, as rows of red, green, blue and strength.
fn land(stage: &Stage) -> Option<Section> {
    let (territory, colors) = tinted(stage)?;
    let mut section = Section::new("land");
    let [width, height] = territory.size;
    for (at, claim) in territory.claims.iter().enumerate() {
        let (x, y) = (at % width, at / width);
        let inland = (x.min(y).min(width - 1 - x).min(height - 1 - y) as f32 / SHORE).min(1.0);
        // Fewer levels pack better, and the tint is too faint to show them.
        let strength = (claim.strength * inland * 15.0).round() as u8 * 17;
        let color = colors.get(claim.community as usize).filter(|_| strength > 0);
        section.push_bytes(&color.map_or([0; 3], |color| color.0));
        section.push_bytes(&[strength]);
    }
    Some(section)
}
