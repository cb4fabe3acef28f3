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
use super::scene::shapes::Disc;
use super::scene::{self, Medium, Scene};
use super::{Painter, text};
use crate::formats::{Drawing, Look};
use crate::{Error, Hint, Result, Warning};

pub const NO_FONT: &str = "no installed font has the letters of some labels; an SVG or a page leaves them to the reader's fonts";

/// A file that is ready to be written. Writing it gives notes on what it does not show.
pub type Rendering<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<Vec<Warning>> + 'a>;

impl Painter {
    /// Each node's colour in the picture, and its radius in the drawing's units, for [`Drawing::looks`].
    pub(crate) fn looks(&self, drawing: &Drawing<'_>) -> Result<Vec<Look>> {
        let (stage, _) = scene::set_stage(self, drawing, Medium::Still)?;
        let look = |disc: &Disc| Look { color: disc.color.0, radius: disc.radius / stage.scale };
        Ok(stage.discs.iter().map(look).collect())
    }

    /// Whether a path names a PNG, an SVG or a web page.
    pub fn can_save(path: impl AsRef<Path>) -> bool {
        ["png", "svg"].iter().any(|kind| has_extension(path.as_ref(), kind)) || Self::is_page(path)
    }

    /// Whether a path names a web page.
    pub fn is_page(path: impl AsRef<Path>) -> bool {
        ["html", "htm"].iter().any(|kind| has_extension(path.as_ref(), kind))
    }

    pub(crate) fn render(&self, drawing: &Drawing<'_>, path: &Path) -> Result<Rendering<'static>> {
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
}

/// As a PNG, or else as an SVG. Its own notes follow those given.
pub fn render_scene(scene: Scene, is_png: bool, mut notes: Vec<Warning>) -> Rendering<'static> {
    if let outside @ 1.. = scene.outside {
        let cause = format!("{outside} far-off nodes lie outside the picture");
        notes.push(Warning::new(cause, Hint::new("{frame=all} takes them in")));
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
