//! How each node looks, for pictures, pages and the window alike.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;

use super::coloring::{Coloring, Legend};
use super::palette;
use super::sizing::{radii_by_degree, radii_for, radius_scale};
use crate::formats::network::{Network, numbers};
use crate::picture::{Color, ColorBy, SizeBy, Style};
use crate::regions::Regions;
use crate::{Error, Graph, Result};

#[derive(Clone, Debug)]
pub(crate) struct Appearance {
    pub colors: Vec<Color>,
    pub legend: Legend,
    pub radii: Vec<f32>,
    /// The radii times this are shares of the drawing's side. `None` if they are in its units.
    pub radius_scale: Option<f32>,
    /// The nodes from the largest down, and from the most linked down among equals.
    pub by_size: Vec<u32>,
    pub degrees: Vec<u32>,
    /// Whether each node is in a component large enough to belong to the main body.
    pub in_body: Vec<bool>,
    pub regions: Option<Arc<Regions>>,
    /// The sentence that stands on a map whose regions are chance.
    pub caveat: Option<String>,
}

impl Appearance {
    pub fn new(
        network: &Network,
        graph: &Graph,
        style: &Style,
        regions: Option<Arc<Regions>>,
    ) -> Result<Self> {
        let degrees: Vec<_> = graph.degrees().map(|degree| degree as u32).collect();
        let color = || match (&style.color_by, &regions) {
            (ColorBy::Community, Some(regions)) => Ok(Coloring::of_regions(regions, &degrees)),
            (ColorBy::Degree, _) => Ok(Coloring::of_degrees(&degrees)),
            (ColorBy::Attribute(name), _) => {
                Coloring::of_attribute(name, network.values(name)?, style.color_scale)
                    .ok_or_else(|| no_numbers(name, "a range of colours"))
            }
            _ => Ok(Coloring::without_legend(vec![palette::category(0); degrees.len()])),
        };
        let measure = || {
            (radii(network, graph, &degrees, &style.size_by), graph.csr.components().main_body())
        };
        let (coloring, (radii, in_body)) = rayon::join(color, measure);
        let (Coloring { colors, legend }, radii) = (coloring?, radii?);
        let mut by_size: Vec<_> = (0..radii.len() as u32).collect();
        let size = |node: usize| (radii[node].to_bits(), degrees[node]);
        by_size.par_sort_by_cached_key(|&node| Reverse(size(node as usize)));
        let caveat = regions
            .as_ref()
            .and_then(|regions| regions.caveat_sentence())
            .filter(|_| style.shows_regions());
        Ok(Self {
            colors,
            legend,
            radius_scale: (style.size_by != SizeBy::Layout).then(|| radius_scale(&radii)),
            radii,
            by_size,
            degrees,
            in_body,
            caveat,
            regions,
        })
    }
}

/// How dark one edge is, if `ink` is the length of all edges and `area` that of the drawing, both
/// in pixels. Where edges pile up to a depth `d`, they cover `1 − exp(−d)` of the background.
pub(crate) fn edge_depth(ink: f32, area: f32) -> f32 {
    (0.9 * area / ink.max(1.0)).clamp(0.002, 1.0)
}

fn no_numbers(name: &str, wanted: &str) -> Error {
    Error::Unsupported(format!(
        "the attribute {name:?} cannot give {wanted}, since it does not hold numbers"
    ))
}

fn radii(network: &Network, graph: &Graph, degrees: &[u32], by: &SizeBy) -> Result<Vec<f32>> {
    Ok(match by {
        SizeBy::None => vec![1.0; graph.node_count()],
        SizeBy::Layout => graph.sizes().map(f32::abs).collect(),
        SizeBy::Degree => radii_by_degree(degrees),
        SizeBy::Attribute(name) => {
            let amounts =
                numbers(network.values(name)?).ok_or_else(|| no_numbers(name, "sizes"))?;
            radii_for(amounts.iter().map(|amount| amount.unwrap_or(0.0)))
        }
    })
}
