//! Where the largest communities are while the layout runs.

use glam::Vec3;

use crate::picture::look::{Appearance, Caption, MOST_NAMED};
use crate::regions::Level;
use crate::support::median;

/// The nodes that are looked at, since this is done whenever they move.
const SAMPLE: usize = 5000;
/// Fewer than in a picture, since that sample would hold too few members of the smaller ones.
const MOST_LOCATED: usize = MOST_NAMED / 4;

pub struct Region {
    pub community: usize,
    pub caption: Option<Caption>,
    /// The median of its members.
    pub heart: Vec3,
    /// The width of the ball that holds half of them.
    pub side: f32,
}

/// Leaves out a community that is still spread over the whole drawing.
pub fn locate(
    appearance: &Appearance,
    points: &[Vec3],
    is_shown: impl Fn(usize) -> bool,
) -> Vec<Region> {
    let Some(regions) = &appearance.regions else { return Vec::new() };
    let mut members =
        vec![Vec::new(); regions.count_of_several(Level::Community).min(MOST_LOCATED)];
    let sample = (0..points.len()).step_by(points.len() / SAMPLE + 1);
    for node in sample.filter(|&node| is_shown(node)) {
        if let Some(own) =
            regions.drawn_at(Level::Community, node).and_then(|own| members.get_mut(own as usize))
        {
            own.push(points[node]);
        }
    }
    let region = |community: usize, points: &[Vec3]| {
        let along = |axis: usize| median(points.iter().map(|point| point[axis].into()));
        let heart = glam::DVec3::new(along(0)?, along(1)?, along(2)?).as_vec3();
        let radius = median(points.iter().map(|point| point.distance(heart).into()))?;
        let caption = Caption::legible(&regions.names_at(Level::Community)[community]);
        Some(Region { community, caption, heart, side: 2.0 * radius as f32 })
    };
    let whole = region(0, &members.concat()).map_or(0.0, |whole| whole.side);
    let regions = members.iter().enumerate().filter_map(|(number, own)| region(number, own));
    regions.filter(|region| region.side < 0.8 * whole).collect()
}
