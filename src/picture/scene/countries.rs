//! The regions of one level as countries: which level has room, and each country's land and colour.

use super::shapes::Disc;
use crate::Positions;
use crate::engine::support::{hash, signed_unit};
use crate::picture::Color;
use crate::picture::atlas::territory::Territory;
use crate::picture::look::palette;
use crate::regions::{Level, Regions};

/// A level has room if half of the nodes lie in regions whose side is this many fonts. Districts need
/// more, since their communities' names stand there too.
const ROOM: [(Level, f32); 2] = [(Level::District, 6.5), (Level::Community, 4.5)];
/// The communities of a continent are up to this much lighter or darker than it.
const SHADING: f32 = 0.22;

pub struct Countries {
    pub level: Level,
    pub territory: Territory,
    /// Each one's colour, if the nodes are coloured by their regions.
    pub colors: Option<Vec<Color>>,
    /// The communities, if these are their districts.
    pub above: Option<Box<Self>>,
}

/// The finest level that has room on a map whose side is this many fonts, or else the coarsest.
pub fn level_with_room(regions: &Regions, side_in_fonts: f32) -> Level {
    let has_room = |&(level, least): &(Level, f32)| {
        regions.tier(level).is_some_and(|tier| {
            let nodes = tier.regions.of_nodes.len() as f32;
            let share = (least / side_in_fonts).powi(2);
            let roomy =
                tier.regions.sizes().into_iter().filter(|&size| size as f32 >= share * nodes);
            2.0 * roomy.sum::<u32>() as f32 >= nodes
        })
    };
    let coarsest = regions.tier(Level::Continent).map_or(Level::Community, |_| Level::Continent);
    ROOM.into_iter().find(has_room).map_or(coarsest, |(level, _)| level)
}

impl Countries {
    /// Gives neighbours unlike colours, and the discs those of their countries.
    pub fn color(&mut self, regions: &Regions, positions: &Positions, discs: &mut [Disc]) {
        if let Some(communities) = &mut self.above {
            communities.color(regions, positions, discs);
            return self.color_as_members(regions, discs);
        }
        let colors = match self.level {
            Level::Community => regions.colors(positions, true).into_iter().map(Color).collect(),
            level => regions.colors_by_place(level, positions),
        };
        for (node, disc) in discs.iter_mut().enumerate() {
            disc.color = match regions.colored_at(self.level, node).map(|own| colors[own as usize])
            {
                Some(color) if self.level == Level::Continent => {
                    shaded(color, regions.communities().membership()[node])
                }
                Some(color) => color,
                None if regions.is_firm_at(node) => palette::NEUTRAL,
                None => palette::PALE,
            };
        }
        self.colors = Some(colors);
        if self.level == Level::Community {
            // The land of one that is pale must be so too.
            self.color_as_members(regions, discs);
        }
    }

    /// Each takes the colour of its most typical member's disc.
    fn color_as_members(&mut self, regions: &Regions, discs: &[Disc]) {
        let typical = regions.tier(self.level).into_iter().flat_map(|tier| &tier.typical);
        self.colors = Some(typical.map(|members| discs[members[0] as usize].color).collect());
    }
}

fn shaded(color: Color, community: u32) -> Color {
    let shade = SHADING * signed_unit(hash(community));
    color.mix(if shade < 0.0 { Color::DARK } else { Color::LIGHT }, shade.abs())
}
