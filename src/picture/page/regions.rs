//! A page's regions at all levels: what their cards say, and where their names may stand.

use glam::Vec2;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::section::Section;
use crate::engine::support::median;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::{Caption, palette};
use crate::picture::scene::countries::Countries;
use crate::picture::scene::stage::Stage;
use crate::picture::{Color, ColorBy};
use crate::regions::survey::{FIRM, Tier};
use crate::regions::{Level, Regions};

/// A page holds this many regions of each level, the largest.
const MOST_REGIONS: usize = 6000;
/// This many of the largest find places for their names on their land. The others have one.
const MOST_SURVEYED: usize = 400;
/// Those places lie within this share of the land's side from its heart.
const SPOTS_WITHIN: f32 = 0.4;
/// The bounds of the page's words for firmness, of which the first is that of being drawn at all.
pub const FIRMNESS_GRADES: [f32; 3] = [FIRM, 0.4, 0.75];

/// A list of the regions as JSON, each after its parent. Then for each node one more than the place
/// in that list of the least region that holds it, or 0.
pub fn sections(regions: Option<&Regions>, stage: &Stage, order: &[u32]) -> [Section; 2] {
    let (mut listed, mut of_nodes) = (Vec::new(), vec![None; order.len()]);
    for (regions, level) in regions.into_iter().flat_map(|own| Level::ALL.map(|level| (own, level)))
    {
        let Some(tier) = regions.tier(level) else { continue };
        let (members, held) = (tier.regions.members(), held(regions, level, tier));
        let numbers = regions.numbers(level);
        let continents = (level == Level::Continent).then(|| stage.countries_of(regions, level));
        let countries = if level == Level::Community { &stage.countries } else { &continents };
        let mut sites = vec![None; tier.regions.count];
        if let Some(Countries { territory, .. }) = countries {
            Site::on_land(territory).for_each(|(region, site)| sites[region] = Some(site));
        }
        let describe = |&region: &usize| {
            let name = &regions.names_at(level)[region];
            let typical = tier.typical[region][0] as usize;
            let caption = Caption::of(name).filter(|_| regions.drawn_at(level, typical).is_some());
            let site =
                sites[region].clone().unwrap_or_else(|| Site::among(members.of(region), stage));
            let color = match level {
                Level::Continent => palette::NEUTRAL,
                _ => community_color(regions, stage, typical),
            };
            json!({
                "level": level.to_string(),
                "number": numbers[region],
                "parent": of_nodes[typical],
                "name": name.to_string(),
                "words": name.words,
                "size": members.of(region).len(),
                "firmness": (1000.0 * f64::from(tier.firmness[region])).round() / 1000.0,
                "color": color.0,
                "leads": caption.as_ref().map_or(0, |caption| caption.leads),
                "lines": caption.map_or(Vec::new(), |caption| caption.lines),
                "spots": Vec::from_iter(site.spots.iter().map(|spot| spot.round().as_ivec2().to_array())),
                "side": (10.0 * f64::from(site.side)).round() / 10.0,
            })
        };
        let first = listed.len();
        listed.par_extend(held.par_iter().map(describe));
        for (place, &region) in (first as u32..).zip(&held) {
            members.of(region).iter().for_each(|&node| of_nodes[node as usize] = Some(place));
        }
    }
    let (mut list, mut membership) = (Section::new("regions"), Section::new("membership"));
    list.push_bytes(Value::from(listed).to_string().as_bytes());
    for &node in order {
        membership.push_count(of_nodes[node as usize].map_or(0, |place| place + 1));
    }
    [list, membership]
}

/// Leaves out single nodes, and a continent or a district that is just one community.
fn held(regions: &Regions, level: Level, tier: &Tier) -> Vec<usize> {
    let (sizes, communities) = (tier.regions.sizes(), &regions.survey.communities.regions);
    let of_communities = communities.sizes();
    let is_own = |&region: &usize| {
        let community = communities.of_nodes[tier.typical[region][0] as usize] as usize;
        level == Level::Community || sizes[region] != of_communities[community]
    };
    (0..regions.count_of_several(level)).filter(is_own).take(MOST_REGIONS).collect()
}

/// The colour of a node's community, even where the discs' colours show something else.
pub fn community_color(regions: &Regions, stage: &Stage, node: usize) -> Color {
    if stage.painter.style.color_by == ColorBy::Community {
        return stage.discs[node].color;
    }
    let community = regions.colored_at(Level::Community, node);
    community.map_or(palette::NEUTRAL, |rank| palette::category(rank as usize))
}

#[derive(Clone)]
struct Site {
    /// The places for a region's name, the best first.
    spots: Vec<Vec2>,
    /// That of a square as large as its land.
    side: f32,
}

impl Site {
    fn on_land(territory: &Territory) -> impl Iterator<Item = (usize, Self)> {
        territory.lands().into_iter().take(MOST_SURVEYED).map(|land| {
            let spots = territory.spots_on(land, SPOTS_WITHIN, 2).collect();
            (land.community, Self { spots, side: land.side })
        })
    }

    /// At the member that is nearest to the median of all, since a region need not be in one piece.
    fn among(members: &[u32], stage: &Stage) -> Self {
        let places = || members.iter().map(|&node| stage.discs[node as usize].centre);
        let along =
            |axis: usize| median(places().map(|place| place[axis].into())).unwrap_or(0.0) as f32;
        let middle = Vec2::new(along(0), along(1));
        let nearest = places().min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
        // A disc has half of its area within 0.4 of the side of a square as large.
        let radius =
            median(places().map(|place| place.distance(middle).into())).unwrap_or(0.0) as f32;
        let side = (radius / 0.4).min(stage.spacing() * (members.len() as f32).sqrt());
        Self { spots: vec![nearest.unwrap_or(middle)], side }
    }
}
