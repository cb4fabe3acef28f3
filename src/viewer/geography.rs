//! Where the regions lie, as the layout stands.

use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles};

use super::camera::points_of;
use super::document::Document;
use super::filter::Shown;
use crate::engine::support::median;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::MOST_HELD;
use crate::picture::scene::framing::Frame;
use crate::picture::text::labels::offsets_within;
use crate::picture::{Color, Style};
use crate::regions::{Level, Regions};
use crate::{Positions, Result};

/// The land is charted on a square of this many units, which is this much wider than the main body.
const CHART: f32 = 4000.0;
const SEA: f32 = 1.4;
const MOST_DISTRICTS: usize = 4000;
/// This many members stand for a region.
const SAMPLE: usize = 500;
/// An even disc is as large as a square whose side is this many median distances from its middle.
const SIDE_PER_MEDIAN: f32 = 2.5;
/// A region counts as at most this many times as wide as its share of the nodes would make it.
const MOST_SPRAWL: f32 = 1.5;
/// A name may stand this share of its region's side away from the heart.
const LEEWAY: f32 = 0.4;

#[derive(Default)]
pub struct Geography {
    /// The communities from the largest down, and then the districts.
    pub places: Vec<Place>,
    /// In an atlas in the plane.
    pub chart: Option<Chart>,
    /// For each community, one unlike its neighbours', if the graph was opened as an atlas. They stay
    /// whatever is done to the layout.
    pub colors: Option<Arc<[Color]>>,
}

pub struct Place {
    pub level: Level,
    pub region: usize,
    pub member: usize,
    /// Where its name may stand, the best first.
    pub spots: Vec<Vec3>,
    /// That of a square as large as it is.
    pub side: f32,
}

pub struct Chart {
    pub territory: Territory,
    /// The layout's point at the top left, and the chart's units in one of the layout's.
    pub corner: Vec2,
    pub scale: f32,
}

impl Geography {
    pub fn only_colors(&self) -> Self {
        Self { colors: self.colors.clone(), ..Self::default() }
    }

    /// `before` is the last survey, if there has been one.
    pub fn survey(
        document: &Document,
        style: &Style,
        positions: &Positions,
        shown: &Shown,
        before: Option<&Self>,
    ) -> Result<Self> {
        let kept = before.map(Self::only_colors).unwrap_or_default();
        if !style.shows_regions() {
            return Ok(kept);
        }
        let (regions, points) = (document.draft.regions()?, points_of(positions));
        let nodes = Vec::from_iter((0..points.len()).filter(|&node| shown.has(node)));
        let visible = Vec::from_iter(nodes.iter().map(|&node| points[node]));
        let frame =
            Frame::of_main_body(&visible, |index| document.appearance.in_body[nodes[index]]);
        let mut places = locate(regions, Level::Community, &points, &nodes);
        if !style.atlas || positions.dimensions() > 2 {
            return Ok(Self { places, ..kept });
        }
        let spacing = frame.filled_side(&visible) / (nodes.len().max(1) as f32).sqrt();
        let members = nodes
            .iter()
            .filter_map(|&node| Some((points[node], regions.drawn_at(Level::Community, node)?)));
        let chart = Chart::new(frame, spacing, regions.count_of_several(Level::Community), members);
        chart.settle(&mut places);
        let has_siblings = regions.districts_with_siblings();
        places.extend(
            locate(regions, Level::District, &points, &nodes)
                .into_iter()
                .filter(|place| has_siblings[place.region]),
        );
        let colors = match (&regions.lineage, before) {
            (Some(lineage), _) => Some(lineage.colors.iter().copied().map(Color).collect()),
            (None, Some(_)) => kept.colors,
            (None, None) => Some(chart.territory.colors().into()),
        };
        Ok(Self { places, chart: Some(chart), colors })
    }
}

impl Chart {
    fn new(
        frame: Frame,
        spacing: f32,
        regions: usize,
        members: impl Iterator<Item = (Vec3, u32)>,
    ) -> Self {
        let side = SEA * frame.side() + 4.0 * spacing;
        let (corner, scale) = (frame.centre().xy() + Vec2::new(-side, side) / 2.0, CHART / side);
        let members = members
            .map(|(point, region)| ((point.xy() - corner) * Vec2::new(scale, -scale), region));
        Self {
            territory: Territory::new(Vec2::splat(CHART), spacing * scale, regions, members),
            corner,
            scale,
        }
    }

    /// Moves the communities' names onto their own land. One without any gets none.
    fn settle(&self, places: &mut Vec<Place>) {
        let lands = self.territory.lands();
        places.retain_mut(|place| {
            let Ok(at) = lands.binary_search_by_key(&place.region, |land| land.community) else {
                return false;
            };
            let spots = self.territory.spots_on(lands[at], 1.5 * LEEWAY, 6);
            place.spots = spots
                .map(|spot| (self.corner + spot / Vec2::new(self.scale, -self.scale)).extend(0.0))
                .collect();
            place.side = lands[at].side / self.scale;
            !place.spots.is_empty()
        });
    }
}

/// Leaves out a region that is still spread over the whole drawing.
fn locate(regions: &Regions, level: Level, points: &[Vec3], nodes: &[usize]) -> Vec<Place> {
    let most = if level == Level::Community { MOST_HELD } else { MOST_DISTRICTS };
    let mut members = vec![Vec::new(); regions.count_of_several(level).min(most)];
    for &node in nodes {
        if let Some(own) =
            regions.drawn_at(level, node).and_then(|own| members.get_mut(own as usize))
        {
            own.push(node);
        }
    }
    let spread = |nodes: &[usize]| {
        let sample = nodes.iter().step_by(nodes.len() / SAMPLE + 1).map(|&node| points[node]);
        let along = |axis: usize| median(sample.clone().map(|point| point[axis].into()));
        let heart = DVec3::new(along(0)?, along(1)?, along(2)?).as_vec3();
        Some((
            heart,
            SIDE_PER_MEDIAN * median(sample.map(|point| point.distance(heart).into()))? as f32,
        ))
    };
    let whole = spread(nodes).map_or(0.0, |(_, side)| side);
    let place = |(region, members): (usize, &Vec<usize>)| {
        let (heart, side) =
            spread(members).filter(|&(_, side)| members.len() > 1 && side < 0.9 * whole)?;
        let fair = whole * (members.len() as f32 / nodes.len() as f32).sqrt();
        // A district is a tight knot with room round it.
        let side = if level == Level::District { fair } else { side.min(MOST_SPRAWL * fair) };
        let steps = if level == Level::Community { 4 } else { 1 };
        let spots =
            offsets_within(LEEWAY * side, steps).map(|offset| heart + offset.extend(0.0)).collect();
        Some(Place { level, region, member: members[0], spots, side })
    };
    members.iter().enumerate().filter_map(place).collect()
}
