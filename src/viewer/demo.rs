//! What the window does by itself while it shows an example.

use std::time::{Duration, Instant};

use super::ViewOptions;
use super::app::{App, Leaving};
use super::examples::{ARRIVAL, Example, SIZES};
use super::filter::{Filter, Test};
use super::worker::{Command, State};
use crate::{Backend, Graph, Init, Layout};

/// A graph can be animated if a step takes no longer than this.
const LONGEST_STEP: Duration = Duration::from_millis(25);
/// A growing network takes this long for all its members, who come in batches this far apart.
const GROWTH: Duration = Duration::from_secs(40);
const BATCH: Duration = Duration::from_millis(100);

impl Example {
    /// Sets the start and the look that show it best.
    pub(super) fn adapt(self, options: &mut ViewOptions) {
        let recipe = &mut options.recipe;
        if recipe.init == Init::Auto && !recipe.model.uses_affinities() {
            recipe.init = Init::Random;
        }
        if self == Self::Mesh {
            (recipe.style.labels, recipe.style.legend) = (Some(0), false);
        }
    }

    /// The members that are there at first.
    pub(super) fn first_test(self) -> Option<(String, Test)> {
        (self == Self::Growing).then(|| (ARRIVAL.into(), Test::Between(1.0, 2.0)))
    }
}

impl App {
    /// Has the passes of an example timed, once the GPU has compiled its shaders beside the animation.
    pub fn open_demo(&mut self) {
        if self.options.example.is_none() || self.options.is_scripted() {
            return;
        }
        let (gpu, recipe) = (self.gpu.clone(), self.options.recipe.clone());
        let compile = move || {
            let builder = Layout::builder(Graph::from_edges([])?).model(recipe.model);
            builder.dimensions(recipe.dimensions).backend(Backend::Gpu).gpu(gpu).build().map(drop)
        };
        // If that fails, the timing leaves the GPU out.
        self.in_background(compile, |app, _| {
            app.session.worker.send(Command::TimePasses);
            Ok(())
        });
    }

    pub fn go_on_with_demo(&mut self) {
        let session = &self.session;
        self.seeks_size &= session.follows && session.history.past.is_empty();
        if let Some(step) = session.status.step_time().filter(|_| self.seeks_size) {
            let edges = session.document.graph.edge_count() as f32;
            let most = (edges * LONGEST_STEP.div_duration_f32(step)).min(session.layers.budget());
            let larger =
                SIZES.into_iter().rfind(|&size| (2.0 * edges..=most).contains(&(size as f32)));
            self.seeks_size = false;
            if let Some(edges) = larger {
                self.leave(Leaving::Example(Example::Communities, edges));
            }
        }
        if self.options.example == Some(Example::Growing) {
            self.grow();
        }
    }

    /// Lets more members through the filter, for as long as that goes by their arrival.
    fn grow(&mut self) {
        let session = &mut self.session;
        let Some((name, Test::Between(least, most))) = session.filter.attribute.clone() else {
            return;
        };
        let all = session.document.graph.node_count() as f64;
        if name != ARRIVAL
            || most >= all
            || !matches!(session.status.state, State::Running | State::Settled)
        {
            return;
        }
        self.context.request_repaint_after(BATCH);
        if self.last_batch.elapsed() >= BATCH && session.status.unanswered == 0 {
            self.last_batch = Instant::now();
            // The drawing's width then grows evenly.
            let most = (most.sqrt() + all.sqrt() * BATCH.div_duration_f64(GROWTH)).powi(2).min(all);
            let attribute = Some((name, Test::Between(least, most)));
            session.set_filter(Filter { attribute, ..session.filter.clone() });
            session.worker.send(Command::Grow(session.shown.clone()));
        }
    }
}
