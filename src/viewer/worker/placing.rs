//! Builds the window's layouts, and lets the user watch their nodes get to their places.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::glide::glide;
use super::link::{Link, Origin, Setup, State};
use crate::engine::Start;
use crate::map::Draft;
use crate::viewer::filter::Shown;
use crate::viewer::{Example, ViewOptions};
use crate::{Gpu, Graph, Init, Layout, Positions, Result};

/// The coarse levels of a graph with more nodes than this would take too much memory to keep.
const MOST_UNFOLDED: usize = 3_000_000;

pub struct Placer<'a> {
    link: &'a mut Link,
    /// Nobody watches a scripted run.
    is_watched: bool,
}

impl<'a> Placer<'a> {
    pub fn new(link: &'a mut Link, options: &ViewOptions) -> Self {
        Self { link, is_watched: !options.is_scripted() && options.pause_after.is_none() }
    }

    /// `old` is the drawing at hand, if there is one.
    pub fn build(
        &mut self,
        draft: &Draft,
        mut graph: Graph,
        setup: &Setup,
        old: Option<Positions>,
        gpu: &Gpu,
    ) -> Result<Layout> {
        let Setup { options, fixed, shown, origin } = setup;
        let (mut recipe, nodes) = (options.recipe.clone(), graph.node_count());
        for (node, traits) in graph.traits_mut().iter_mut().enumerate() {
            traits.fixed = fixed.contains(&node);
        }
        let is_pinned = !fixed.is_empty();
        let start = |positions: &Positions, is_all: bool| {
            let placed = (0..nodes).map(|node| is_all || fixed.contains(&node)).collect();
            Some(Start { positions: positions.clone(), placed })
        };
        match (origin, &old) {
            (Origin::Earlier { positions, .. }, _) => graph.start = start(positions, true),
            (Origin::Anew, Some(old)) if !is_pinned => graph.start = start(old, true),
            (Origin::Anew | Origin::Random, Some(old)) => {
                graph.start = start(old, false).filter(|_| is_pinned);
                // With fixed nodes, nothing would untangle a random start later.
                recipe.init = if is_pinned { Init::Multilevel } else { Init::Random };
            }
            _ => {}
        }
        let mut stages = Vec::new();
        let builder = draft.revised(graph.into(), recipe)?.layout().gpu(gpu.clone());
        let mut layout = builder
            .build_keeping(self.keeps(nodes).then_some(&mut stages), |share| self.report(share))?;
        if shown.is_partial() {
            filter(&mut layout, shown)?;
        }
        match origin {
            Origin::Earlier { .. } => layout.accept_positions(),
            Origin::Document | Origin::Random
                if options.example.is_some_and(Example::sorts_itself)
                    && !options.recipe.model.uses_affinities() =>
            {
                layout.accept_positions()
            }
            Origin::Anew if !is_pinned => layout.place_anew(None, |share| self.report(share))?,
            _ => {}
        }
        let old = old.filter(|_| !matches!(origin, Origin::Earlier { .. }));
        self.show(old.into_iter().chain(stages).collect(), &mut layout)?;
        Ok(layout)
    }

    /// Brings a start that does not suit the model to one that does.
    pub fn refit(&mut self, layout: &mut Layout) -> Result<()> {
        if !layout.awaits_refit() {
            return Ok(());
        }
        let (old, mut stages) = (layout.positions()?, Vec::new());
        layout.refit(self.keeps(old.len()).then_some(&mut stages), |share| self.report(share))?;
        if layout.positions()? == old {
            return Ok(());
        }
        self.show([old].into_iter().chain(stages).collect(), layout)
    }

    fn keeps(&self, nodes: usize) -> bool {
        self.is_watched && nodes <= MOST_UNFOLDED
    }

    fn report(&mut self, share: f32) -> ControlFlow<()> {
        self.link.tell(|status| status.state = State::Placing(share));
        self.link.collect()
    }

    /// Glides through the drawings to the layout's.
    fn show(&mut self, mut drawings: Vec<Positions>, layout: &mut Layout) -> Result<()> {
        if self.is_watched && !drawings.is_empty() {
            let goal = layout.positions()?;
            drawings.push(goal.clone());
            // Whoever saves meanwhile gets no drawing that is only on its way.
            let mut status = self.link.status();
            status.glide = Some(Arc::new(drawings[0].clone()));
            status.positions = Some(Arc::new(goal));
            (status.backend, status.device) = (layout.backend(), layout.device_name());
            drop(status);
            glide(self.link, &drawings);
        }
        Ok(())
    }
}

pub fn filter(layout: &mut Layout, shown: &Shown) -> Result<()> {
    layout.filter(|node| shown.has(node as usize), |_| true)
}
