//! Saves what the window shows.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::app::{App, Leaving, worded};
use super::document::Document;
use super::export::Export;
use super::filter::Shown;
use super::layers::View;
use super::{ViewOptions, stored_view};
use crate::formats::network::{Network, SHOWN};
use crate::formats::{Drawing, Format, Look, Output, grouped, replacing};
use crate::picture::output::{has_extension, render_scene};
use crate::picture::{Color, ColorBy, Painter, SizeBy, Style};
use crate::{NodeProperty, Positions, Result, Warning};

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
        let (Some(positions), Some(view)) = (self.session.status.positions.clone(), self.view)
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
        let file = PathBuf::from(&path);
        let keeps_positions = !Painter::can_save(&path);
        let had_handiwork = keeps_positions && std::mem::take(&mut self.session.has_handiwork);
        let finish = move |app: &mut Self, notes: Result<Vec<Warning>>| {
            app.session.has_handiwork |= had_handiwork && notes.is_err();
            let notes = worded(&notes?, app.options.hint_words);
            app.message = Some([vec![format!("Saved {path}")], notes].concat().join("\n"));
            then.into_iter().for_each(|leaving| app.leave(leaving));
            Ok(())
        };
        if Painter::can_save(&file) && !Painter::is_page(&file) {
            let export = Export::take(&self.session, &self.options.recipe.style, view);
            let (width, inputs) = (self.picture_width, self.session.document.draft.input_files());
            let write = move || {
                replacing::spare(&inputs, &file)?;
                let (scene, is_png) = (export.render(width), has_extension(&file, "png"));
                Output::create(&file)?.write(render_scene(scene, is_png, Vec::new()))
            };
            return self.in_background(write, finish);
        }
        let contents = self.contents(view);
        self.in_background(move || contents.save(&positions, &file), finish);
    }

    fn contents(&self, view: View) -> Contents {
        let session = &self.session;
        // The sizes are those of the whole view, however far the user has zoomed in.
        let whole = view.fitted();
        let (radii, appearance) = (whole.radii(), &session.appearance);
        let look = |(color, &radius): (&Color, &f32)| Look {
            color: color.0,
            radius: radii(radius) / whole.camera.scale,
        };
        Contents {
            document: session.document.clone(),
            options: self.options.clone(),
            looks: appearance.colors.iter().zip(&appearance.radii).map(look).collect(),
            fixed: (0..session.points.len()).map(|node| session.fixed.contains(&node)).collect(),
            shown: session.shown.clone(),
            sizes: session.sizes,
            region_colors: session.status.geography.colors.clone(),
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
    sizes: Option<(f32, f32)>,
    /// Those of an atlas in the plane. Any other view has the plain ones.
    region_colors: Option<Arc<[Color]>>,
}

impl Contents {
    fn save(self, positions: &Positions, path: &Path) -> Result<Vec<Warning>> {
        let Document { draft, graph, .. } = &self.document;
        let all = format!("It holds all {} nodes", grouped(self.fixed.len()));
        if Painter::is_page(path) {
            let mut recipe = self.options.recipe.clone();
            let Style { width, height, .. } = Style::default();
            (recipe.style.width, recipe.style.height) = (width, height);
            let map = draft.revised(graph.clone(), recipe)?.at(positions.clone())?;
            let mut notes = [map.save(path)?, vec![map.page_contents()?]].concat();
            let cause = format!("{all}, whatever the filter hides");
            notes.extend(self.shown.is_partial().then(|| Warning::new(cause, None)));
            return Ok(notes);
        }
        let (network, shown) = self.network(positions)?;
        let successor = replacing::succeed(&draft.input_files(), path, &network, Some(positions))?;
        let network = successor.as_ref().unwrap_or(&network);
        let settings = stored_view::describe(&self.options, self.sizes, shown.as_deref());
        let mut drawing =
            Drawing { settings: Some(&settings), ..Drawing::new(network, positions)? };
        // GEXF has a file's own colours and sizes in their place already.
        let style = &self.options.recipe.style;
        let has_own_looks =
            style.color_by == ColorBy::from("color") && style.size_by == SizeBy::Layout;
        let format = Drawing::format_for(path)?;
        if format == Format::GraphMl || format == Format::Gexf && !has_own_looks {
            drawing = drawing.looks(&self.looks)?;
        }
        let mut notes = Output::create(path)?.write(|out| drawing.write_as(out, path))?;
        if let Some(name) = shown {
            let passing = format!("the {} that the filter shows", grouped(self.shown.nodes));
            let cause = format!("{all}. The attribute {name:?} is true for {passing}");
            notes.push(Warning::new(cause, None));
        }
        Ok(notes)
    }

    /// With the regions, the pins and the filter as attributes. Also gives the name of the last.
    fn network(&self, positions: &Positions) -> Result<(Network, Option<String>)> {
        let (mut network, style) = ((*self.document.network).clone(), &self.options.recipe.style);
        if style.shows_regions() || self.document.has_regions {
            let regions = self.document.draft.regions()?;
            let colors = match &self.region_colors {
                Some(colors) => regions.padded(colors),
                None => regions.colors(positions, false),
            };
            network.set_regions(regions)?;
            network.set_region_colors(regions, &colors)?;
        }
        let flag = |is_set: bool| Some(is_set.to_string());
        if self.fixed.contains(&true)
            || network.flags(NodeProperty::Fixed).any(|was_fixed| was_fixed)
        {
            network
                .set_attribute(NodeProperty::Fixed.name(), self.fixed.iter().copied().map(flag))?;
        }
        if !self.shown.is_partial() {
            return Ok((network, None));
        }
        let is_flag = |value: Option<&str>| matches!(value, Some("true" | "false"));
        let is_ours = network.attribute(SHOWN).into_iter().flatten().all(is_flag);
        let name = if is_ours { SHOWN.into() } else { format!("{SHOWN} (map)") };
        network
            .set_attribute(&name, (0..self.fixed.len()).map(|node| flag(self.shown.has(node))))?;
        Ok((network, Some(name)))
    }
}
