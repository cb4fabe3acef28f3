//! Where the names, the labels and the legend stand. The screen and a saved picture both show these.

use glam::{Vec2, vec2};

use super::geography::Place;
use super::layers::View;
use super::session::Session;
use crate::picture::look::{ALL_IN_SIGHT, CANDIDATES, CROWDED, LEAST_NAMED_ON_SCREEN, NAME_TINT};
use crate::picture::scene::shapes::{Disc, Text};
use crate::picture::text::labels::{LabelSpace, shorten, shorten_to};
use crate::picture::{Color, Style};
use crate::regions::Level;

/// In points: the height of a line, the distance between the legend's rows, and its margin.
pub const LINE: f32 = 14.5;
const PITCH: f32 = 18.0;
pub const MARGIN: f32 = 16.0;
/// A legend may take this share of the canvas's width, or else it is left out.
const LEGEND_SHARE: f32 = 0.36;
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

/// A box, by its corners.
pub type Area = [Vec2; 2];

pub fn is_within(point: Vec2, [low, high]: Area) -> bool {
    point.cmpge(low).all() && point.cmple(high).all()
}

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
    let is_shown = style.legend && !session.legend.is_empty() && width <= LEGEND_SHARE * canvas;
    if is_shown { width } else { 0.0 }
}

pub struct Annotator<'a> {
    session: &'a Session,
    style: &'a Style,
    view: &'a View,
    area: Area,
    space: LabelSpace,
    /// The square points that further texts may cover.
    room: f32,
    done: Annotations,
}

impl<'a> Annotator<'a> {
    /// `lit` is a node and its neighbours, whose labels replace all others.
    pub fn annotate(
        session: &'a Session,
        style: &'a Style,
        view: &'a View,
        area: Area,
        lit: &[usize],
    ) -> Annotations {
        let strip = legend_width(session, style, area[1].x - area[0].x);
        let space = LabelSpace::new(area[0], area[1]);
        let body = view.side().powi(2).min(view.canvas.element_product());
        let is_bare = session.backdrop.is_none() && session.shown.nodes > ALL_IN_SIGHT;
        let room = body * if is_bare { MOST_COVERED_WITHOUT_LAND } else { MOST_COVERED };
        let mut annotator =
            Self { session, style, view, area, space, room, done: Annotations::default() };
        if strip > 0.0 {
            annotator.add_legend(strip);
        }
        annotator.add_caveat();
        if lit.is_empty() && style.most_labels() > 0 {
            annotator.name_regions();
        }
        // Nodes that glide pile up in their clusters.
        if session.status.glide.is_none() {
            annotator.label_nodes(lit);
        }
        annotator.done
    }

    fn size_of(&self, text: &str, height: f32) -> Vec2 {
        height * vec2(self.session.typesetter.borrow_mut().width(text), 1.0)
    }

    fn write(&mut self, corner: Vec2, text: String, color: Color) {
        self.done.texts.push(Text { corner, height: LINE, text, color, is_bold: false });
    }

    fn disc(&self, node: usize) -> Disc {
        let appearance = &self.session.appearance;
        let radius = self.view.radii()(appearance.radii[node]);
        Disc {
            centre: self.view.on_screen(self.session.points[node]),
            radius,
            color: appearance.colors[node],
        }
    }

    fn add_caveat(&mut self) {
        let Some(caveat) = &self.session.appearance.caveat else { return };
        let size = self.size_of(caveat, LINE + 2.0);
        let corner = vec2(self.view.origin.x - size.x / 2.0, self.area[0].y + MARGIN / 2.0);
        self.space.reserve(corner, size);
        let color = self.style.background.ink();
        self.done.texts.push(Text {
            corner,
            height: size.y,
            text: caveat.clone(),
            color,
            is_bold: true,
        });
    }

    fn name_regions(&mut self) {
        let session = self.session;
        let shown = (0..session.points.len()).filter(|&node| session.shown.has(node));
        let spared = if session.shown.nodes <= ALL_IN_SIGHT {
            shown.map(|node| self.disc(node)).collect()
        } else {
            Vec::new()
        };
        for place in &session.status.geography.places {
            self.name(place, &spared);
        }
    }

    /// Gives `None` if the place gets no name.
    fn name(&mut self, place: &Place, spared: &[Disc]) -> Option<()> {
        let view = self.view;
        let side = place.side * view.camera.scale;
        let (least, [lowest, highest]) = match place.level {
            Level::District => (LEAST_DISTRICT, DISTRICT_HEIGHTS),
            _ if self.session.backdrop.is_none() => (LEAST_WITHOUT_LAND, COMMUNITY_HEIGHTS),
            _ => (LEAST_NAMED_ON_SCREEN, COMMUNITY_HEIGHTS),
        };
        let is_near = view.on_screen(place.spots[0]).distance(view.origin)
            < view.canvas.length() / 2.0 + side;
        if !is_near || !(least..1.5 * view.canvas.max_element()).contains(&side) {
            return None;
        }
        let regions = self.session.appearance.regions.as_ref()?;
        let shaped =
            self.session.typesetter.borrow_mut().caption(regions, place.level, place.region)?;
        let (caption, shape) = &*shaped;
        let usual = (NAME_HEIGHT * side).clamp(lowest, highest).round();
        let (corner, height) = [usual, lowest].into_iter().find_map(|height| {
            let size = *shape * height;
            let fits = size.element_product() <= self.room.min(2.0 * side * side);
            let corners =
                place.spots.iter().map(|&spot| view.on_screen(spot) - size / 2.0).filter(|_| fits);
            let clear = corners
                .filter(|&corner| !spared.iter().any(|disc| disc.touches(corner, corner + size)));
            Some((self.space.take_first(clear, size)?, height))
        })?;
        self.room -= (*shape * height).element_product();
        let tint = self.session.appearance.colors[place.member];
        let color = self.style.background.ink().mix(tint, NAME_TINT);
        let typesetter = &self.session.typesetter;
        let width = |line: &str, height: f32| height * typesetter.borrow_mut().width(line);
        let lines = Text::of_caption(caption, corner, shape.x * height, height, color, width);
        self.done.texts.extend(lines);
        Some(())
    }

    fn label_nodes(&mut self, lit: &[usize]) {
        let session = self.session;
        let spacing = self.view.side() / (session.shown.nodes.max(1) as f32).sqrt();
        let has_names = self.done.texts.iter().any(|text| text.is_bold);
        let is_crowded = has_names && spacing < CROWDED && self.style.labels.is_none();
        let mut wanted = if !lit.is_empty() {
            self.style.most_labels().max(1)
        } else if is_crowded {
            0
        } else {
            self.style.most_labels()
        };
        let background = self.style.background;
        let color = background.ink().mix(background, if has_names { LABEL_FADE } else { 0.0 });
        let label = session.document.network.labels();
        let largest =
            session.appearance.by_size.iter().map(|&node| node as usize).filter(|_| lit.is_empty());
        let is_visible = |&node: &usize| {
            let centre = self.view.on_screen(session.points[node]);
            session.shown.has(node) && is_within(centre, self.area)
        };
        let candidates = lit.iter().copied().chain(largest).filter(is_visible);
        for node in Vec::from_iter(candidates.take(wanted.saturating_mul(CANDIDATES))) {
            let (text, disc) = (shorten(label(node)), self.disc(node));
            let size = self.size_of(&text, LINE);
            let has_room = !lit.is_empty()
                || self.style.labels.is_some()
                || size.element_product() <= self.room;
            if wanted > 0
                && has_room
                && let Some(corner) = self.space.place(disc.centre, disc.radius + 1.0, size)
            {
                self.write(corner, text, color);
                wanted -= 1;
                self.room -= size.element_product();
            }
        }
    }

    fn add_legend(&mut self, width: f32) {
        let (session, ink) = (self.session, self.style.background.ink());
        let corner = vec2(self.area[1].x - width + MARGIN / 2.0, self.area[0].y + MARGIN);
        let most = ((self.area[1].y - corner.y - MARGIN) / PITCH - 1.0).max(0.0) as usize;
        self.write(corner, shorten(&session.appearance.legend.title), ink);
        let mut start = corner;
        for row in session.legend.iter().take(most) {
            start.y += PITCH;
            let faded = |color: Color| {
                if row.is_empty { color.mix(self.style.background, 0.6) } else { color }
            };
            let swatch = |color| Disc {
                centre: start + vec2(5.0, LINE / 2.0),
                radius: 4.5,
                color: faded(color),
            };
            self.done.swatches.extend(row.color.map(swatch));
            self.done.rows.extend(
                row.category
                    .map(|category| ([start, start + vec2(width - MARGIN, PITCH)], category)),
            );
            self.write(start + Vec2::X * MARGIN, row.text.clone(), faded(ink));
        }
        let [low, high] = [corner - 6.0, start + vec2(width - MARGIN, PITCH) + 4.0];
        self.space.reserve(low, high - low);
        self.done.legend = Some([low, high]);
    }
}
