//! Where the names, the labels and the legend stand. The screen and a saved picture both show these.

use glam::{Vec2, vec2};

use super::geography::Place;
use super::layers::View;
use super::session::Session;
use crate::picture::Style;
use crate::picture::look::{ALL_IN_SIGHT, CANDIDATES, CROWDED, LEAST_NAMED_ON_SCREEN};
use crate::picture::scene::legend::{self, LegendBox, PITCH};
use crate::picture::scene::lettering::{Lettering, Site};
use crate::picture::scene::shapes::{Area, Disc, Text};
use crate::picture::text::labels::shorten_to;
use crate::regions::Level;

/// In points: the height of a line, and the legend's margin.
pub const LINE: f32 = 14.5;
pub const MARGIN: f32 = 16.0;
/// In lines.
const CAVEAT_SIZE: f32 = 1.15;
/// In letters, with its count.
const LONGEST_ROW: usize = 38;
/// A name is this share of its region's side high, within these heights.
const NAME_HEIGHT: f32 = 0.14;
const COMMUNITY_HEIGHTS: [f32; 2] = [13.0, 26.0];
const DISTRICT_HEIGHTS: [f32; 2] = [12.0, 17.0];
/// In points, the least side of a district with a name, and of a community that has no land.
const LEAST_DISTRICT: f32 = 75.0;
const LEAST_WITHOUT_LAND: f32 = 40.0;
/// The most of the main body that texts cover, and of one that has many nodes and no land.
const MOST_COVERED: f32 = 0.3;
const MOST_COVERED_WITHOUT_LAND: f32 = 0.1;
/// Beside the names of regions, labels take this share of the background's colour.
const LABEL_FADE: f32 = 0.3;

#[derive(Default)]
pub struct Annotations {
    pub texts: Vec<Text>,
    pub swatches: Vec<Disc>,
    pub legend: Option<Area>,
    /// The rows that can be clicked, each with its category.
    pub rows: Vec<(Area, usize)>,
}

/// It is 0 if there is no room for a legend.
pub fn legend_width(session: &Session, style: &Style, canvas: f32) -> f32 {
    let mut typesetter = session.typesetter.borrow_mut();
    // Measured with the full counts, so that a filter does not shift the drawing.
    let legend = &session.appearance.legend;
    let texts = legend.entries.iter().map(|entry| &entry.1).chain([&legend.title]);
    let widest =
        texts.map(|text| typesetter.width(&shorten_to(text, LONGEST_ROW))).fold(0.0, f32::max);
    let width = LINE * (widest + 0.5) + 2.0 * MARGIN;
    let is_shown = style.legend && !session.legend.is_empty() && width <= legend::MOST.x * canvas;
    if is_shown { width } else { 0.0 }
}

pub struct Annotator<'a> {
    session: &'a Session,
    style: &'a Style,
    view: &'a View,
    lettering: Lettering<'a>,
}

impl Annotator<'_> {
    /// `lit` is a node and its neighbours, whose labels replace all others.
    pub fn annotate(session: &Session, style: &Style, view: &View, lit: &[usize]) -> Annotations {
        let strip = legend_width(session, style, view.area[1].x - view.area[0].x);
        let typesetter = &mut *session.typesetter.borrow_mut();
        let mut lettering = Lettering::new(view.area, LINE, style.background, typesetter);
        let body = view.side().powi(2).min(view.canvas.element_product());
        let is_bare = session.backdrop.is_none() && session.shown.nodes > ALL_IN_SIGHT;
        lettering.room = body * if is_bare { MOST_COVERED_WITHOUT_LAND } else { MOST_COVERED };
        let mut annotator = Annotator { session, style, view, lettering };
        let legend = if strip > 0.0 { annotator.add_legend(strip) } else { Annotations::default() };
        if let Some(caveat) = &session.appearance.caveat {
            annotator.lettering.add_caveat(caveat, CAVEAT_SIZE, view.origin.x);
        }
        if lit.is_empty() && style.most_labels() > 0 {
            annotator.name_regions();
        }
        // Nodes that glide pile up in their clusters.
        if session.status.glide.is_none() {
            annotator.label_nodes(lit);
        }
        Annotations { texts: annotator.lettering.texts, ..legend }
    }

    /// With the room that texts leave round it.
    fn disc(&self, node: usize) -> Disc {
        let disc = self.session.disc(self.view, node);
        Disc { radius: disc.radius + 1.0, ..disc }
    }

    fn name_regions(&mut self) {
        let Session { shown, points, status, .. } = self.session;
        let nodes = 0..if shown.nodes <= ALL_IN_SIGHT { points.len() } else { 0 };
        let spared =
            Vec::from_iter(nodes.filter(|&node| shown.has(node)).map(|node| self.disc(node)));
        status.geography.places.iter().for_each(|place| self.name(place, &spared));
    }

    fn name(&mut self, place: &Place, spared: &[Disc]) {
        let (view, appearance) = (self.view, &self.session.appearance);
        let side = place.side * view.camera.scale;
        let (least, [lowest, highest]) = match place.level {
            Level::District => (LEAST_DISTRICT, DISTRICT_HEIGHTS),
            _ if self.session.backdrop.is_none() => (LEAST_WITHOUT_LAND, COMMUNITY_HEIGHTS),
            _ => (LEAST_NAMED_ON_SCREEN, COMMUNITY_HEIGHTS),
        };
        let away = view.on_screen(place.spots[0]).distance(view.origin);
        let is_seen = away < view.canvas.length() / 2.0 + side
            && (least..1.5 * view.canvas.max_element()).contains(&side);
        let Some(regions) = appearance.regions.as_ref().filter(|_| is_seen) else { return };
        let Some(caption) = self.lettering.typesetter.caption(regions, place.level, place.region)
        else {
            return;
        };
        let heights = [(NAME_HEIGHT * side).clamp(lowest, highest).round(), lowest];
        let sites = |size: Vec2| {
            let spots =
                place.spots.iter().filter(move |_| size.element_product() <= 2.0 * side * side);
            let is_clear = move |&corner: &Vec2| {
                !spared.iter().any(|disc| disc.touches(corner, corner + size))
            };
            let corners = spots.map(move |&spot| view.on_screen(spot) - size / 2.0);
            corners.filter(is_clear).map(|corner| Site { corner, harm: 0.0 })
        };
        self.lettering.add_name(&caption, &heights, Some(appearance.colors[place.member]), sites);
    }

    fn label_nodes(&mut self, lit: &[usize]) {
        let Self { session, style, view, .. } = *self;
        let spacing = view.side() / (session.shown.nodes.max(1) as f32).sqrt();
        let has_names = self.lettering.texts.iter().any(|text| text.is_bold);
        if !lit.is_empty() || style.labels.is_some() {
            self.lettering.room = f32::INFINITY;
        } else if has_names && spacing < CROWDED {
            return;
        }
        let wanted = style.most_labels().max(usize::from(!lit.is_empty()));
        let color = style.background.ink().mix(style.background, LABEL_FADE * f32::from(has_names));
        let label = session.document.network.labels();
        let largest =
            session.appearance.by_size.iter().map(|&node| node as usize).filter(|_| lit.is_empty());
        let candidates =
            lit.iter().copied().chain(largest).filter(|&node| session.is_in_sight(view, node));
        let is_labelled =
            |&node: &usize| self.lettering.add_label(self.disc(node), label(node), color);
        candidates
            .take(wanted.saturating_mul(CANDIDATES))
            .filter(is_labelled)
            .take(wanted)
            .for_each(drop);
    }

    /// Gives all of it but its texts.
    fn add_legend(&mut self, width: f32) -> Annotations {
        let ([low, high], session) = (self.view.area, self.session);
        let corner = vec2(high.x - width + MARGIN / 2.0, low.y + MARGIN);
        let most = ((high.y - corner.y - MARGIN) / (PITCH * LINE) - 1.0) as usize;
        let rows = &session.legend[..most.min(session.legend.len())];
        let size = vec2(width - MARGIN, PITCH * LINE * (rows.len() + 1) as f32);
        let legend = LegendBox { corner, size, font: LINE };
        let clickable = rows
            .iter()
            .enumerate()
            .filter_map(|(place, row)| Some((legend.row_area(place), row.category?)));
        Annotations {
            texts: Vec::new(),
            swatches: legend.write(&session.appearance.legend.title, rows, &mut self.lettering),
            legend: Some(legend.area()),
            rows: clickable.collect(),
        }
    }
}
