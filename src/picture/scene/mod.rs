//! A drawing as lines, discs and texts in pixels, which PNG, GIF and SVG all start from.

pub mod countries;
pub mod framing;
pub mod legend;
pub mod lettering;
mod projection;
pub mod shapes;
mod siting;
pub mod stage;
pub mod strokes;
pub mod typesetter;

use glam::Vec2;

use self::countries::{Countries, level_with_room};
use self::legend::{LegendBox, LegendRow};
use self::lettering::Lettering;
use self::shapes::{Disc, Text};
use self::siting::{font_for, name_font_for, name_regions};
pub use self::stage::Medium;
use self::stage::Stage;
use self::strokes::Strokes;
use self::typesetter::Typesetter;
use super::atlas::Backdrop;
use super::look::CANDIDATES;
use super::{Color, ColorBy, Painter};
use crate::Result;
use crate::engine::support::hash;
use crate::formats::Drawing;

/// Larger frames make a GIF too heavy to share.
const MAX_FRAME_SIDE: f32 = 720.0;
/// An atlas of more nodes than this shows only the names of its regions, unless labels are asked for.
const MOST_LABELLED: usize = 2000;
/// In fonts.
const CAVEAT_SIZE: f32 = 1.7;
/// A picture with a shorter side than this has no legend.
const LEAST_WITH_LEGEND: f32 = 400.0;

pub struct Scene {
    pub width: u32,
    pub height: u32,
    pub background: Color,
    pub backdrop: Option<Backdrop>,
    pub strokes: Strokes,
    /// From the back to the front.
    pub discs: Vec<Disc>,
    pub texts: Vec<Text>,
    /// The number of nodes that the picture leaves out.
    pub outside: usize,
}

/// Places the nodes, with room for a legend if the picture has one.
pub fn set_stage<'a>(
    painter: &'a Painter,
    drawing: &'a Drawing<'a>,
    medium: Medium,
) -> Result<(Stage<'a>, Option<LegendBox>)> {
    let Painter { style, appearance, .. } = painter;
    let zoom = match medium {
        Medium::Still => 1.0,
        Medium::Frame => (MAX_FRAME_SIDE / style.width.max(style.height) as f32).min(1.0),
    };
    let canvas = (Vec2::new(style.width as f32, style.height as f32) * zoom).round().max(Vec2::ONE);
    let mut stage = Stage::new(painter, drawing, canvas)?;
    // Colours that follow the positions would flicker in an animation.
    let is_atlas = style.atlas && medium == Medium::Still;
    let are_named = is_atlas && style.color_by == ColorBy::Community;
    let has_legend = style.legend
        && !are_named
        && !appearance.legend.entries.is_empty()
        && canvas.min_element() >= LEAST_WITH_LEGEND;
    let legend = has_legend.then(|| LegendBox::make_room(&mut stage, font_for(canvas), medium));
    if let Some(regions) = appearance.regions.as_ref().filter(|_| is_atlas) {
        let side_in_fonts = stage.side() / name_font_for(canvas);
        stage.divide_land(level_with_room(regions, side_in_fonts));
    }
    Ok((stage, legend))
}

impl Scene {
    pub fn new(painter: &Painter, drawing: &Drawing<'_>, medium: Medium) -> Result<Self> {
        let (stage, legend) = set_stage(painter, drawing, medium)?;
        let (canvas, background) = (stage.canvas, painter.style.background);
        let (strokes, mut discs) = rayon::join(|| Strokes::new(&stage), || stage.shown());
        // Only nodes beyond the frame can lie under the legend.
        discs.retain(|&disc| !legend.as_ref().is_some_and(|legend| legend.covers(disc)));
        let outside = stage.discs.len() - discs.len();
        let typesetter = &mut Typesetter::default();
        let mut lettering =
            Lettering::new([Vec2::ZERO, canvas], font_for(canvas), background, typesetter);
        if let Some(caveat) = &painter.appearance.caveat {
            lettering.add_caveat(caveat, CAVEAT_SIZE, canvas.x / 2.0);
        }
        if let Some(legend) = legend {
            let shown = painter.appearance.legend.for_colors(discs.iter().map(|disc| disc.color));
            let rows = Vec::from_iter(shown.entries.iter().map(LegendRow::of));
            discs.extend(legend.write(&shown.title, &rows, &mut lettering));
        }
        add_names(&mut lettering, &stage);
        let backdrop =
            |own: &Countries| Backdrop::new(&own.territory, own.colors.as_deref(), background);
        Ok(Self {
            width: canvas.x as u32,
            height: canvas.y as u32,
            background,
            backdrop: stage.countries.as_ref().map(backdrop),
            strokes,
            discs,
            texts: lettering.texts,
            outside,
        })
    }
}

fn add_names(lettering: &mut Lettering<'_>, stage: &Stage<'_>) {
    let Painter { appearance, style, .. } = stage.painter;
    let most = style.most_labels();
    if most > 0 && stage.countries.is_some() {
        name_regions(lettering, stage);
        if stage.linked > MOST_LABELLED && style.labels.is_none() {
            return;
        }
    }
    // Nodes of one size take turns by lot, or all their labels would go to one corner of the file.
    let size = |&node: &u32| (appearance.radii[node as usize], appearance.degrees[node as usize]);
    let by_size = appearance.by_size.chunk_by(|a, b| size(a) == size(b)).flat_map(|alike| {
        let mut alike = alike.to_vec();
        alike.sort_unstable_by_key(|&node| hash(node));
        alike
    });
    let (label, ink) = (stage.drawing.network.labels(), style.background.ink());
    let candidates = by_size.take(most.saturating_mul(CANDIDATES)).map(|node| node as usize);
    let labelled =
        candidates.filter(|&node| lettering.add_label(stage.discs[node], label(node), ink));
    labelled.take(most).for_each(drop);
}
