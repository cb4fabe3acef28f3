//! Sums the colours of the lines that cross each pixel of a band.
//!
//! Edges are summed, not painted over each other, so a million faint ones keep their colours and
//! their order does not matter. The window does the same.

use glam::{DVec2, Vec2, Vec4};

/// Rows of a power of two in length would all fall into the same sets of the cache.
const PADDING: usize = 4;

pub struct LineSums {
    size: [usize; 2],
    /// Red, green and blue times the ink, and the ink.
    sums: Vec<Vec4>,
}

/// A line along its longer axis.
struct Course {
    steps: std::ops::Range<usize>,
    /// Where the middle of the first step lies across that axis, and how far each step moves it.
    start: f32,
    slope: f32,
    /// The distance in memory of a step along and across, and the pixels across.
    strides: [usize; 2],
    breadth: usize,
}

impl LineSums {
    pub fn new(size: [usize; 2]) -> Self {
        Self { size, sums: vec![Vec4::ZERO; (size[0] + PADDING) * size[1]] }
    }

    pub fn pixels(&self) -> impl Iterator<Item = Vec4> {
        self.sums.chunks(self.size[0] + PADDING).flat_map(|row| &row[..self.size[0]]).copied()
    }

    /// Shares each step's area among the pixels across the line.
    pub fn add_smooth(&mut self, ends: [Vec2; 2], width: f32, ink: Vec4) {
        let Some(course) = self.course(ends, width + 1.0) else { return };
        let Course { start, slope, strides, breadth, .. } = course;
        // A slanted line is cut across at an angle, and so is wider there.
        let width = width * (1.0 + slope * slope).sqrt();
        for (done, step) in course.steps.enumerate() {
            let low = start + slope * done as f32 - width / 2.0;
            let (mut from, high) = (low.max(0.0), (low + width).min(breadth as f32));
            let mut cell = from as i32;
            while from < high {
                let to = ((cell + 1) as f32).min(high);
                self.sums[step * strides[0] + cell as usize * strides[1]] += ink * (to - from);
                (from, cell) = (to, cell + 1);
            }
        }
    }

    /// Gives each step to one pixel, for lines too faint for their stairs to show.
    pub fn add_rough(&mut self, ends: [Vec2; 2], ink: Vec4) {
        let Some(Course { steps, start, slope, strides, breadth }) = self.course(ends, 1.0) else {
            return;
        };
        let ink = ink * (1.0 + slope * slope).sqrt();
        let fixed = |x: f32| (x * 65536.0) as i32;
        let (mut across, slope) = (fixed(start), fixed(slope));
        for step in steps {
            let cell = (across >> 16) as usize;
            if cell < breadth {
                self.sums[step * strides[0] + cell * strides[1]] += ink;
            }
            across += slope;
        }
    }

    fn course(&self, ends: [Vec2; 2], margin: f32) -> Option<Course> {
        let corner = Vec2::new(self.size[0] as f32, self.size[1] as f32);
        let [a, b] = clip(ends, Vec2::splat(-margin), corner + margin)?;
        let (along, across) = if (b - a).x.abs() >= (b - a).y.abs() { (0, 1) } else { (1, 0) };
        let (start, end) = if a[along] <= b[along] { (a, b) } else { (b, a) };
        let slope = (end - start)[across] / (end - start)[along].max(1e-6);
        let steps =
            (start[along] + 0.5) as usize..((end[along] + 0.5) as usize).min(self.size[along]);
        let strides = [1, self.size[0] + PADDING];
        Some(Course {
            start: start[across] + slope * (steps.start as f32 + 0.5 - start[along]),
            steps,
            slope,
            strides: [strides[along], strides[across]],
            breadth: self.size[across],
        })
    }
}

/// The part of a line within a box. A far end would leave `f32` no digits for the near one.
fn clip(ends: [Vec2; 2], low: Vec2, high: Vec2) -> Option<[Vec2; 2]> {
    if ends.iter().all(|end| end.cmpge(low).all() && end.cmple(high).all()) {
        return Some(ends);
    }
    let (start, span) = (ends[0].as_dvec2(), ends[1].as_dvec2() - ends[0].as_dvec2());
    let inverse = DVec2::select(span.cmpeq(DVec2::ZERO), DVec2::splat(1e30), span.recip());
    let to_low = (low.as_dvec2() - start) * inverse;
    let to_high = (high.as_dvec2() - start) * inverse;
    let enter = to_low.min(to_high).max_element().max(0.0);
    let leave = to_low.max(to_high).min_element().min(1.0);
    (enter < leave).then(|| [enter, leave].map(|share| (start + span * share).as_vec2()))
}
