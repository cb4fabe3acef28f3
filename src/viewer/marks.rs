//! Arrowheads and widths, which the shaders leave out.

use super::annotations::{Area, is_within};
use super::layers::View;
use super::session::Session;
use crate::picture::look::{ARROW, arrowhead};
use crate::picture::scene::shapes::{Arrowhead, Line};

/// The most neighbours to light, the most fixed nodes to ring, and the most edges to mark.
pub const MAX_MARKS: usize = 3000;

#[derive(Default)]
pub struct Marks {
    /// Their widths are in points.
    pub wide_lines: Vec<Line>,
    pub arrowheads: Vec<Arrowhead>,
}

impl Marks {
    /// There are none until few enough edges are in view to tell them apart.
    pub fn of(session: &Session, view: &View, area: Area) -> Self {
        let edges = &session.document.marked_edges;
        let appearance = &session.appearance;
        let in_points = view.radii();
        let ends = |pair: usize| edges.pairs[pair].map(|node| node as usize);
        let centre = |node: usize| view.on_screen(session.points[node]);
        let in_view = (0..edges.pairs.len()).filter(|&pair| {
            ends(pair).iter().any(|&node| is_within(centre(node), area))
                && ends(pair).iter().all(|&node| session.shown.has(node))
        });
        let in_view = Vec::from_iter(in_view.take(MAX_MARKS + 1));
        let mut marks = Self::default();
        if in_view.len() > MAX_MARKS {
            return marks;
        }
        for pair in in_view {
            let (nodes, width) = (ends(pair), edges.width(pair));
            let centres = nodes.map(centre);
            let radii = nodes.map(|node| in_points(appearance.radii[node]));
            let color = appearance.colors[nodes[0]].mix(appearance.colors[nodes[1]], 0.5);
            let ends = [0, 1].map(|end| centres[end].move_towards(centres[1 - end], radii[end]));
            if width > 1.0 && (ends[1] - ends[0]).dot(centres[1] - centres[0]) > 0.0 {
                marks.wide_lines.push(Line { ends, color, strength: 1.0, width: 1.2 * width });
            }
            for end in (0..2).filter(|&end| edges.heads(pair)[end]) {
                let corners = arrowhead(
                    centres[1 - end],
                    centres[end],
                    radii[end],
                    ARROW.length + ARROW.growth * width,
                );
                marks.arrowheads.extend(corners.map(|corners| Arrowhead {
                    corners,
                    color,
                    opacity: 1.0,
                }));
            }
        }
        marks
    }
}
