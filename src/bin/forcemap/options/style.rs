//! The look of pictures and of the window.

use forcemap::picture::{Color, ColorBy, ColorScale, SizeBy, Style};

#[derive(clap::Args)]
pub struct StyleOptions {
    /// community, degree, none, or a node attribute [default: community]
    #[arg(long, value_name = "WHAT", aliases = ["color", "colour", "colour-by"])]
    color_by: Option<String>,
    /// Whether that attribute holds categories or a range [default: a guess]
    #[arg(long, value_name = "categories|range", alias = "colour-scale")]
    color_scale: Option<ColorScale>,
    /// degree, none, a node attribute, or layout for the radii that the layout uses [default:
    /// layout with --prevent-overlap or --route-edges, else degree]
    #[arg(long, value_name = "WHAT")]
    size_by: Option<String>,
    /// light, dark or #rrggbb [default: light; in the window, dark]
    #[arg(long, value_name = "COLOR")]
    background: Option<Color>,
    /// In pixels [default: the height, or 2048; in the window, 1280]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(16..=16_384))]
    width: Option<u32>,
    /// In pixels [default: the width, or 2048; in the window, 800]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(16..=16_384))]
    height: Option<u32>,
    /// The most labels to show [default: 40, or none on a map of more than 2,000 nodes]
    #[arg(long, value_name = "N")]
    labels: Option<usize>,
    /// Leave the legend out
    #[arg(long)]
    no_legend: bool,
    /// Frame the main body, or all nodes however far they are
    #[arg(long, default_value = "main", value_parser = ["main", "all"])]
    frame: String,
    /// Put arrowheads on directed edges
    #[arg(long)]
    arrows: bool,
    /// Draw heavier edges wider
    #[arg(long)]
    edge_widths: bool,
    /// The title of a web page [default: the input's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The node attributes that a web page holds beside the labels, or all or none. id names the
    /// ids [default: those that other options name]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    page_attributes: Option<Vec<String>>,
}

impl StyleOptions {
    /// Whether the user said what colour or size should show.
    pub fn is_chosen(&self) -> bool {
        self.color_by.is_some() || self.size_by.is_some()
    }

    /// `style` gives the background and the size where the user did not.
    pub fn apply_to(&self, mut style: Style, sizes_matter: bool) -> Style {
        style.color_by = self.color_by.as_deref().map_or(ColorBy::Community, Into::into);
        let usual_size = if sizes_matter { SizeBy::Layout } else { SizeBy::Degree };
        style.size_by = self.size_by.as_deref().map_or(usual_size, Into::into);
        style.background = self.background.unwrap_or(style.background);
        style.width = self.width.or(self.height).unwrap_or(style.width);
        style.height = self.height.or(self.width).unwrap_or(style.height);
        style.labels = self.labels.unwrap_or(Style::default().labels);
        style.always_label = Some(self.labels.is_some());
        style.legend = !self.no_legend;
        style.frame_all = self.frame == "all";
        style.color_scale = self.color_scale;
        style.arrows = self.arrows;
        style.edge_widths = self.edge_widths;
        style.title.clone_from(&self.title);
        let held = |names| if names == ["none"] { Vec::new() } else { names };
        style.page_attributes = self.page_attributes.clone().map(held);
        style
    }
}
