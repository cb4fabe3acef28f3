//! A drawing as PNG, SVG, GIF or a web page.

pub mod animation;
mod line_sums;
pub mod png;
mod quantize;
pub mod raster;
mod svg;

use std::io::{self, Write};
use std::path::Path;

use super::page::Page;
use super::scene::{self, Medium, Scene};
use super::{Painter, text};
use crate::formats::{Drawing, Look, Output, replacing};
use crate::{Error, Hint, Result, Warning};

pub const NO_FONT: &str = "no installed font has the letters of some labels; an SVG or a page leaves them to the reader's fonts";

/// A file that is ready to be written. Writing it gives notes on what it does not show.
pub type Rendering<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<Vec<Warning>> + 'a>;

impl Painter {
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
        replacing::spare(drawing.network.input_files(), path.as_ref())?;
        let rendering = self.render(drawing, path.as_ref())?;
        Output::create(path)?.write(rendering)
    }

    pub(crate) fn render(&self, drawing: &Drawing<'_>, path: &Path) -> Result<Rendering<'static>> {
        if !Self::can_save(path) {
            let expected = "one that ends in .png, .svg or .html";
            return Err(Error::invalid("a picture's name", path.display(), expected));
        }
        let mut notes = Vec::new();
        let lacks_arrows = self.edges.heads.is_empty() && !self.edges.pairs.is_empty();
        if self.style.arrows && lacks_arrows {
            notes.push(Warning::new("the graph is undirected, so it has no arrows", None));
        }
        if Self::is_page(path) {
            if drawing.bends.is_some_and(|bends| !bends.is_empty()) {
                notes.push(Warning::new("a page draws routed edges straight", None));
            }
            let page = Page::new(self, drawing)?;
            notes.extend_from_slice(&page.notes);
            return Ok(Box::new(move |out| page.write(out).map(|()| notes)));
        }
        let scene = Scene::new(self, drawing, Medium::Still)?;
        Ok(render_scene(scene, has_extension(path, "png"), notes))
    }

    /// The bytes of a PNG.
    pub fn png(&self, drawing: &Drawing<'_>) -> Result<Vec<u8>> {
        in_memory(self.render(drawing, "map.png".as_ref())?)
    }

    /// The text of an SVG.
    pub fn svg(&self, drawing: &Drawing<'_>) -> Result<String> {
        self.text(drawing, "map.svg")
    }

    /// The text of a web page, in which the reader can zoom, search and choose nodes. It makes no
    /// request, and can be opened from a file.
    ///
    /// # Errors
    ///
    /// If [`Style::check_page`](super::Style::check_page) refuses the graph.
    pub fn html(&self, drawing: &Drawing<'_>) -> Result<String> {
        self.text(drawing, "map.html")
    }

    fn text(&self, drawing: &Drawing<'_>, name: &str) -> Result<String> {
        let bytes = in_memory(self.render(drawing, name.as_ref())?)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// As a PNG, or else as an SVG. Its own notes follow those given.
pub fn render_scene(scene: Scene, is_png: bool, mut notes: Vec<Warning>) -> Rendering<'static> {
    if let outside @ 1.. = scene.outside {
        let cause = format!("{outside} far-off nodes lie outside the picture");
        notes.push(Warning::new(cause, Hint::FrameAll));
    }
    if is_png && !scene.texts.iter().all(|label| text::has_every_letter(&label.text)) {
        notes.push(Warning::new(NO_FONT, None));
    }
    let write = if is_png { png::write_scene } else { svg::write };
    Box::new(move |out| write(out, &scene).map(|()| notes))
}

pub fn in_memory<T>(write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes)
        .map(|_| bytes)
        .map_err(|cause| Error::Io { file: "the picture".into(), cause })
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}
