//! Shows the nodes on their way from one drawing to the next.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec3;

use super::link::{Command, FRAME, Link, State};
use crate::Positions;
use crate::engine::support::median;
use crate::viewer::camera::in_space;

/// The time of a glide between two drawings, and the most that one through many levels takes.
const LEG: Duration = Duration::from_millis(900);
const WHOLE: Duration = Duration::from_millis(4000);
const SAMPLE: usize = 2000;

/// Goes through the drawings to the last, unless a command comes for more than the camera, the style or a timing.
pub fn glide(link: &mut Link, drawings: &[Positions]) {
    let Some(legs @ 1..) = drawings.len().checked_sub(1) else { return };
    let (leg, started) = (LEG.min(WHOLE / legs as u32), Instant::now());
    // The models' units differ a hundredfold, so all drawings are shown at the size of the last.
    let spreads = Vec::from_iter(drawings.iter().map(Spread::of));
    loop {
        let is_gone = link.collect().is_break();
        link.drop_requests_for_way();
        let now = Instant::now();
        let is_idle = link
            .waiting
            .iter()
            .all(|command| matches!(command, Command::Style(_) | Command::TimePasses));
        let way = (now - started).div_duration_f32(leg);
        let (from, share) = (way as usize, way.fract());
        if is_gone || !is_idle || from >= legs {
            return;
        }
        let eased = share * share * (3.0 - 2.0 * share);
        let point = |drawing: usize, node: usize| {
            spreads[drawing].carry(&drawings[drawing][node], spreads[legs])
        };
        let between = (0..drawings[from].len())
            .flat_map(|node| point(from, node).lerp(point(from + 1, node), eased).to_array());
        let shown = Arc::new(Positions::trusted(3, between.collect()));
        link.tell(|status| {
            (status.glide, status.state) = (Some(shown), State::Gliding);
            status.geography = Arc::new(status.geography.only_colors());
        });
        std::thread::sleep(FRAME.saturating_sub(now.elapsed()));
    }
}

#[derive(Clone, Copy)]
struct Spread {
    centre: Vec3,
    radius: f32,
}

impl Spread {
    fn of(positions: &Positions) -> Self {
        let sample = positions.iter().step_by(positions.len() / SAMPLE + 1).map(in_space);
        let centre = sample.clone().sum::<Vec3>() / sample.clone().count().max(1) as f32;
        let radius = median(sample.map(|point| point.distance(centre).into()))
            .filter(|&radius| radius > 0.0);
        Self { centre, radius: radius.unwrap_or(1.0) as f32 }
    }

    fn carry(self, point: &[f32], other: Self) -> Vec3 {
        other.centre + (in_space(point) - self.centre) * (other.radius / self.radius)
    }
}
