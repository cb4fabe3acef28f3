//! Has the window show a file that holds a drawing as it was saved.

use glam::Vec3;

use super::ViewOptions;
use super::camera::points_of;
use crate::formats::network::{Network, parse_color};
use crate::picture::scene::framing::Frame;
use crate::picture::{Color, ColorBy, SizeBy};
use crate::{Graph, Model, NeighborEmbedding, Positions};

/// A file's discs are taken at its word unless they would cover more than this share of its drawing,
/// or the largest would be under the other share of its side.
const MOST_COVERED: f32 = 0.7;
const LEAST_RADIUS: f32 = 0.0005;

/// The graph's positions, if every node has one.
pub fn drawing_of(graph: &Graph) -> Option<&Positions> {
    graph
        .start
        .as_ref()
        .filter(|start| !start.placed.contains(&false))
        .map(|start| &start.positions)
}

/// GraphML keeps a colour as three numbers.
pub fn join_channels(network: &Network) -> Option<Vec<Option<String>>> {
    let [red, green, blue] = ["r", "g", "b"].map(|channel| network.attribute(channel));
    let channels = red?.zip(green?).zip(blue?).filter(|_| network.attribute("color").is_none());
    let color = |((r, g), b): ((Option<&str>, Option<&str>), Option<&str>)| {
        Some(Color(parse_color(&format!("{},{},{}", r?, g?, b?))?).to_string())
    };
    channels
        .map(|channels| color(channels).map(Some))
        .collect::<Option<Vec<_>>>()
        .filter(|colors| !colors.is_empty())
}

/// Changes only the options that have their defaults. Says whether the drawing was guessed to be a
/// saved map. A file that `has_settings` needs no guess at its model and its look.
pub fn adopt(
    network: &Network,
    graph: &Graph,
    has_regions: bool,
    has_settings: bool,
    options: &mut ViewOptions,
) -> bool {
    let Some(positions) = drawing_of(graph) else { return false };
    options.recipe.dimensions = options.recipe.dimensions.max(positions.dimensions().min(3));
    if has_settings {
        return false;
    }
    let map = Model::from(NeighborEmbedding::default());
    let is_map = has_regions && options.pause_after.is_none() && map.suits(graph, positions);
    if is_map && options.recipe.model == Model::default() {
        options.recipe.model = map;
    }
    if !options.own_looks {
        return is_map;
    }
    let style = &mut options.recipe.style;
    let colors = network.attribute("color").into_iter().flatten().flatten().map(parse_color);
    let colors = colors.collect::<Option<Vec<_>>>().unwrap_or_default();
    if style.color_by == ColorBy::Community && colors.iter().any(|color| *color != colors[0]) {
        style.color_by = "color".into();
        let dark = colors.iter().filter(|&&[r, g, b]| r.max(g).max(b) < 90).count();
        if style.background == Color::DARK && 5 * dark > colors.len() {
            style.background = Color::LIGHT;
        }
    }
    if style.size_by == SizeBy::Degree
        && graph.has_sizes()
        && sizes_fit(graph, &points_of(positions))
    {
        style.size_by = SizeBy::Layout;
    }
    is_map
}

fn sizes_fit(graph: &Graph, points: &[Vec3]) -> bool {
    let side = Frame::of(points.iter().copied()).side();
    let radii = || graph.sizes().map(|size| size.abs() / side);
    radii().map(|radius| std::f32::consts::PI * radius * radius).sum::<f32>() <= MOST_COVERED
        && radii().any(|radius| radius >= LEAST_RADIUS)
}
