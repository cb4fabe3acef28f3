//! Where the nodes are on the canvas, and how they look there.

use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::countries::Countries;
use super::framing::Frame;
use super::projection;
use super::shapes::Disc;
use crate::Result;
use crate::engine::check_count;
use crate::formats::Drawing;
use crate::picture::atlas::territory::Territory;
use crate::picture::{ColorBy, Painter};
use crate::regions::{Level, Regions};

/// Smaller discs would fade from sight.
const MIN_RADIUS: f32 = 0.7;
/// The share of the canvas that the drawing fills.
const FILL: f32 = 0.9;

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Still,
    /// One frame of an animation.
    Frame,
}

/// All lengths are in pixels, unless they say otherwise.
pub struct Stage<'a> {
    pub painter: &'a Painter,
    pub drawing: &'a Drawing<'a>,
    pub canvas: Vec2,
    pub discs: Vec<Disc>,
    pub countries: Option<Countries>,
    /// The pixels in one of the drawing's units.
    pub scale: f32,
    /// The pixel at which the middle of the frame lies.
    middle: Vec2,
    /// In the drawing's units: the nodes, the part to show, its size with the largest disc, and its
    /// [filled side](Frame::filled_side).
    points: Vec<Vec3>,
    frame: Frame,
    extent: Vec2,
    filled_side: f32,
    /// The nodes that have edges, or all if none has. Isolates lie aside, and take little room.
    pub linked: usize,
}

impl<'a> Stage<'a> {
    pub fn new(painter: &'a Painter, drawing: &'a Drawing<'a>, canvas: Vec2) -> Result<Self> {
        let Painter { style, appearance, .. } = painter;
        check_count("positions", drawing.positions.len(), appearance.colors.len())?;
        let points = projection::flatten(drawing.positions);
        let flat: Vec<_> = points.par_iter().map(|point| point.with_z(0.0)).collect();
        let frame = match style.frame_all {
            true => Frame::of(flat.iter().copied()),
            false => Frame::of_main_body(&flat, |node| appearance.in_body[node]),
        };
        let bends = drawing.bends.into_iter().flat_map(|bends| bends.iter());
        let bends = bends.flat_map(|(_, points)| points.map(|[x, y]| Vec3::new(x, y, 0.0)));
        let frame = Frame::of([frame.low, frame.high].into_iter().chain(bends));
        let largest = appearance.by_size.first().filter(|_| appearance.radius_scale.is_none());
        let largest = largest.map_or(0.0, |&node| appearance.radii[node as usize]);
        let linked = appearance.degrees.iter().filter(|&&degree| degree > 0).count();
        let mut stage = Self {
            painter,
            drawing,
            canvas,
            discs: Vec::new(),
            countries: None,
            scale: 1.0,
            middle: Vec2::ZERO,
            points,
            frame,
            extent: frame.extent() + 2.0 * largest,
            filled_side: frame.filled_side(&flat),
            linked: if linked > 0 { linked } else { flat.len() },
        };
        stage.fit(0.0);
        Ok(stage)
    }

    /// Fills the canvas with the drawing, but for a margin on the left.
    pub fn fit(&mut self, margin: f32) {
        let appearance = &self.painter.appearance;
        let room = self.canvas - Vec2::X * margin;
        self.scale = (FILL * room / self.extent).min_element();
        self.middle = self.canvas - room / 2.0;
        let radius_scale = appearance.radius_scale.map_or(self.scale, |share| share * self.side());
        let discs = self.points.par_iter().enumerate().map(|(node, point)| Disc {
            centre: self.to_pixels(point.xy()),
            radius: (appearance.radii[node] * radius_scale).max(MIN_RADIUS),
            color: appearance.colors[node],
        });
        self.discs = discs.collect();
    }

    /// Gives the land to the regions of a level, if there are any. An atlas takes its colours from them.
    pub fn divide_land(&mut self, level: Level) {
        let Painter { style, appearance, .. } = self.painter;
        let Some(regions) = &appearance.regions else { return };
        let mut countries = self.countries_of(regions, level);
        if style.atlas && style.color_by == ColorBy::Community {
            countries.color(regions, self.drawing.positions, &mut self.discs);
        }
        self.countries = Some(countries);
    }

    pub fn countries_of(&self, regions: &Regions, level: Level) -> Countries {
        let member =
            |(node, disc): (usize, &Disc)| Some((disc.centre, regions.drawn_at(level, node)?));
        let members = self.discs.iter().enumerate().filter_map(member);
        let count = regions.count_of_several(level);
        let territory = Territory::new(self.canvas, self.spacing(), count, members);
        let above =
            (level == Level::District).then(|| self.countries_of(regions, Level::Community).into());
        Countries { level, territory, colors: None, above }
    }

    pub fn to_pixels(&self, point: Vec2) -> Vec2 {
        self.middle + (point - self.frame.centre().xy()) * Vec2::new(self.scale, -self.scale)
    }

    /// The width and height of the part that is shown.
    pub fn extent(&self) -> Vec2 {
        self.extent * self.scale
    }

    /// See [`Frame::filled_side`].
    pub fn side(&self) -> f32 {
        self.filled_side * self.scale
    }

    /// The mean distance between nodes that are next to each other.
    pub fn spacing(&self) -> f32 {
        self.side() / (self.linked as f32).sqrt().max(1.0)
    }

    /// The discs that are on the canvas, from the back to the front.
    pub fn shown(&self) -> Vec<Disc> {
        let mut order: Vec<_> = self.painter.appearance.by_size.iter().rev().copied().collect();
        if self.points.iter().any(|point| point.z != 0.0) {
            let depth = |node: u32| self.points[node as usize].z;
            order.par_sort_by(|&a, &b| depth(a).total_cmp(&depth(b)));
        }
        let discs = order.into_par_iter().map(|node| self.discs[node as usize]);
        discs.filter(|disc| disc.touches(Vec2::ZERO, self.canvas)).collect()
    }
}
