//! Saves what the window shows.

use std::path::Path;

use super::ViewOptions;
use super::app::{App, Leaving, worded};
use super::document::Document;
use super::filter::Shown;
use super::layers::Shot;
use super::photograph::Photograph;
use crate::formats::{Drawing, Format, Look, Output};
use crate::picture::output::{has_extension, render_scene};
use crate::picture::{Color, ColorBy, Painter, SizeBy, Style};
use crate::support::grouped;
use crate::{NodeProperty, Positions, Result};

/// The attribute that tells the nodes that pass the filter from the others.
const SHOWN: &str = "shown";

impl App {
    /// A name in the working folder, made from the input's.
    pub fn default_path(&self, ending: &str) -> String {
        let name = self.options.input.as_ref().map(|_| self.name()).filter(|name| name != "-");
        let mut parts = name.as_deref().unwrap_or_default().split('.');
        let stem = parts.find(|part| !part.is_empty()).unwrap_or("graph");
        format!("{stem}-{ending}")
    }

    /// Saves the graph, a picture or a page, by the name's extension, and then leaves if asked to.
    pub fn save(&mut self, then: Option<Leaving>) {
        let (Some(positions), Some(shot)) = (self.session.status.positions.clone(), self.shot)
        else {
            return;
        };
        let path = self.save_path.clone();
        let may_replace = self.replaceable.replace(path.clone()).as_ref() == Some(&path);
        if !may_replace && Path::new(&path).exists() {
            self.message = Some(format!("{path} exists. Save again to replace it"));
            self.question = then;
            return;
        }
        self.message = Some(format!("Saving {path}…"));
        let (file, words) = (path.clone(), self.options.hint_words);
        let keeps_positions = !Painter::can_save(&path);
        let had_handiwork = keeps_positions && std::mem::take(&mut self.session.has_handiwork);
        let finish = move |app: &mut Self, notes: Result<Vec<String>>| match notes {
            Ok(notes) => {
                app.message = Some([vec![format!("Saved {path}")], notes].concat().join("\n"));
                then.into_iter().for_each(|leaving| app.leave(leaving));
            }
            Err(error) => {
                app.session.has_handiwork |= had_handiwork;
                app.message = Some(error.worded(words));
            }
        };
        if Painter::can_save(&file) && !Painter::is_page(&file) {
            let photograph = Photograph::take(&self.session, &self.options.style, shot, self.area);
            let width = self.picture_width;
            let write = move || {
                let rendering = render_scene(
                    photograph.develop(width),
                    has_extension(file.as_ref(), "png"),
                    Vec::new(),
                );
                Ok(worded(&Output::create(&file)?.write(rendering)?, words))
            };
            return self.in_background(move || Ok(write()), finish);
        }
        let contents = self.contents(shot);
        self.in_background(move || Ok(contents.save(&positions, file.as_ref())), finish);
    }

    fn contents(&self, shot: Shot) -> Contents {
        let session = &self.session;
        // The sizes are those of the whole view, however far the user has zoomed in.
        let whole = Shot { camera: shot.camera.fitted(shot.frame, shot.canvas), ..shot };
        let (radii, appearance) = (whole.radii(), &session.appearance);
        let looks = appearance.colors.iter().zip(&appearance.radii);
        Contents {
            document: session.document.clone(),
            options: self.options.clone(),
            looks: looks
                .map(|(color, &radius)| Look {
                    color: color.0,
                    radius: radii(radius) / whole.camera.scale,
                })
                .collect(),
            fixed: (0..session.points.len()).map(|node| session.fixed.contains(&node)).collect(),
            shown: session.shown.clone(),
        }
    }
}

/// What a table, a graph file or a page keeps beside the positions.
struct Contents {
    document: Document,
    options: ViewOptions,
    looks: Vec<Look>,
    fixed: Vec<bool>,
    shown: Shown,
}

impl Contents {
    fn save(self, positions: &Positions, path: &Path) -> Result<Vec<String>> {
        let Document { draft, graph, .. } = &self.document;
        let nodes = self.fixed.len();
        let all = format!("It holds all {} nodes", grouped(nodes));
        if Painter::is_page(path) {
            let mut recipe = self.options.recipe();
            let Style { width, height, .. } = Style::default();
            (recipe.style.width, recipe.style.height) = (width, height);
            let notes = draft.revised(graph.clone(), recipe)?.at(positions.clone())?.save(path)?;
            let note = self.shown.is_partial().then(|| format!("{all}, whatever the filter hides"));
            return Ok(worded(&notes, self.options.hint_words).into_iter().chain(note).collect());
        }
        let mut network = (*self.document.network).clone();
        let style = &self.options.style;
        if style.shows_regions() && !self.document.has_regions {
            network.set_regions(draft.regions()?)?;
        }
        let flag = |is_set: bool| Some(is_set.to_string());
        if self.fixed.contains(&true)
            || network.flags(NodeProperty::Fixed).any(|was_fixed| was_fixed)
        {
            network
                .set_attribute(NodeProperty::Fixed.name(), self.fixed.iter().copied().map(flag))?;
        }
        let mut notes = Vec::new();
        if self.shown.is_partial() {
            let is_ours = network
                .attribute(SHOWN)
                .into_iter()
                .flatten()
                .all(|value| matches!(value, Some("true" | "false")));
            let name = if is_ours { SHOWN.into() } else { format!("{SHOWN} (map)") };
            network.set_attribute(&name, (0..nodes).map(|node| flag(self.shown.has(node))))?;
            notes.push(format!(
                "{all}. The attribute {name:?} is true for the {} that the filter shows",
                grouped(self.shown.nodes)
            ));
        }
        let format = Drawing::format_for(path)?;
        // The shapes that GraphML gets for yEd are not read back, so the colours go into an attribute too.
        if format == Format::GraphMl && network.attribute("color").is_none() {
            let colors = self.looks.iter().map(|look| Some(Color(look.color).to_string()));
            network.set_attribute("color", colors)?;
        }
        // GEXF has a file's own colours and sizes in their place already.
        let has_own_looks =
            style.color_by == ColorBy::from("color") && style.size_by == SizeBy::Layout;
        let mut drawing = Drawing::new(&network, positions)?;
        if format == Format::GraphMl || format == Format::Gexf && !has_own_looks {
            drawing = drawing.looks(&self.looks)?;
        }
        Ok([drawing.save(path)?, notes].concat())
    }
}
