//! Arrowheads and widths, which the shaders leave out.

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
    pub fn of(session: &Session, view: &View) -> Self {
        let edges = &session.document.marked_edges;
        let ends = |pair: usize| edges.pairs[pair].map(|node| node as usize);
        let in_view = (0..edges.pairs.len()).filter(|&pair| {
            ends(pair).iter().any(|&node| session.is_in_sight(view, node))
                && ends(pair).iter().all(|&node| session.shown.has(node))
        });
        let in_view = Vec::from_iter(in_view.take(MAX_MARKS + 1));
        let mut marks = Self::default();
        if in_view.len() > MAX_MARKS {
            return marks;
        }
        for pair in in_view {
            let [a, b] = ends(pair).map(|node| session.disc(view, node));
            let (color, width) = (a.color.mix(b.color, 0.5), edges.width(pair));
            // Each end, after the one across from it.
            let ways = [(b, a), (a, b)];
            let ends = ways.map(|(from, to)| to.centre.move_towards(from.centre, to.radius));
            if width > 1.0 && (ends[1] - ends[0]).dot(b.centre - a.centre) > 0.0 {
                marks.wide_lines.push(Line { ends, color, strength: 1.0, width: 1.2 * width });
            }
            let length = ARROW.length + ARROW.growth * width;
            let headed = (0..2).filter(|&end| edges.heads(pair)[end]).map(|end| ways[end]);
            let heads = headed
                .filter_map(|(from, to)| arrowhead(from.centre, to.centre, to.radius, length));
            marks.arrowheads.extend(heads.map(|corners| Arrowhead {
                corners,
                color,
                opacity: 1.0,
            }));
        }
        marks
    }
}
