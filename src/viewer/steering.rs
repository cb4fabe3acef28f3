//! The changes that the user makes to the layout, each of which can be undone.

use std::mem::discriminant;

use glam::Quat;

use super::app::App;
use super::filter::Filter;
use super::history::{Change, Moment};
use super::worker::{Command, Origin};
use crate::picture::SizeBy;
use crate::{Backend, Init, Model, NeighborEmbedding};

impl App {
    pub fn now(&self) -> Option<Moment> {
        let (session, status) = (&self.session, self.session.worker.status());
        let awaited = session.awaited.clone().filter(|_| status.unanswered > 0);
        Some(Moment {
            recipe: self.options.recipe.clone(),
            positions: awaited.or(status.positions)?,
            fixed: session.fixed.clone(),
            filter: session.filter.clone(),
            camera: session.camera,
            follows: session.follows,
        })
    }

    pub fn remember(&mut self, change: Change) {
        self.session.has_handiwork |= change.is_handiwork();
        if let Some(now) = self.now() {
            self.session.history.record(change, now);
        }
    }

    /// Undoes the last change, or does the last undone one again. The layout is left paused.
    pub fn travel(&mut self, is_back: bool) {
        let Some(then) = self.now().and_then(|now| self.session.history.travel(is_back, now))
        else {
            return;
        };
        let (recipe, session, old) = (&mut self.options.recipe, &mut self.session, then.recipe);
        (recipe.model, recipe.dimensions) = (old.model, old.dimensions);
        (recipe.seed, recipe.init) = (old.seed, old.init);
        (recipe.style.atlas, recipe.style.size_by) = (old.style.atlas, old.style.size_by);
        (session.fixed, session.camera, session.follows) = (then.fixed, then.camera, then.follows);
        session.has_handiwork |= session.history.holds_handiwork;
        session.set_filter(then.filter);
        session.awaited = Some(then.positions.clone());
        self.rebuild(Origin::Earlier { positions: then.positions, is_paused: true });
    }

    fn rebuild(&mut self, origin: Origin) {
        self.options.pause_after = None;
        if !matches!(origin, Origin::Earlier { .. }) {
            self.session.follows = true;
            // A file's radii are in the units of its own drawing.
            let recipe = &mut self.options.recipe;
            if recipe.style.size_by == SizeBy::Layout && !recipe.model.prevents_overlap() {
                recipe.style.size_by = SizeBy::Degree;
            }
        }
        (self.session.dragged, self.session.goal) = (None, None);
        let setup = self.session.setup(&self.options, origin);
        self.session.worker.send(Command::Rebuild(setup.into()));
        self.restyle();
    }

    pub fn restart(&mut self) {
        self.remember(Change::Restart);
        self.options.recipe.seed = self.options.recipe.seed.wrapping_add(1);
        self.options.recipe.init = Init::Random;
        self.rebuild(Origin::Random);
    }

    pub fn is_map(&self) -> bool {
        self.options.recipe.model.uses_affinities()
    }

    pub fn toggle_map(&mut self) {
        let map = NeighborEmbedding::default().into();
        self.set_model(if self.is_map() { Model::default() } else { map });
    }

    pub fn set_model(&mut self, model: Model) {
        if discriminant(&model) != discriminant(&self.options.recipe.model) {
            self.remember(Change::Model);
            (self.options.recipe.style.atlas, self.options.recipe.init) =
                (model.uses_affinities(), Init::Auto);
            self.options.recipe.model = model;
            return self.rebuild(Origin::Anew);
        }
        self.remember(Change::Settings);
        self.session.follow_again();
        if model.prevents_overlap() && !self.options.recipe.model.prevents_overlap() {
            self.give_radii();
        }
        self.session.worker.send(Command::Settings(model.clone()));
        self.options.recipe.model = model;
    }

    /// Keeping nodes apart needs radii in the layout's units: those now on the screen.
    fn give_radii(&mut self) {
        let (Some(view), appearance) = (self.view, &self.session.appearance) else { return };
        if !self.session.document.network.has_own("size") && appearance.radius_scale.is_some() {
            let in_units =
                |&node: &u32| view.radii()(appearance.radii[node as usize]) / view.camera.scale;
            let least = appearance.by_size.last().map_or(1.0, in_units);
            let most = appearance.by_size.first().map_or(1.0, in_units);
            self.session.set_sizes(least, most);
        }
        self.options.recipe.style.size_by = SizeBy::Layout;
        self.restyle();
    }

    pub fn toggle_dimensions(&mut self) {
        self.remember(Change::Model);
        self.options.recipe.dimensions = if self.options.recipe.dimensions == 2 { 3 } else { 2 };
        self.session.camera.rotation = Quat::IDENTITY;
        self.rebuild(Origin::Anew);
    }

    pub fn set_backend(&mut self, backend: Backend) {
        self.options.recipe.backend = backend;
        self.session.worker.send(Command::Backend(backend));
    }

    pub fn filter_by(&mut self, filter: Filter) {
        if filter != self.session.filter {
            self.remember(Change::Filter);
            self.session.follow_again();
            self.session.set_filter(filter);
            self.session.worker.send(Command::Filter(self.session.shown.clone()));
        }
    }

    /// Shows only the nodes of a row of the legend, or if it is chosen already, all again.
    pub fn toggle_group(&mut self, row: usize) {
        let legend = &self.session.appearance.legend;
        let members = legend.rows_of_nodes.iter().map(|&own| usize::from(own) == row).collect();
        let group = Some((legend.categories[row].clone(), members))
            .filter(|group| Some(group) != self.session.filter.group.as_ref());
        self.filter_by(Filter { group, ..self.session.filter.clone() });
    }

    pub fn toggle_fixed(&mut self, node: usize) {
        self.remember(Change::Fixing);
        self.session.set_fixed(node, !self.session.fixed.contains(&node));
    }

    pub fn release_all(&mut self) {
        if !self.session.fixed.is_empty() {
            self.remember(Change::Fixing);
            for node in self.session.fixed.clone() {
                self.session.set_fixed(node, false);
            }
        }
    }
}
