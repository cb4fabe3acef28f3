//! The sizes of texts. They are worked out once, since the window asks for them in every frame.

use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec2;

use crate::picture::look::Caption;
use crate::picture::text::ShapedText;
use crate::regions::{Level, Regions};

const MOST_KEPT: usize = 20_000;

/// A caption with its [shape](Caption::shape).
type Shaped = Rc<(Caption, Vec2)>;

#[derive(Default)]
pub struct Typesetter {
    widths: HashMap<String, f32>,
    captions: HashMap<(usize, usize), Option<Shaped>>,
    /// Whether any text has had a letter that no font has.
    pub lacks_letters: bool,
}

impl Typesetter {
    /// On a line of height 1.
    pub fn width(&mut self, text: &str) -> f32 {
        if let Some(&width) = self.widths.get(text) {
            return width;
        }
        if self.widths.len() > MOST_KEPT {
            self.widths.clear();
        }
        let shaped = ShapedText::new(text);
        self.lacks_letters |= !shaped.has_every_letter();
        *self.widths.entry(text.into()).or_insert(shaped.width(1.0))
    }

    pub fn caption(&mut self, regions: &Regions, level: Level, region: usize) -> Option<Shaped> {
        let make = || {
            let caption = Caption::legible(&regions.names_at(level)[region])?;
            let shape = caption.shape();
            Some(Rc::new((caption, shape)))
        };
        self.captions.entry((level as usize, region)).or_insert_with(make).clone()
    }
}
