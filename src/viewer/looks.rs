//! How the nodes, the land and the legend look, given what is shown.

use std::sync::Arc;

use super::document::Document;
use super::filter::Shown;
use super::geography::Chart;
use crate::formats::grouped;
use crate::picture::atlas::Backdrop;
use crate::picture::look::{Appearance, radius_scale};
use crate::picture::scene::legend::LegendRow;
use crate::picture::text::labels::shorten_to;
use crate::picture::{Color, ColorBy, Style};
use crate::regions::Level;

const LONGEST_ROW: usize = 30;

/// `colors` are those of the communities in an atlas.
pub fn adapted(
    usual: &Arc<Appearance>,
    colors: Option<&[Color]>,
    shown: &Shown,
) -> Arc<Appearance> {
    let mut appearance = usual.clone();
    if let Some((colors, regions)) = colors.zip(usual.regions.as_ref()) {
        let Appearance { colors: of_nodes, legend, .. } = Arc::make_mut(&mut appearance);
        for (node, color) in of_nodes.iter_mut().enumerate() {
            let own = regions.colored_at(Level::Community, node);
            *color = own.map_or(*color, |own| colors[own as usize]);
            let row = legend.rows_of_nodes.get(node);
            if let Some(entry) = row.and_then(|&row| legend.entries.get_mut(usize::from(row))) {
                entry.0 = Some(*color);
            }
        }
        legend.entries.truncate(legend.categories.len());
    }
    if shown.is_partial() && usual.radius_scale.is_some() {
        let radii = usual.radii.iter().enumerate().filter(|&(node, _)| shown.has(node));
        Arc::make_mut(&mut appearance).radius_scale =
            Some(radius_scale(&Vec::from_iter(radii.map(|(_, &radius)| radius))));
    }
    appearance
}

/// The categories are all listed, so that any can be chosen, each with its nodes that are shown.
pub fn legend_rows(
    Appearance { legend, colors, .. }: &Appearance,
    shown: &Shown,
) -> Vec<LegendRow> {
    let mut counts = [0; 1 << u8::BITS];
    let rows = legend.rows_of_nodes.iter().enumerate().filter(|&(node, _)| shown.has(node));
    rows.for_each(|(_, &row)| counts[usize::from(row)] += 1);
    let category = |(row, (name, entry)): (usize, (&String, &(Option<Color>, String)))| LegendRow {
        color: entry.0,
        text: format!("{} ({})", shorten_to(name, LONGEST_ROW), grouped(counts[row])),
        category: Some(row),
        is_empty: counts[row] == 0,
    };
    let categories = legend.categories.iter().zip(&legend.entries).enumerate().map(category);
    let needed = legend
        .for_colors((0..colors.len()).filter(|&node| shown.has(node)).map(|node| colors[node]));
    let others = legend.entries[legend.categories.len()..]
        .iter()
        .filter(|entry| needed.entries.contains(entry));
    categories.chain(others.map(LegendRow::of)).collect()
}

/// The land has the colours of its nodes if those follow the regions, and is grey otherwise.
pub fn backdrop(
    chart: &Chart,
    document: &Document,
    appearance: &Appearance,
    style: &Style,
) -> Backdrop {
    let follows_regions = style.color_by == ColorBy::Community
        || document.is_saved_map && style.color_by == "color".into();
    let colors = appearance.regions.as_ref().filter(|_| follows_regions).map(|regions| {
        Vec::from_iter(
            (0..chart.territory.regions).map(|region| appearance.colors[regions.typical(region)]),
        )
    });
    Backdrop::new(&chart.territory, colors.as_deref(), style.background)
}
