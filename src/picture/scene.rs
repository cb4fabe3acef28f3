//! A drawing as lines, discs and texts in pixels, which PNG, GIF and SVG all start from.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::appearance::edge_depth;
use super::atlas::Backdrop;
use super::framing::Frame;
use super::lettering::Lettering;
use super::shapes::{Disc, Line, Text};
use super::territory::Territory;
use super::{Color, ColorBy, Painter, palette, projection};
use crate::Result;
use crate::formats::{Drawing, Look};
use crate::limits::check_count;

/// Smaller discs would fade from sight.
const MIN_RADIUS: f32 = 0.7;
/// How many of the largest nodes are tried for each label.
const CANDIDATES: usize = 4;
/// Larger frames make a GIF too heavy to share.
const MAX_FRAME_SIDE: f32 = 720.0;
/// On an atlas, an edge has faded by half at this many spacings of the nodes, or at this share of
/// the drawing's side if that is more. Long edges would otherwise grey the regions out.
const FADED_AT: (f32, f32) = (4.0, 0.025);
/// Edges that have faded further than this are left out.
const FAINTEST: f32 = 0.02;
/// An atlas has this share of the usual ink in its edges, so that its names stand out.
const ATLAS_INK: f32 = 0.6;
/// An atlas of more nodes than this shows only the names of its regions.
const MOST_LABELLED: usize = 2000;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Still,
    /// One frame of an animation.
    Frame,
}

pub struct Scene {
    pub width: u32,
    pub height: u32,
    pub background: Color,
    pub backdrop: Option<Backdrop>,
    pub lines: Vec<Line>,
    pub line_width: f32,
    /// See [`edge_depth`].
    pub line_depth: f32,
    /// From the back to the front.
    pub discs: Vec<Disc>,
    pub texts: Vec<Text>,
    /// The number of nodes that the picture leaves out.
    pub outside: usize,
}

/// Where the nodes are on the canvas, and how they look there.
pub struct Nodes {
    canvas: Vec2,
    /// The point of the drawing that is in the middle, and the pixels in one of its units.
    centre: Vec2,
    scale: f32,
    /// See [`Frame::filled_side`].
    side: f32,
    discs: Vec<Disc>,
    depths: Vec<f32>,
    /// Those of an atlas: who holds the land, and the communities' colours if the nodes have them.
    territory: Option<Territory>,
    region_colors: Option<Vec<Color>>,
}

impl Nodes {
    pub fn new(painter: &Painter, drawing: &Drawing<'_>, medium: Medium) -> Result<Self> {
        let Painter { style, appearance, .. } = painter;
        check_count("positions", drawing.positions.len(), appearance.colors.len())?;
        let zoom = match medium {
            Medium::Still => 1.0,
            Medium::Frame => (MAX_FRAME_SIDE / style.width.max(style.height) as f32).min(1.0),
        };
        let canvas =
            (Vec2::new(style.width as f32, style.height as f32) * zoom).round().max(Vec2::ONE);
        let points = projection::flatten(drawing.positions);
        let flat: Vec<_> = points.iter().map(|point| point.with_z(0.0)).collect();
        let frame = match style.frame_all {
            true => Frame::of(flat.iter().copied()),
            false => Frame::of_main_body(&flat, |node| appearance.in_body[node]),
        };
        let bends = drawing.bends.into_iter().flat_map(|bends| bends.iter());
        let bends = bends.flat_map(|(_, points)| points.map(|[x, y]| Vec3::new(x, y, 0.0)));
        let frame = Frame::of([frame.low, frame.high].into_iter().chain(bends));
        let largest = appearance.by_size.first().filter(|_| appearance.radius_scale.is_none());
        let largest = largest.map_or(0.0, |&node| appearance.radii[node as usize]);
        let extent =
            (frame.high - frame.low).xy().max(Vec2::splat(frame.side() / 100.0)) + 2.0 * largest;
        let scale = (0.9 * canvas / extent).min_element();
        let mut nodes = Self {
            canvas,
            centre: frame.centre().xy(),
            scale,
            side: frame.filled_side(&flat) * scale,
            discs: Vec::new(),
            depths: points.iter().map(|point| point.z).collect(),
            territory: None,
            region_colors: None,
        };
        let radius_scale = appearance.radius_scale.map_or(scale, |share| share * nodes.side);
        let discs = (0..points.len()).map(|node| Disc {
            centre: nodes.to_pixels(points[node].xy()),
            radius: (appearance.radii[node] * radius_scale).max(MIN_RADIUS),
            color: appearance.colors[node],
        });
        nodes.discs = discs.collect();
        // Colours that follow the positions would flicker in an animation.
        if medium == Medium::Still {
            nodes.divide_land(painter);
        }
        Ok(nodes)
    }

    /// Their colours, and their radii in the drawing's units.
    pub fn looks(&self) -> Vec<Look> {
        self.discs
            .iter()
            .map(|disc| Look { color: disc.color.0, radius: disc.radius / self.scale })
            .collect()
    }

    fn to_pixels(&self, point: Vec2) -> Vec2 {
        self.canvas / 2.0 + (point - self.centre) * Vec2::new(self.scale, -self.scale)
    }

    fn spacing(&self) -> f32 {
        self.side / (self.discs.len() as f32).sqrt().max(1.0)
    }

    fn divide_land(&mut self, painter: &Painter) {
        let Some(atlas) = &painter.atlas else { return };
        let members = self
            .discs
            .iter()
            .zip(&atlas.of_nodes)
            .filter_map(|(disc, community)| Some((disc.centre, (*community)?)));
        let territory = Territory::new(self.canvas, self.spacing(), members);
        if painter.style.color_by == ColorBy::Community {
            let colors = atlas.colors(&territory);
            for (disc, community) in self.discs.iter_mut().zip(&atlas.of_nodes) {
                disc.color =
                    community.map_or(palette::NEUTRAL, |community| colors[community as usize]);
            }
            self.region_colors = Some(colors);
        }
        self.territory = Some(territory);
    }

    fn lines(&self, painter: &Painter, drawing: &Drawing<'_>) -> Vec<Line> {
        let faded_at = (FADED_AT.0 * self.spacing()).max(FADED_AT.1 * self.side);
        let mut lines = Vec::new();
        for &[a, b] in &painter.pairs {
            let (from, to) = (self.discs[a as usize], self.discs[b as usize]);
            let strength = match painter.atlas {
                Some(_) => {
                    1.0 / (1.0 + from.centre.distance_squared(to.centre) / (faded_at * faded_at))
                }
                None => 1.0,
            };
            if strength >= FAINTEST {
                let bends = drawing.bends.and_then(|bends| bends.get(a, b)).into_iter().flatten();
                bends.map(|bend| self.to_pixels(bend.into())).chain([to.centre]).fold(
                    from.centre,
                    |start, end| {
                        lines.push(Line {
                            ends: [start, end],
                            color: from.color.mix(to.color, 0.5),
                            strength,
                        });
                        end
                    },
                );
            }
        }
        lines
    }

    /// The discs that are on the canvas, from the back to the front.
    fn shown(&self, painter: &Painter) -> Vec<Disc> {
        let mut order: Vec<_> =
            painter.appearance.by_size.iter().rev().map(|&node| node as usize).collect();
        order.sort_by(|&a, &b| self.depths[a].total_cmp(&self.depths[b]));
        let is_inside = |disc: &Disc| {
            disc.centre.cmpge(Vec2::splat(-disc.radius)).all()
                && disc.centre.cmple(self.canvas + disc.radius).all()
        };
        order.into_iter().map(|node| self.discs[node]).filter(is_inside).collect()
    }

    fn add_names(&self, lettering: &mut Lettering, painter: &Painter, drawing: &Drawing<'_>) {
        let mut most = painter.style.labels;
        if let Some((atlas, territory)) =
            painter.atlas.as_ref().zip(self.territory.as_ref()).filter(|_| most > 0)
        {
            let labelled = if self.discs.len() > MOST_LABELLED { &[] } else { &self.discs[..] };
            let (regions, colors) = (atlas.regions(territory), self.region_colors.as_deref());
            lettering.add_region_names(atlas, &regions, colors, labelled);
            most = most.min(labelled.len());
        }
        let (label, by_size) = (drawing.network.labels(), painter.appearance.by_size.iter());
        let candidates = by_size.take(most.saturating_mul(CANDIDATES)).map(|&node| node as usize);
        candidates
            .filter(|&node| lettering.add_label(self.discs[node], label(node)))
            .take(most)
            .for_each(drop);
    }
}

impl Scene {
    pub fn new(painter: &Painter, drawing: &Drawing<'_>, medium: Medium) -> Result<Self> {
        let (Painter { style, appearance, .. }, nodes) =
            (painter, Nodes::new(painter, drawing, medium)?);
        let (canvas, area, lines) =
            (nodes.canvas, nodes.side * nodes.side, nodes.lines(painter, drawing));
        let inks = lines.iter().map(|line| {
            line.strength * line.ends[0].distance(line.ends[1]).min(canvas.max_element())
        });
        let ink = inks.map(f64::from).sum::<f64>() as f32;
        let line_width = (0.05 * area / ink.max(1.0)).min(canvas.min_element() / 800.0).max(1.0);

        let (mut discs, mut lettering) =
            (nodes.shown(painter), Lettering::new(canvas, style.background));
        let outside = nodes.discs.len() - discs.len();
        // Regions that bear their names need no legend.
        let needs_legend = !appearance.legend.entries.is_empty() && nodes.region_colors.is_none();
        if style.legend && needs_legend && canvas.min_element() >= 400.0 {
            // In an animation it stays in one corner.
            let corners = if medium == Medium::Frame { 1 } else { 4 };
            discs.extend(lettering.add_legend(&appearance.legend, &discs, corners));
        }
        nodes.add_names(&mut lettering, painter, drawing);
        let land = nodes.territory.as_ref().zip(nodes.region_colors.as_ref());
        Ok(Self {
            width: canvas.x as u32,
            height: canvas.y as u32,
            background: style.background,
            backdrop: land
                .map(|(territory, colors)| Backdrop::new(territory, colors, style.background)),
            line_depth: edge_depth(ink * line_width, area)
                * if painter.atlas.is_some() { ATLAS_INK } else { 1.0 },
            lines,
            line_width,
            discs,
            texts: lettering.texts,
            outside,
        })
    }
}
