//! Pictures and web pages of a drawing, made without a GPU or a display, in the style that the window shares.
//!
//! ```no_run
//! use forcemap::formats::{Drawing, Network, ReadOptions};
//! use forcemap::picture::{Painter, Style};
//!
//! let network = Network::read("friends.csv", &ReadOptions::default())?;
//! let mut layout = forcemap::Layout::new(network.to_graph()?)?;
//! layout.run()?;
//! let painter = Painter::new(&network, layout.graph(), &Style::default())?;
//! painter.save(&Drawing::new(&network, &layout.positions()?)?, "map.png")?;
//! # Ok::<(), forcemap::Error>(())
//! ```

pub(crate) mod atlas;
pub(crate) mod look;
pub(crate) mod output;
mod page;
pub(crate) mod scene;
pub(crate) mod text;

use std::io::{self, Write};
use std::path::Path;

pub use look::style::{Color, ColorBy, ColorScale, SizeBy, Style};
pub use output::animation::Animation;

use self::look::appearance::Appearance;
use self::look::edges::Edges;
use self::output::{png, svg};
use self::page::Page;
use self::scene::{Medium, Scene};
use crate::diagnostics::limits::check_count;
use crate::formats::{Drawing, Look, Output};
use crate::network::Network;
use crate::{Communities, Error, Graph, Hint, Result, Warning};

/// Draws one graph in one style, at any positions.
#[derive(Debug)]
pub struct Painter {
    style: Style,
    appearance: Appearance,
    edges: Edges,
}

impl Painter {
    /// Works out the colours and sizes. `graph` is the network's.
    pub fn new(network: &Network, graph: &Graph, style: &Style) -> Result<Self> {
        Self::build(network, graph, style, None)
    }

    /// As [`new`](Self::new), with the graph's communities given and not found afresh.
    pub fn with_communities(
        network: &Network,
        graph: &Graph,
        style: &Style,
        communities: &Communities,
    ) -> Result<Self> {
        check_count(
            "nodes in the communities",
            communities.membership().len(),
            graph.node_count(),
        )?;
        Self::build(network, graph, style, Some(communities))
    }

    fn build(
        network: &Network,
        graph: &Graph,
        style: &Style,
        given: Option<&Communities>,
    ) -> Result<Self> {
        style.check()?;
        check_count("nodes in the graph", graph.node_count(), network.node_count())?;
        let (appearance, edges) = rayon::join(
            || Appearance::new(network, graph, style, given),
            || Edges::new(network, graph, style),
        );
        Ok(Self { style: style.clone(), appearance: appearance?, edges })
    }

    /// The colour and the radius that each node has in the picture, for [`Drawing::looks`].
    pub fn looks(&self, drawing: &Drawing<'_>) -> Result<Vec<Look>> {
        Ok(scene::set_stage(self, drawing, Medium::Still)?.0.looks())
    }

    /// Whether [`save`](Self::save) takes this path.
    pub fn can_save(path: impl AsRef<Path>) -> bool {
        ["png", "svg"].iter().any(|kind| has_extension(path.as_ref(), kind)) || Self::is_page(path)
    }

    /// Whether [`save`](Self::save) writes a web page to this path.
    pub fn is_page(path: impl AsRef<Path>) -> bool {
        ["html", "htm"].iter().any(|kind| has_extension(path.as_ref(), kind))
    }

    /// Writes a PNG, an SVG or a web page, by the path's extension. Returns notes on what it does
    /// not show.
    pub fn save(&self, drawing: &Drawing<'_>, path: impl AsRef<Path>) -> Result<Vec<String>> {
        Ok(self.save_with_hints(drawing, path)?.iter().map(Warning::to_string).collect())
    }

    /// Like [`save`](Self::save), for a program that puts the notes' hints into its own words.
    pub fn save_with_hints(
        &self,
        drawing: &Drawing<'_>,
        path: impl AsRef<Path>,
    ) -> Result<Vec<Warning>> {
        let path = path.as_ref();
        if !Self::can_save(path) {
            return Err(Error::invalid(
                "a picture's name",
                path.display(),
                "one that ends in .png, .svg or .html",
            ));
        }
        let mut notes = Vec::new();
        if self.style.arrows && self.edges.heads.is_empty() && !self.edges.pairs.is_empty() {
            notes.push(Warning::new("the graph is undirected, so it has no arrows", None));
        }
        if Self::is_page(path) {
            let page = Page::new(self, drawing)?;
            Output::create(path)?.write(|out| page.write(out))?;
            let are_bent = drawing.bends.is_some_and(|bends| !bends.is_empty());
            notes
                .extend(are_bent.then(|| Warning::new("a page draws routed edges straight", None)));
            return Ok(notes);
        }
        let scene = Scene::new(self, drawing, Medium::Still)?;
        let is_png = has_extension(path, "png");
        Output::create(path)?.write(|out| match is_png {
            true => png::write_scene(out, &scene),
            false => svg::write(out, &scene),
        })?;
        if let outside @ 1.. = scene.outside {
            let cause = format!("{outside} far-off nodes lie outside the picture");
            notes.push(Warning::new(cause, Hint::FrameAll));
        }
        if is_png && !scene.texts.iter().all(|label| text::has_every_letter(&label.text)) {
            let cause = "no installed font has the letters of some labels; an SVG or a page leaves them to the reader's fonts";
            notes.push(Warning::new(cause, None));
        }
        Ok(notes)
    }

    /// The bytes of a PNG.
    pub fn png(&self, drawing: &Drawing<'_>) -> Result<Vec<u8>> {
        let scene = Scene::new(self, drawing, Medium::Still)?;
        in_memory(|out| png::write_scene(out, &scene))
    }

    /// The text of an SVG.
    pub fn svg(&self, drawing: &Drawing<'_>) -> Result<String> {
        let scene = Scene::new(self, drawing, Medium::Still)?;
        Ok(String::from_utf8_lossy(&in_memory(|out| svg::write(out, &scene))?).into_owned())
    }

    /// The text of a web page, in which the reader can zoom, search and choose nodes. It makes no
    /// request, and can be opened from a file.
    ///
    /// # Errors
    ///
    /// If [`Style::check_page`] refuses the graph.
    pub fn html(&self, drawing: &Drawing<'_>) -> Result<String> {
        let page = Page::new(self, drawing)?;
        Ok(String::from_utf8_lossy(&in_memory(|out| page.write(out))?).into_owned())
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn in_memory(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|cause| Error::Io { file: "the picture".into(), cause })?;
    Ok(bytes)
}
