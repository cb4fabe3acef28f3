//! A drawing as one web page, which holds its data and the script that shows it.
//!
//! The page has a JSON object of facts, and binary sections that are deflated and then spelled in
//! base 64. The script, in `web/page`, unpacks a section when it first needs it. Its `data.js`
//! reads what this module writes.

mod columns;
mod contents;
mod document;
mod geometry;
mod privacy;
mod regions;
mod section;

use glam::Vec2;
use serde_json::json;

use self::contents::Contents;
use self::privacy::Public;
use self::section::Section;
use super::look::{self, MAX_EDGES, palette, radius_scale};
use super::scene::stage::Stage;
use super::{ColorBy, Painter, SizeBy, Style};
use crate::formats::Drawing;
use crate::formats::network::Network;
use crate::regions::Level;
use crate::{Error, Graph, Result, Warning};

/// More than this would take a browser over a gigabyte.
const MAX_NODES: usize = 3_000_000;
const MAX_TEXT: usize = 400 << 20;
/// The page's coordinates are the pixels of a picture of this side.
const SIDE: f32 = 2048.0;

impl Style {
    /// Says whether a web page can hold this graph, so that one need not wait for a layout to learn
    /// that it cannot. `graph` is the network's.
    ///
    /// # Errors
    ///
    /// If it has more than 3 million nodes, 20 million edges or 400 MiB of labels and attributes,
    /// or lacks one of the [`page_attributes`](Self::page_attributes).
    pub fn check_page(&self, network: &Network, graph: &Graph) -> Result<()> {
        check_size(self, network, graph.edge_count())
    }
}

fn check_size(style: &Style, network: &Network, edges: usize) -> Result<()> {
    let too_large = |count: usize, what: &str, limit: usize, advice: &str| {
        let cause = format!("the graph has {count} {what}, and a web page holds at most {limit}");
        if count > limit { Err(Error::Unsupported(format!("{cause}; {advice}"))) } else { Ok(()) }
    };
    too_large(network.node_count(), "nodes", MAX_NODES, "a PNG has no such limit")?;
    too_large(edges, "edges", MAX_EDGES, "a PNG has no such limit")?;
    let mut bytes: usize = (0..network.node_count()).map(network.labels()).map(str::len).sum();
    for name in Contents::new(style, network, None)?.attributes {
        bytes += network.values(name)?.flatten().map(str::len).sum::<usize>();
    }
    too_large(bytes, "bytes of labels and attributes", MAX_TEXT, "choose fewer attributes for it")
}

impl Painter {
    pub(crate) fn page_contents(&self, network: &Network) -> Result<Warning> {
        Ok(Public::new(self, network)?.summary())
    }
}

pub struct Page {
    title: String,
    facts: serde_json::Value,
    sections: Vec<Section>,
    pub notes: Vec<Warning>,
}

impl Page {
    pub fn new(painter: &Painter, drawing: &Drawing<'_>) -> Result<Self> {
        let Painter { style, edges, .. } = painter;
        let network = drawing.network;
        check_size(style, network, edges.in_graph)?;
        let mut stage = Stage::new(painter, drawing, Vec2::splat(SIDE))?;
        let public = Public::new(painter, network)?;
        if public.regions.is_some() {
            stage.divide_land(Level::Community);
        }
        let order = geometry::order_by_place(&stage);
        let of_geometry = || geometry::sections(&stage, &order);
        let of_regions = || regions::sections(public.regions.as_deref(), &stage, &order);
        let (columns, (mut sections, of_regions)) = rayon::join(
            || columns::all(&stage, &public, &order),
            || rayon::join(of_geometry, of_regions),
        );
        sections.extend(of_regions);
        let caveat = public.regions.as_ref().filter(|_| style.shows_regions());
        let (columns, of_columns): (Vec<_>, Vec<_>) = columns?.into_iter().unzip();
        sections.extend(of_columns);

        let title = style.title.clone().unwrap_or_else(|| network.title());
        let key = |name: &str| columns::attribute_key(network.attribute_name(name).unwrap_or(name));
        let facts = json!({
            "title": title,
            "caveat": caveat.and_then(|regions| regions.caveat_sentence()),
            "nodes": order.len(),
            "edges": edges.pairs.len(),
            "side": SIDE,
            "extent": stage.extent().to_array(),
            "spacing": stage.spacing(),
            "background": style.background.0,
            "isDark": style.background.is_dark(),
            "showsLegend": style.legend,
            "showsLabels": style.most_labels() > 0,
            "hasArrows": !edges.heads.is_empty(),
            "hasWeights": !edges.weights.is_empty(),
            "plainColor": palette::category(0).0,
            "missingColor": palette::NEUTRAL.0,
            "plainRadius": radius_scale(&vec![1.0; order.len()]) * stage.side(),
            "colorBy": match &style.color_by {
                ColorBy::Attribute(name) => key(name),
                ColorBy::Community if public.regions.is_none() => ColorBy::None.to_string(),
                other => other.to_string(),
            },
            "sizeBy": match &style.size_by {
                SizeBy::Attribute(name) => key(name),
                other => other.to_string(),
            },
            "conventions": look::conventions_for_page(),
            "columns": columns,
            "firmnessGrades": regions::FIRMNESS_GRADES,
            "land": geometry::tinted(&stage).map(|(land, _)| land.size),
        });
        Ok(Self { title, facts, sections, notes: public.notes })
    }
}
