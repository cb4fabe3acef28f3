//! Turns a scene into pixels, band by band.
//!
//! Edges are summed, not painted over each other, so a million faint ones keep their colours and
//! their order does not matter. The window does the same.

use std::ops::Range;

use glam::{DVec2, Vec2, Vec4};
use rayon::prelude::*;

use super::Color;
use super::scene::Scene;
use super::shapes::{Arrowhead, Disc, Line, Text};
use super::strokes::Strokes;
use super::text::ShapedText;

/// The rows that one task paints.
const BAND: usize = 32;

pub fn paint(scene: &Scene) -> Vec<[u8; 3]> {
    let width = scene.width as usize;
    let mut pixels = vec![scene.background.0; width * scene.height as usize];
    pixels.par_chunks_mut(BAND * width).enumerate().for_each(|(band, pixels)| {
        let mut canvas =
            Canvas { width, rows: band * BAND..band * BAND + pixels.len() / width, pixels };
        if let Some(backdrop) = &scene.backdrop {
            for (at, pixel) in (band * BAND * width..).zip(&mut *canvas.pixels) {
                *pixel = backdrop.at(at % width, at / width).0;
            }
        }
        canvas.draw_lines(&scene.strokes);
        scene.strokes.arrowheads.iter().for_each(|&head| canvas.draw_arrowhead(head));
        scene.discs.iter().for_each(|&disc| canvas.draw_disc(disc, scene.background));
    });
    let mut canvas = Canvas { width, rows: 0..scene.height as usize, pixels: &mut pixels };
    scene.texts.iter().for_each(|text| canvas.draw_text(text, scene.background));
    pixels
}

struct Canvas<'a> {
    width: usize,
    rows: Range<usize>,
    pixels: &'a mut [[u8; 3]],
}

impl Canvas<'_> {
    fn blend(&mut self, x: i32, y: i32, color: Color, coverage: f32) {
        if (0..self.width).contains(&(x as usize)) && self.rows.contains(&(y as usize)) {
            let pixel = &mut self.pixels[(y as usize - self.rows.start) * self.width + x as usize];
            *pixel = Color(*pixel).mix(color, coverage.clamp(0.0, 1.0)).0;
        }
    }

    fn draw_lines(&mut self, strokes: &Strokes) {
        let mut sums = vec![Vec4::ZERO; self.pixels.len()];
        let (top, size) = (
            Vec2::Y * self.rows.start as f32,
            Vec2::new(self.width as f32, self.rows.len() as f32),
        );
        for &Line { ends: [a, b], color, strength, width } in &strokes.lines {
            let reach = width * strokes.width + 1.0;
            if a.y.max(b.y) >= top.y - reach
                && a.y.min(b.y) <= top.y + size.y + reach
                && let Some(ends) = clip([a - top, b - top], Vec2::splat(-reach), size + reach)
            {
                let [r, g, b] = color.0.map(f32::from);
                add_line(
                    &mut sums,
                    [self.width, self.rows.len()],
                    ends,
                    width * strokes.width,
                    strength * Vec4::new(r, g, b, 1.0),
                );
            }
        }
        for (pixel, sum) in self.pixels.iter_mut().zip(sums).filter(|(_, sum)| sum.w > 0.0) {
            let color = Color((sum.truncate() / sum.w).to_array().map(|channel| channel as u8));
            *pixel = Color(*pixel)
                .mix(color, MAX_EDGE_OPACITY * (1.0 - (-strokes.depth * sum.w).exp()))
                .0;
        }
    }

    /// The pixels of this band that a box touches.
    fn pixels_within(
        &self,
        low: Vec2,
        high: Vec2,
    ) -> impl Iterator<Item = (i32, i32, Vec2)> + use<> {
        let rows =
            (low.y as usize).max(self.rows.start)..(high.y.ceil() as usize).min(self.rows.end);
        let columns = low.x as usize..(high.x.ceil() as usize).min(self.width);
        rows.flat_map(move |y| {
            columns.clone().map(move |x| (x as i32, y as i32, Vec2::new(x as f32, y as f32) + 0.5))
        })
    }

    fn draw_arrowhead(&mut self, Arrowhead { corners: [a, b, c], color, opacity }: Arrowhead) {
        for (x, y, point) in self.pixels_within(a.min(b).min(c) - 0.5, a.max(b).max(c) + 0.5) {
            let within = [(a, c), (c, b), (b, a)]
                .map(|(from, to)| (to - from).normalize_or_zero().perp_dot(point - from));
            let coverage = (0.5 + within.into_iter().fold(f32::MAX, f32::min)).clamp(0.0, 1.0);
            self.blend(x, y, color, opacity * coverage);
        }
    }

    fn draw_disc(&mut self, disc: Disc, background: Color) {
        let outer = disc.radius + disc.rim();
        let reach = outer + 0.5;
        for (x, y, point) in self.pixels_within(disc.centre - reach, disc.centre + reach) {
            let distance = disc.centre.distance(point);
            if disc.rim() > 0.0 {
                self.blend(x, y, background, reach - distance);
            }
            self.blend(x, y, disc.color, disc.radius + 0.5 - distance);
        }
    }

    fn draw_text(&mut self, label: &Text, background: Color) {
        let mut marks = Vec::new();
        ShapedText::new(&label.text).rasterize(label.height, |x, y, coverage| {
            marks.extend((coverage > 0.1).then_some((
                label.corner.x as i32 + x,
                label.corner.y as i32 + y,
                coverage,
            )));
        });
        if label.is_bold {
            // The font has one weight, so its strokes are widened.
            let extra = (label.height / 20.0).round().max(1.0) as i32;
            marks = marks
                .iter()
                .flat_map(|&(x, y, coverage)| (0..=extra).map(move |dx| (x + dx, y, coverage)))
                .collect();
        }
        let halo = (label.height / 12.0).clamp(1.0, 6.0) as i32;
        for &(x, y, coverage) in &marks {
            for (dx, dy) in (-halo..=halo).flat_map(|dx| (-halo..=halo).map(move |dy| (dx, dy))) {
                self.blend(x + dx, y + dy, background, 0.7 * coverage / halo as f32);
            }
        }
        marks.into_iter().for_each(|(x, y, coverage)| self.blend(x, y, label.color, coverage));
    }
}

/// Even the densest edges leave the nodes standing out.
pub(crate) const MAX_EDGE_OPACITY: f32 = 0.8;

/// The part of a line within a box. A far end would leave `f32` no digits for the near one.
fn clip(ends: [Vec2; 2], low: Vec2, high: Vec2) -> Option<[Vec2; 2]> {
    let (start, span) = (ends[0].as_dvec2(), ends[1].as_dvec2() - ends[0].as_dvec2());
    let inverse = DVec2::select(span.cmpeq(DVec2::ZERO), DVec2::splat(1e30), span.recip());
    let (to_low, to_high) =
        ((low.as_dvec2() - start) * inverse, (high.as_dvec2() - start) * inverse);
    let (enter, leave) =
        (to_low.min(to_high).max_element().max(0.0), to_low.max(to_high).min_element().min(1.0));
    (enter < leave).then(|| [enter, leave].map(|share| (start + span * share).as_vec2()))
}

/// Steps along the line's longer axis, and shares each step's area among the pixels across it.
fn add_line(sums: &mut [Vec4], size: [usize; 2], [a, b]: [Vec2; 2], width: f32, color: Vec4) {
    let (along, across) = if (b - a).x.abs() >= (b - a).y.abs() { (0, 1) } else { (1, 0) };
    let (start, end) = if a[along] <= b[along] { (a, b) } else { (b, a) };
    let (slope, strides) = ((end - start)[across] / (end - start)[along].max(1e-6), [1, size[0]]);
    // A slanted line is cut across at an angle, and so is wider there.
    let width = width * (1.0 + slope * slope).sqrt();
    for step in (start[along] + 0.5) as usize..((end[along] + 0.5) as usize).min(size[along]) {
        let low = start[across] + slope * (step as f32 + 0.5 - start[along]) - width / 2.0;
        let (mut from, high) = (low.max(0.0), (low + width).min(size[across] as f32));
        let mut cell = from as i32;
        while from < high {
            let to = ((cell + 1) as f32).min(high);
            sums[step * strides[along] + cell as usize * strides[across]] += color * (to - from);
            (from, cell) = (to, cell + 1);
        }
    }
}
