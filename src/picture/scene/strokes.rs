//! The edges of a scene, and how much ink each gets.

use std::collections::HashSet;

use glam::Vec2;
use rayon::prelude::*;

use super::shapes::{Arrowhead, Disc, Line};
use super::stage::Stage;
use crate::picture::Painter;
use crate::picture::look::{
    ARROW, ATLAS_INK, FADED_AT, arrowhead, edge_depth, edge_strength, line_width,
};

/// Edges that have faded further than this are left out.
pub const FAINTEST: f32 = 0.02;
/// Up to this many edges between communities do not fade, since they are all that joins them.
const FEW_BRIDGES: f32 = 80.0;
/// A node with no more edges than this only passes a bridge on.
const GO_BETWEEN: u32 = 3;

/// The edges in a run. With four segments each, their lines can be counted in 16 bits.
pub const RUN: usize = 1 << 14;

pub struct Strokes {
    /// In the runs that they were made in, since joining those would take twice the memory.
    pub lines: Vec<Vec<Line>>,
    pub arrowheads: Vec<Arrowhead>,
    /// The usual width of a line.
    pub width: f32,
    /// That of all lines, each counted by its strength and width.
    pub length: f32,
    /// See [`edge_depth`].
    pub depth: f32,
}

impl Strokes {
    pub fn new(stage: &Stage<'_>) -> Self {
        let Stage { painter, drawing, canvas, .. } = *stage;
        let Painter { edges, style, .. } = painter;
        let faded_at = FADED_AT.length(stage.side(), stage.linked);
        let bridge_strength = bridge_strength(painter);
        let discs_of =
            |pair: usize| (pair, edges.pairs[pair].map(|node| stage.discs[node as usize]));
        let course = |(pair, [from, to]): (usize, [Disc; 2])| {
            let [a, b] = edges.pairs[pair];
            let faded = edge_strength(from.centre.distance_squared(to.centre), faded_at);
            let least = bridge_strength.as_ref().map_or(0.0, |of| of([a, b]));
            let line = Line {
                ends: [from.centre, to.centre],
                color: from.color.mix(to.color, 0.5),
                strength: if style.atlas { least.max(faded) } else { 1.0 },
                width: edges.width(pair),
            };
            let bends = drawing.bends.and_then(|bends| bends.get(a, b));
            let bends = bends.map(|bends| bends.map(|bend| stage.to_pixels(bend.into())));
            (line.strength >= FAINTEST).then_some((line, bends))
        };
        let runs = (0..edges.pairs.len()).into_par_iter().step_by(RUN).map(|first| {
            let mut lines = Vec::with_capacity(RUN.min(edges.pairs.len()));
            let run = first..edges.pairs.len().min(first + RUN);
            // In a loop of their own, the cache misses of the discs overlap.
            let courses = Vec::from_iter(run.map(discs_of)).into_iter().filter_map(course);
            courses.for_each(|(line, bends)| lines.extend(segments(line, bends)));
            lines.shrink_to_fit();
            lines
        });
        let lines: Vec<_> = runs.collect();

        let ink_of = |line: &Line| {
            let length = line.ends[0].distance(line.ends[1]).min(canvas.max_element());
            f64::from(line.strength * line.width * length)
        };
        let inks = lines.par_iter().map(|run| run.iter().map(ink_of).sum());
        let ink = inks.collect::<Vec<f64>>().iter().sum::<f64>() as f32;
        let area = stage.side().powi(2);
        let width = line_width(ink, area).min(canvas.min_element() / 800.0).max(1.0);
        let depth = edge_depth(ink * width, area) * if style.atlas { ATLAS_INK } else { 1.0 };

        let head = |pair: usize, end: usize| {
            let (line, bends) = course(discs_of(pair)).filter(|_| edges.heads(pair)[end])?;
            let from = bends.map_or(line.ends[1 - end], |bends| bends[2 * end]);
            let disc = stage.discs[edges.pairs[pair][end] as usize];
            let length = width * (ARROW.length + ARROW.growth * line.width);
            Some(Arrowhead {
                corners: arrowhead(from, disc.centre, disc.radius + disc.rim(), length)?,
                color: line.color,
                opacity: (4.0 * depth * line.strength).min(1.0),
            })
        };
        let heads = (0..edges.heads.len()).flat_map(|pair| [head(pair, 0), head(pair, 1)]);
        Self { arrowheads: heads.flatten().collect(), lines, width, length: ink, depth }
    }
}

/// The least strength of an edge, which is 0 unless it lies between communities or leads on from
/// such a bridge through a go-between. There is none if they are so many that all would fade.
fn bridge_strength(painter: &Painter) -> Option<impl Fn([u32; 2]) -> f32> {
    let Painter { appearance, edges, style } = painter;
    let membership =
        appearance.regions.as_ref().filter(|_| style.atlas)?.communities().membership();
    let is_bridge = |&[a, b]: &[u32; 2]| membership[a as usize] != membership[b as usize];
    let bridges = edges.pairs.iter().copied().filter(is_bridge);
    let bridges = Vec::from_iter(bridges.take((FEW_BRIDGES / FAINTEST) as usize + 1));
    let strength = (FEW_BRIDGES / bridges.len() as f32).min(1.0);
    let ends = bridges.into_iter().flatten();
    let go_betweens: HashSet<_> =
        ends.filter(|&node| appearance.degrees[node as usize] <= GO_BETWEEN).collect();
    (strength >= FAINTEST).then_some(move |ends: [u32; 2]| {
        let is_kept = is_bridge(&ends) || ends.iter().any(|node| go_betweens.contains(node));
        if is_kept { strength } else { 0.0 }
    })
}

fn segments(line: Line, bends: Option<[Vec2; 3]>) -> impl Iterator<Item = Line> {
    let ends = bends.into_iter().flatten().chain([line.ends[1]]);
    ends.scan(line.ends[0], move |start, end| {
        Some(Line { ends: [std::mem::replace(start, end), end], ..line })
    })
}
