//! Packs the connected components of a drawing closely round the largest.
//!
//! This is polyomino packing (Freivalds, Dogrusoz and Kikusts, Graph Drawing 2001). Each
//! component's convex outline is covered with the cells of a grid, and the pieces are laid from
//! the largest down, each as near to the middle as it fits. A few isolated nodes go last, on a lattice.
//! Many would hide the shape of the rest, and go into a strip below it.

mod board;
mod outline;
mod overlap;
mod whiskers;

use std::cmp::Reverse;

use glam::DVec2;
use rayon::prelude::*;

use self::board::{Board, Polyomino, sector_of};
use self::outline::Outline;
pub(crate) use self::overlap::{part_all_discs, uncover_hubs};
pub(crate) use self::whiskers::draw_in_whiskers;
use crate::engine::graph::{Csr, Partition};
use crate::engine::limits::{MAX_COORDINATE, check_count};
use crate::engine::support::{in_plane, median};
use crate::{Graph, Positions, Result};

/// The grid has this many cells to the spacing of the nodes, which is also the gap that is left
/// between two components.
const CELLS_PER_SPACING: f64 = 2.0;
/// Cells are made larger if a component would be more than this many across, or if all together
/// would cover more than its square, since the search takes time with their number.
const MAX_CELLS_ACROSS: f64 = 1024.0;
/// The most edges whose median length stands for a component's.
const SAMPLED_EDGES: usize = 2048;
/// Isolated nodes are many if there are more than this for each linked node. Their strip is at most this
/// share of its width high, unless their discs need more.
const MANY_LONE: f64 = 0.2;
const STRIP_HEIGHT: f64 = 0.04;
/// The bearings that islands keep, and how many of them lie between one island and the next.
const SECTORS: usize = 31;
const TURN: usize = 12;

/// Moves the connected components of a drawing close together, round the largest.
///
/// The largest stays where it is, and the others keep their shape and size. No two convex hulls
/// overlap in the first two axes. The time is about linear in the size of the graph.
///
/// ```
/// use forcemap::{Graph, Positions};
///
/// let graph = Graph::from_edges([(0, 1), (2, 3)])?;
/// let far_apart = Positions::new(2, vec![0.0, 0.0, 1.0, 0.0, 900.0, 0.0, 901.0, 0.0])?;
/// assert!(forcemap::pack(&graph, &far_apart)?[2][0].abs() < 5.0);
/// # Ok::<(), forcemap::Error>(())
/// ```
///
/// # Errors
///
/// If there is not one position for each node.
pub fn pack(graph: &Graph, positions: &Positions) -> Result<Positions> {
    check_count("positions", positions.len(), graph.node_count())?;
    let mut positions = positions.clone();
    // The default radius says nothing of a drawing whose units are not ours.
    let has_sizes = graph.has_sizes();
    let radius_of = |node: usize| Some(if has_sizes { graph.traits_of(node).size } else { 0.0 });
    pack_in_place(&[&graph.csr], &mut positions, &radius_of, Islands::KeepSize, Bearings::Free);
    Ok(positions)
}

/// What becomes of the components besides the largest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Islands {
    KeepSize,
    /// Each grows until its nodes have as much room as those of the largest. A body is spread by
    /// its own mass, so beside a large one a small one would be a speck.
    Enlarge,
}

/// On which side of the largest component each of the others goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bearings {
    /// Wherever it comes nearest.
    Free,
    /// On one that depends on the graph alone. This suits a round body, and keeps them in place from
    /// one seed to the next.
    ByRank,
    /// On the one where it lies now.
    AsTheyAre,
}

struct Component<'a> {
    nodes: &'a [u32],
    outline: Outline,
    /// The middle of its box.
    centre: DVec2,
    /// How far apart its nodes typically are.
    spacing: f64,
    largest_radius: f64,
}

impl<'a> Component<'a> {
    fn new(
        nodes: &'a [u32],
        graphs: &[&Csr],
        positions: &Positions,
        radius_of: &RadiusOf<'_>,
    ) -> Self {
        let members = || nodes.iter().map(|&node| node as usize);
        let outline = Outline::of(members().map(|node| in_plane(&positions[node])).collect());
        let sample = members().step_by(nodes.len() / SAMPLED_EDGES + 1);
        let lengths =
            sample.filter_map(|node| Some(positions.distance(node, first_neighbor(graphs, node)?)));
        let edge = median(lengths).unwrap_or(0.0);
        // The perimeter's share gives room to a component that lies on a line.
        let room = (outline.area() + outline.perimeter() * edge / 2.0) / nodes.len() as f64;
        let (low, high) = outline.bounds();
        Self {
            centre: (low + high) / 2.0,
            spacing: room.sqrt(),
            largest_radius: members().filter_map(radius_of).fold(0.0, f32::max).into(),
            outline,
            nodes,
        }
    }
}

/// A node's radius, or `None` if it takes no part.
type RadiusOf<'a> = dyn Fn(usize) -> Option<f32> + Sync + 'a;

/// For the nodes of some graphs, numbered one graph after another.
fn first_neighbor(graphs: &[&Csr], node: usize) -> Option<usize> {
    let (csr, rest) = graphs.split_first()?;
    match node.checked_sub(csr.node_count()) {
        Some(beyond) => Some(csr.node_count() + first_neighbor(rest, beyond)?),
        None => csr.neighbors(node).next(),
    }
}

/// Packs a drawing of some graphs, whose nodes come one graph after another. Says whether there was
/// anything to pack.
pub(crate) fn pack_in_place(
    graphs: &[&Csr],
    positions: &mut Positions,
    radius_of: &RadiusOf<'_>,
    islands: Islands,
    bearings: Bearings,
) -> bool {
    if graphs.iter().map(|csr| csr.components().count).sum::<usize>() < 2 {
        return false;
    }
    let members = Partition::side_by_side(graphs.iter().map(|csr| csr.components())).members();
    let mut members: Vec<_> =
        members.iter().filter(|nodes| radius_of(nodes[0] as usize).is_some()).collect();
    if members.len() < 2 {
        return false;
    }
    members.sort_by_key(|nodes| Reverse(nodes.len()));
    let several = members.partition_point(|nodes| nodes.len() > 1);
    let linked: usize = members[..several].iter().map(|nodes| nodes.len()).sum();
    let are_many = several > 0 && (members.len() - several) as f64 > MANY_LONE * linked as f64;
    let aside = members.split_off(if are_many { several } else { members.len() }).concat();
    let measure = |nodes| Component::new(nodes, graphs, positions, radius_of);
    let components: Vec<_> = members.into_par_iter().map(measure).collect();
    let main = &components[0];
    let spacing = if main.spacing > 0.0 { main.spacing } else { 1.0 };
    // A finer gap would be lost in the rounding of the coordinates.
    let spacing = spacing.max(1e-5 * main.centre.abs().max_element());
    let zoom_of = |component: &Component<'_>| match islands {
        Islands::Enlarge if component.spacing > 0.0 => (spacing / component.spacing).max(1.0),
        _ => 1.0,
    };

    let widths = components.iter().map(|component| {
        let (low, high) = component.outline.bounds();
        zoom_of(component) * (high - low).max_element() + 2.0 * component.largest_radius
    });
    let whole_width = widths.map(|width| width * width).sum::<f64>().sqrt();
    let cell = (spacing / CELLS_PER_SPACING).max(whole_width / MAX_CELLS_ACROSS);
    let piece_of = |component: &Component<'_>| {
        let in_cells =
            component.outline.mapped(|at| (at - component.centre) * zoom_of(component) / cell);
        Polyomino::covering(&in_cells, (spacing / 2.0 + component.largest_radius) / cell)
    };
    let sectors = if bearings == Bearings::Free { 1 } else { SECTORS };
    let sector = |rank: usize, component: &Component<'_>| match bearings {
        Bearings::AsTheyAre => {
            sector_of(((component.centre - main.centre) / cell).as_ivec2(), sectors)
        }
        _ => rank * TURN % sectors,
    };
    let pieces = components.par_iter().enumerate();
    let mut pieces: Vec<_> = pieces
        .map(|(rank, component)| (component, piece_of(component), sector(rank, component)))
        .collect();
    pieces[1..]
        .sort_by_key(|(component, piece, _)| (component.nodes.len() == 1, Reverse(piece.area())));

    let middle = mean_point(main, positions);
    let mut board = Board::new(sectors);
    board.lay_in_gap(&pieces[0].1, 0);
    for &(component, ref piece, sector) in &pieces[1..] {
        let place = match component.nodes.len() {
            1 => board.lay_next(piece, sector, piece.area().isqrt() as i32),
            _ => board.lay_in_gap(piece, sector),
        };
        let (mut from, mut to) = (mean_point(component, positions), middle.clone());
        from[..2].copy_from_slice(&component.centre.to_array());
        to[..2].copy_from_slice(&(main.centre + place.as_dvec2() * cell).to_array());
        let zoom = zoom_of(component);
        for &node in component.nodes {
            let point = positions.point_mut(node as usize);
            for ((x, from), to) in point.iter_mut().zip(&from).zip(&to) {
                let moved = to + (f64::from(*x) - from) * zoom;
                *x = (moved as f32).clamp(-MAX_COORDINATE, MAX_COORDINATE);
            }
        }
    }
    if are_many {
        let points = components
            .iter()
            .flat_map(|own| own.nodes)
            .map(|&node| in_plane(&positions[node as usize]));
        let bounds = Outline::of(points.collect()).bounds();
        let margin = components.iter().map(|own| own.largest_radius).fold(0.0, f64::max);
        lay_in_strip(
            &aside,
            positions,
            radius_of,
            (bounds.0 - margin, bounds.1 + margin),
            spacing,
            &middle,
        );
    }
    true
}

/// Puts some nodes in rows below a box, as far apart as `spacing` if the strip has room for that.
fn lay_in_strip(
    nodes: &[u32],
    positions: &mut Positions,
    radius_of: &RadiusOf<'_>,
    (low, high): (DVec2, DVec2),
    spacing: f64,
    middle: &[f64],
) {
    let (count, side) = (nodes.len() as f64, (high - low).max_element());
    let radius = nodes.iter().filter_map(|&node| radius_of(node as usize)).fold(0.0, f32::max);
    let pitch = (side * (STRIP_HEIGHT / count).sqrt()).min(spacing).max(2.1 * f64::from(radius));
    let pitch = pitch.max(1e-5 * low.abs().max(high.abs()).max_element());
    let columns = (side / pitch).max(count.sqrt()).min(count).ceil();
    let corner = DVec2::new(
        (low.x + high.x - (columns - 1.0) * pitch) / 2.0,
        low.y - pitch.max(spacing).max(STRIP_HEIGHT * side),
    );
    for (place, &node) in nodes.iter().enumerate() {
        let at =
            corner + pitch * DVec2::new(place as f64 % columns, -(place as f64 / columns).floor());
        let coordinates = at.to_array().into_iter().chain(middle[2..].iter().copied());
        for (x, to) in positions.point_mut(node as usize).iter_mut().zip(coordinates) {
            *x = (to as f32).clamp(-MAX_COORDINATE, MAX_COORDINATE);
        }
    }
}

fn mean_point(component: &Component<'_>, positions: &Positions) -> Vec<f64> {
    let along =
        |axis| component.nodes.iter().map(move |&node| f64::from(positions[node as usize][axis]));
    let count = component.nodes.len() as f64;
    (0..positions.dimensions()).map(|axis| along(axis).sum::<f64>() / count).collect()
}
