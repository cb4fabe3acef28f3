//! Where the nodes go. The main body is laid out alone, and all else is packed round it.

use std::borrow::Cow;

use web_time::Instant;

use super::events::Notifier;
use super::parts::Parts;
use super::previous::Update;
use super::recording::Recording;
use super::{Draft, Ending, Event, Stage};
use crate::engine::support::{places_in, stop_if};
use crate::engine::{Part, Start};
use crate::{
    Communities, Graph, Layout, LayoutBuilder, Outcome, Positions, Quality, Result, Until, Warning,
};

/// An update must keep this share of the neighbours together that a new drawing does, less the luck of
/// a seed, which is the other over the root of the number of nodes.
const LEAST_PRESERVED: f64 = 0.96;
const LUCK: f64 = 0.3;

pub struct Arrangement {
    pub positions: Positions,
    pub ending: Ending,
    pub warnings: Vec<Warning>,
}

pub struct Arranger<'a> {
    draft: &'a Draft,
    parts: &'a Parts,
    communities: Option<Cow<'a, Communities>>,
    started: Instant,
}

impl<'a> Arranger<'a> {
    pub fn new(draft: &'a Draft, notifier: &mut Notifier<'_>) -> Result<Self> {
        let (started, parts) = (Instant::now(), draft.parts(notifier)?);
        Ok(Self { draft, parts, communities: draft.communities_to_place(notifier)?, started })
    }

    /// Calls `has_chosen` once no device is being timed any more.
    pub fn arrange(
        &self,
        has_chosen: impl FnOnce(),
        recording: Option<&mut Recording<'_>>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Arrangement> {
        _ = notifier.tell(Event::Started(Stage::Placement));
        let update = self.draft.update.as_deref();
        let mut kept = self.attempt(update, has_chosen, recording, notifier)?;
        let has_moved =
            kept.ending.outcome == Outcome::Settled && kept.ending.progress.iteration > 0;
        if let Some(update) = update.filter(|_| self.packs() && has_moved)
            && let Some(mut fresh) = self.truer_than(&kept, update, notifier)?
        {
            let name = &update.previous.network.name;
            fresh.warnings.insert(0, Warning::new(
                format_args!(
                    "{name}: its arrangement no longer fits the links, so the map was drawn anew"
                ),
                None,
            ));
            kept = fresh;
        }
        _ = notifier.tell(Event::Finished(Stage::Iterations));
        kept.ending.time = self.started.elapsed();
        Ok(Arrangement {
            positions: kept.positions.of_nodes(&places_in(&self.parts.order)),
            ..kept
        })
    }

    /// Keeps of a layout only what there is to tell.
    fn ended(&self, layout: Layout, outcome: Outcome, positions: Positions) -> Arrangement {
        let warnings = layout.fallback_warning().into_iter().chain(layout.warnings()).collect();
        let ending = Ending {
            outcome,
            progress: layout.progress(),
            time: self.started.elapsed(),
            gpu_wait: layout.engine().gpu_wait,
            solver_builds: layout.engine().builds,
            #[cfg(feature = "gpu")]
            gpu_usage: layout.engine().gpu.as_ref().map(crate::Gpu::usage),
            backend: layout.backend(),
            device: layout.device_name(),
        };
        Arrangement { positions, ending, warnings }
    }

    fn settles(&self) -> bool {
        self.draft.recipe.iterations.is_none() && self.draft.recipe.max_iterations > 0
    }

    /// Otherwise the components feel each other, in one layout.
    fn packs(&self) -> bool {
        let is_free = !self.draft.graph.fixed().any(|is_fixed| is_fixed);
        self.settles() && self.draft.recipe.pack != Some(false) && is_free && self.parts.linked > 0
    }

    /// A new drawing, turned to match the earlier one, if it is clearly better than the update.
    fn truer_than(
        &self,
        kept: &Arrangement,
        update: &Update,
        notifier: &mut Notifier<'_>,
    ) -> Result<Option<Arrangement>> {
        let mut fresh =
            self.attempt(None, || (), None, &mut Notifier::new(|_| notifier.tell(Event::Working)))?;
        let body = Vec::from_iter(0..self.parts.body().nodes.len() as u32);
        let preserved = |own: &Arrangement| -> Result<f64> {
            let positions = own.positions.of_nodes(&body);
            Ok(Quality::new(&self.parts.body().graph, &positions)?
                .neighborhood_preservation()
                .unwrap_or(0.0))
        };
        let least = LEAST_PRESERVED * preserved(&fresh)? - LUCK / (body.len() as f64).sqrt();
        if fresh.ending.outcome != Outcome::Settled || preserved(kept)? >= least {
            return Ok(None);
        }
        update
            .earlier(&self.parts.order, None, false)?
            .align(&Part::joined(&self.parts.all).graph, &mut fresh.positions);
        Ok(Some(fresh))
    }

    fn builder(&self, part: &Part) -> LayoutBuilder {
        let builder = self.draft.recipe.builder(part.graph.clone());
        match &self.communities {
            Some(communities) => builder.communities(communities.of_part(&part.nodes)),
            None => builder,
        }
    }

    fn until(&self) -> Until {
        let recipe = &self.draft.recipe;
        let until = recipe
            .iterations
            .map_or(Until::settled().max_iterations(recipe.max_iterations), Until::iterations);
        recipe
            .time_limit
            .map_or(until, |limit| until.time_limit(limit.saturating_sub(self.started.elapsed())))
    }

    /// Whether neither the graph nor the settings have changed since the earlier drawing settled.
    fn unchanged(&self, update: &Update, homes: &Start) -> Result<bool> {
        let (body, model) = (self.parts.body(), &self.draft.recipe.model);
        let drawing = || homes.positions.of_nodes(&Vec::from_iter(0..body.nodes.len() as u32));
        let is_same =
            update.basis() == Some(self.draft.finder()?.basis()) && !homes.placed.contains(&false);
        Ok(is_same
            && self.packs()
            && !model.prevents_overlap()
            && model.suits(&body.graph, &drawing()))
    }

    /// One drawing, in the order of the [`Parts`].
    fn attempt(
        &self,
        update: Option<&Update>,
        has_chosen: impl FnOnce(),
        mut recording: Option<&mut Recording<'_>>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Arrangement> {
        let (Parts { order, all, .. }, recipe) = (self.parts, &self.draft.recipe);
        let regions = self.draft.known_regions();
        let given = self.draft.graph.start.as_ref().filter(|own| own.placed.contains(&true));
        let homes = match update {
            Some(update) => Some(update.earlier(order, None, false)?.start),
            None => given.map(|own| own.of_nodes(order)),
        };
        let homes = homes.map(|own| own.with_dimensions(recipe.dimensions));
        if let Some((update, homes)) = update.zip(homes.as_ref())
            && self.unchanged(update, homes)?
        {
            has_chosen();
            _ = notifier.tell(Event::Finished(Stage::Placement));
            _ = notifier.tell(Event::Started(Stage::Iterations));
            let layout = recipe.builder(Graph::from_edges([])?).build()?;
            _ = notifier.tell(Event::Stepped(layout.progress()));
            return Ok(self.ended(layout, Outcome::Settled, homes.positions.clone()));
        }

        // Islands that have places must stay in them, which only a common layout sees to.
        let main = &Part::joined(match (self.packs(), &homes) {
            (false, _) => all,
            (true, Some(_)) => &all[..all.partition_point(|part| part.graph.edge_count() > 0)],
            (true, None) => &all[..1],
        });
        let rest = self.rest(main.nodes.len(), homes.as_ref(), notifier)?;
        let earlier =
            update.map(|own| own.earlier(&main.nodes, regions, self.packs())).transpose()?;

        let mut stages = Vec::new();
        let mut watch = |share| {
            notifier.tell(Event::Placed(share))?;
            stop_if(recipe.time_limit.is_some_and(|limit| self.started.elapsed() > limit))
        };
        let builder = self.builder(main).resemble(earlier);
        let mut layout = builder.build_announcing(
            has_chosen,
            recording.is_some().then_some(&mut stages),
            &mut watch,
        )?;
        if self.settles() {
            layout.refit(recording.is_some().then_some(&mut stages), watch)?;
        }
        _ = notifier.tell(Event::Finished(Stage::Placement));
        _ = notifier.tell(Event::Started(Stage::Iterations));

        let packer = layout.packer(all, homes.is_some());
        let completed = |own: Positions| {
            let mut whole = Positions::trusted(recipe.dimensions, [own.as_slice(), &rest].concat());
            if !rest.is_empty() {
                packer.pack(all, &mut whole, homes.as_ref());
            }
            whole
        };
        let places = if recording.is_some() { places_in(order) } else { Vec::new() };
        let frame = |own: Positions| completed(own).of_nodes(&places);
        let mut until = self.until();
        if let Some(recording) = &mut recording {
            recording.stages = stages.into_iter().map(frame).collect();
            until = until.watch_every_step();
        }
        let mut recorded = Ok(());
        let outcome = layout.run_with(until, |layout| {
            if let Some(recording) =
                recording.as_mut().filter(|own| own.is_due(layout.progress().iteration))
            {
                recorded = layout
                    .positions()
                    .and_then(|own| recording.take(layout.progress().iteration, &frame(own)));
            }
            notifier.tell(Event::Stepped(layout.progress()))?;
            stop_if(recorded.is_err())
        });
        let (outcome, own) = (recorded.and(outcome)?, layout.positions()?);
        let ended = self.ended(layout, outcome, own);
        Ok(Arrangement { positions: completed(ended.positions), ..ended })
    }

    /// The coordinates of the nodes from `first` on, before they are packed.
    fn rest(
        &self,
        first: usize,
        homes: Option<&Start>,
        notifier: &mut Notifier<'_>,
    ) -> Result<Vec<f32>> {
        let dimensions = self.draft.recipe.dimensions;
        let mut coordinates = Vec::new();
        if let Some(islands) = self.parts.islands().filter(|_| first < self.parts.linked) {
            let mut layout = self.builder(islands).build_with(|_| notifier.tell(Event::Working))?;
            layout.run_with(self.until(), |_| notifier.tell(Event::Working))?;
            coordinates = layout.positions()?.into_vec();
        }
        // An isolate without a place gets a bearing from far off.
        for node in first + coordinates.len() / dimensions..self.parts.order.len() {
            let (sine, cosine) = libm::sincosf(node as f32);
            let far = [1e6 * cosine, 1e6 * sine].into_iter().chain(std::iter::repeat(0.0));
            match homes.filter(|homes| homes.placed[node]) {
                Some(homes) => coordinates.extend(&homes.positions[node]),
                None => coordinates.extend(far.take(dimensions)),
            }
        }
        Ok(coordinates)
    }
}
