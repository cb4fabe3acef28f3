//! Turns a scene into pixels, band by band.

use std::convert::Infallible;
use std::ops::Range;

use glam::{Vec2, Vec4};
use rayon::prelude::*;

use super::line_sums::LineSums;
use crate::engine::support::{hash, in_order};
use crate::picture::Color;
use crate::picture::scene::Scene;
use crate::picture::scene::shapes::{Arrowhead, Disc, Line, Text};
use crate::picture::scene::strokes::{RUN, Strokes};
use crate::picture::text::ShapedText;

/// The rows that one task paints.
const BAND: usize = 32;
/// Lines of less depth than this are not smoothed.
const FAINT: f32 = 0.1;
/// Among this many, neither are those that have faded to that depth.
const MANY_LINES: usize = 100_000;
/// Where lines would cover the picture more often than this, none can be told from the others. A
/// sample then stands for those that are over this many pixels long.
const MOST_INK: f32 = 8.0;
const LONG: f32 = 12.0;
/// Even the densest edges leave the nodes standing out.
pub(crate) const MAX_EDGE_OPACITY: f32 = 0.8;

pub fn paint(scene: &Scene) -> Vec<[u8; 3]> {
    let mut pixels = Vec::with_capacity(scene.width as usize * scene.height as usize);
    let Ok(()) = paint_bands::<Infallible>(scene, |band| {
        pixels.extend(band);
        Ok(())
    });
    pixels
}

/// Hands the pixels to `take` band by band, from the top down.
pub fn paint_bands<E>(
    scene: &Scene,
    take: impl FnMut(Vec<[u8; 3]>) -> Result<(), E>,
) -> Result<(), E> {
    let (width, height) = (scene.width as usize, scene.height as usize);
    let strokes = &scene.strokes;
    let bands = height.div_ceil(BAND);
    let stride = (strokes.length / (MOST_INK * (width * height) as f32)).max(1.0) as u32;
    let lines = Bins::new(strokes.lines.par_iter().map(Vec::as_slice), bands, |place, line| {
        let [a, b] = line.ends;
        let reach = line.width * strokes.width + 1.0;
        let is_drawn = !is_long(line) || hash(place as u32).is_multiple_of(stride);
        is_drawn.then_some([a.y.min(b.y) - reach, a.y.max(b.y) + reach])
    });
    let discs = Bins::new(scene.discs.par_chunks(RUN), bands, |_, disc| {
        Some([-1.0, 1.0].map(|side| disc.centre.y + side * (disc.radius + disc.rim() + 1.0)))
    });
    let texts: Vec<_> = scene.texts.par_iter().map(Marks::of).collect();
    let paint_band = |band: usize| {
        let rows = band * BAND..height.min((band + 1) * BAND);
        let pixels = vec![scene.background.0; width * rows.len()];
        let mut canvas = Canvas { width, rows, pixels };
        if let Some(backdrop) = &scene.backdrop {
            backdrop.paint(&mut canvas.pixels, width, band * BAND);
        }
        canvas.draw_lines(strokes, stride, lines.of(band));
        strokes.arrowheads.iter().for_each(|&head| canvas.draw_arrowhead(head));
        discs.of(band).for_each(|disc| canvas.draw_disc(disc, scene.background));
        texts.iter().for_each(|marks| canvas.draw_text(marks, scene.background));
        canvas.pixels
    };
    in_order(bands, paint_band, take)
}

fn is_long(line: &Line) -> bool {
    line.ends[0].distance_squared(line.ends[1]) > LONG * LONG
}

/// For each run of shapes, the places of those that touch each band.
struct Bins<'a, T>(Vec<(&'a [T], Vec<Vec<u16>>)>);

impl<'a, T: Copy + Sync> Bins<'a, T> {
    const BATCH: usize = 256;

    /// `rows` gives the top and the bottom of a shape that is to be drawn.
    fn new(
        runs: impl IndexedParallelIterator<Item = &'a [T]>,
        bands: usize,
        rows: impl Fn(usize, &T) -> Option<[f32; 2]> + Sync,
    ) -> Self {
        let runs = runs.enumerate().map(|(run, shapes)| {
            let mut bins = vec![Vec::new(); bands];
            for (place, shape) in shapes.iter().enumerate() {
                let Some([top, bottom]) = rows(run * RUN + place, shape) else { continue };
                let touched =
                    bins.iter_mut().take(bottom as usize / BAND + 1).skip(top as usize / BAND);
                touched.for_each(|bin| bin.push(place as u16));
            }
            (shapes, bins)
        });
        Self(runs.collect())
    }

    fn of(&self, band: usize) -> impl Iterator<Item = T> {
        // Reading the shapes misses the cache. Copied in one loop, many of them wait at once.
        self.0.iter().flat_map(move |(shapes, bins)| {
            let batches = bins[band].chunks(Self::BATCH);
            batches.flat_map(|places| {
                Vec::from_iter(places.iter().map(|&place| shapes[usize::from(place)]))
            })
        })
    }
}

struct Canvas {
    width: usize,
    rows: Range<usize>,
    pixels: Vec<[u8; 3]>,
}

impl Canvas {
    fn blend(&mut self, x: i32, y: i32, color: Color, coverage: f32) {
        if (0..self.width).contains(&(x as usize)) && self.rows.contains(&(y as usize)) {
            let pixel = &mut self.pixels[(y as usize - self.rows.start) * self.width + x as usize];
            *pixel = Color(*pixel).mix(color, coverage.clamp(0.0, 1.0)).0;
        }
    }

    fn draw_lines(&mut self, strokes: &Strokes, stride: u32, lines: impl Iterator<Item = Line>) {
        let mut sums = LineSums::new([self.width, self.rows.len()]);
        let are_many = strokes.lines.iter().map(Vec::len).sum::<usize>() > MANY_LINES;
        let top = Vec2::Y * self.rows.start as f32;
        for line in lines {
            let [r, g, b] = line.color.0.map(f32::from);
            let width = line.width * strokes.width;
            let stands_for = if is_long(&line) { stride as f32 } else { 1.0 };
            let ends = line.ends.map(|end| end - top);
            let ink = stands_for * line.strength * Vec4::new(r, g, b, 1.0);
            let strength = if are_many { line.strength } else { 1.0 };
            match strokes.depth * strength < FAINT && width <= 1.0 {
                true => sums.add_rough(ends, ink * width),
                false => sums.add_smooth(ends, width, ink),
            }
        }
        let pixels = self.pixels.iter_mut().zip(sums.pixels());
        for (pixel, sum) in pixels.filter(|(_, sum)| sum.w > 0.0) {
            let color = Color((sum.truncate() / sum.w).to_array().map(|channel| channel as u8));
            let opacity = MAX_EDGE_OPACITY * (1.0 - (-strokes.depth * sum.w).exp());
            *pixel = Color(*pixel).mix(color, opacity).0;
        }
    }

    /// The pixels of this band that a box touches.
    fn pixels_within(
        &self,
        low: Vec2,
        high: Vec2,
    ) -> impl Iterator<Item = (i32, i32, Vec2)> + use<> {
        let end = high + 1.0;
        let rows = (low.y as usize).max(self.rows.start)..(end.y as usize).min(self.rows.end);
        let columns = low.x as usize..(end.x as usize).min(self.width);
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

    fn draw_text(&mut self, Marks { pixels, halo, color }: &Marks, background: Color) {
        let rows = self.rows.start as i32 - halo..self.rows.end as i32 + halo;
        let first = |row: i32| pixels.partition_point(|&(_, y, _)| y < row);
        let near = &pixels[first(rows.start)..first(rows.end)];
        for &(x, y, coverage) in near {
            for (dx, dy) in (-halo..=*halo).flat_map(|dx| (-halo..=*halo).map(move |dy| (dx, dy))) {
                self.blend(x + dx, y + dy, background, 0.7 * coverage / *halo as f32);
            }
        }
        near.iter().for_each(|&(x, y, coverage)| self.blend(x, y, *color, coverage));
    }
}

/// A text as the pixels that it covers, from the top down.
struct Marks {
    pixels: Vec<(i32, i32, f32)>,
    /// How far the background's colour reaches round them.
    halo: i32,
    color: Color,
}

impl Marks {
    fn of(text: &Text) -> Self {
        // The font has one weight, so bold strokes are widened.
        let extra = if text.is_bold { (text.height / 20.0).round().max(1.0) as i32 } else { 0 };
        let (corner, mut pixels) = (text.corner.as_ivec2(), Vec::new());
        ShapedText::new(&text.text).rasterize(text.height, |x, y, coverage| {
            if coverage > 0.1 {
                pixels.extend((0..=extra).map(|dx| (corner.x + x + dx, corner.y + y, coverage)));
            }
        });
        pixels.sort_by_key(|&(_, y, _)| y);
        Self { pixels, halo: (text.height / 12.0).clamp(1.0, 6.0) as i32, color: text.color }
    }
}
