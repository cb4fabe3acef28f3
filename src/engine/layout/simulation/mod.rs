//! A world and the solver that runs it, behind calls that keep the two in step.
//!
//! The fields are private to this module, so nothing reaches the solver except through
//! [`Simulation::inspect`], [`Simulation::advance`] and [`Simulation::change`]. These count the
//! steps that a caller has recorded, break a degenerate start before the first step, and move to
//! the CPU when the GPU fails under [`Backend::Auto`].

mod frames;
mod patching;
mod tempo;

use std::collections::HashMap;
use std::time::Duration;

use web_time::Instant;

use self::frames::Frames;
use crate::engine::model::StepControl;
use crate::engine::placement::untangle;
#[cfg(feature = "gpu")]
use crate::engine::solver::gpu::GpuSolver;
use crate::engine::solver::{Backend, Change, Engine, Running, Snapshot, Solver};
use crate::engine::system::{Aim, System, World};
use crate::{Error, Positions, Result};

/// The most work that a lost device takes with it.
const SAVE_EVERY: Duration = Duration::from_secs(2);

pub(super) struct Simulation {
    world: World,
    engine: Engine,
    running: Running,
    /// Set when the caller has given positions that may coincide or lie on one line.
    maybe_degenerate: bool,
    /// Where nodes were moved to since the last step, to notice two on one spot.
    moved_to: HashMap<Vec<u32>, usize>,
    /// The last state known to be good, while there is a CPU to fall back to.
    checkpoint: Option<Checkpoint>,
    revision: u64,
    /// Rises whenever the nodes move without a step or a change that is counted.
    shifts: u64,
    /// The drawing on a GPU as it was last seen. A run ends by looking at it several times, and each
    /// read-back of a large one is slow.
    known: Option<(Version, Positions)>,
    frames: Frames,
}

/// Two drawings of one layout are the same if these are: the revision, the iteration and the shifts.
type Version = [u64; 3];

struct Checkpoint {
    state: Snapshot,
    saved: Instant,
}

impl Simulation {
    pub fn try_clone(&mut self) -> Result<Self> {
        let state = self.snapshot()?;
        Ok(Self {
            maybe_degenerate: self.maybe_degenerate,
            moved_to: self.moved_to.clone(),
            revision: self.revision,
            ..Self::start(self.world.clone(), self.engine.twin(), state)?
        })
    }

    pub fn start(world: World, mut engine: Engine, state: Snapshot) -> Result<Self> {
        let running = engine.start(world.system(), &state)?;
        let mut simulation = Self {
            world,
            engine,
            running,
            maybe_degenerate: false,
            moved_to: HashMap::new(),
            checkpoint: None,
            revision: 0,
            shifts: 0,
            known: None,
            frames: Frames::default(),
        };
        simulation.save(state);
        Ok(simulation)
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// For a placement, which runs solvers of its own.
    pub fn world_and_engine(&mut self) -> (&World, &mut Engine) {
        (&self.world, &mut self.engine)
    }

    pub fn backend(&self) -> Backend {
        self.running.backend()
    }

    /// Rises with every change from outside.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The step control as last read, without any steps that the caller has recorded since.
    pub fn last_control(&self) -> StepControl {
        self.running.solver().control()
    }

    pub fn control(&mut self) -> Result<StepControl> {
        self.inspect(|solver, _| Ok(solver.control()))
    }

    fn version(&self) -> Version {
        [self.revision, self.last_control().iteration, self.shifts]
    }

    pub fn positions(&mut self) -> Result<Positions> {
        self.control()?;
        if let Some((_, positions)) =
            self.known.as_ref().filter(|(then, _)| *then == self.version())
        {
            return Ok(positions.clone());
        }
        match self.checkpoint {
            Some(_) => Ok(self.snapshot()?.positions),
            None => self.inspect(|solver, _| solver.positions()),
        }
    }

    pub fn snapshot(&mut self) -> Result<Snapshot> {
        let state = self.inspect(|solver, _| solver.snapshot())?;
        if self.can_fall_back() {
            self.save(state.clone());
        }
        Ok(state)
    }

    /// For a call that moves no node.
    pub fn inspect<T>(
        &mut self,
        call: impl Fn(&mut dyn Solver, System<'_>) -> Result<T>,
    ) -> Result<T> {
        self.recovering(|solver, world| {
            solver.catch_up()?;
            call(solver, world.system())
        })
    }

    /// For a call that takes steps.
    pub fn advance<T>(
        &mut self,
        call: impl Fn(&mut dyn Solver, System<'_>) -> Result<T>,
    ) -> Result<T> {
        self.break_degeneracy()?;
        let started = Instant::now();
        let result = self.inspect(call)?;
        self.engine.note_steps(&self.running, started);
        self.save_requested()?;
        self.request_checkpoint().map(|()| result)
    }

    /// Asks for the state, if the last checkpoint is old.
    fn request_checkpoint(&mut self) -> Result<()> {
        if self.checkpoint.as_ref().is_some_and(|last| last.saved.elapsed() > SAVE_EVERY) {
            self.recovering(|solver, _| solver.request_snapshot())?;
        }
        Ok(())
    }

    /// Alters the world, and tells the solver of the changes that `alter` returns.
    pub fn change<'a, I: IntoIterator<Item = Change<'a>>>(
        &mut self,
        alter: impl FnOnce(&mut World) -> I,
    ) -> Result<()> {
        // A checkpoint from before the change must not come after it.
        self.save_requested()?;
        self.revision += 1;
        for change in alter(&mut self.world) {
            self.recovering(|solver, world| solver.change(world, change))?;
            if let Change::Position { node, point } = change {
                self.note_move(node, point);
            }
        }
        Ok(())
    }

    /// Goes on with a new solver, in a new world if one is given. Changes nothing if it fails.
    pub fn restart(&mut self, world: Option<World>, state: Snapshot) -> Result<()> {
        self.replace_solver(world, state)?;
        self.revision += 1;
        Ok(())
    }

    /// Goes on with the same solver, from a state in which the same nodes are neighbours.
    pub fn reset(&mut self, state: Snapshot) -> Result<()> {
        self.recovering(|solver, world| solver.restart(world.system(), &state))?;
        self.save(state);
        self.revision += 1;
        Ok(())
    }

    /// Lets `arrange` move the nodes that are shown, and goes on from there if it says that it did.
    pub fn rearrange(
        &mut self,
        arrange: impl FnOnce(&mut Positions, System<'_>) -> bool + Send,
    ) -> Result<()> {
        let mut positions = self.positions()?;
        let before = self.world.is_filtered().then(|| positions.clone());
        let system = self.world.system();
        if self.engine.threads.run(|| arrange(&mut positions, system)) {
            if let Some(before) = before {
                self.world.restore_hidden(&mut positions, &before);
            }
            self.recovering(|solver, world| solver.change(world, Change::Positions(&positions)))?;
            self.shifts += 1;
            // Reading the positions has brought it up to this step.
            if let Some(checkpoint) = &mut self.checkpoint {
                checkpoint.state.positions.clone_from(&positions);
            }
        }
        self.known = (self.backend() == Backend::Gpu).then_some((self.version(), positions));
        Ok(())
    }

    fn replace_solver(&mut self, world: Option<World>, state: Snapshot) -> Result<()> {
        let system = world.as_ref().unwrap_or(&self.world).system();
        self.running = self.engine.start(system, &state)?;
        (self.known, self.frames) = Default::default();
        if let Some(world) = world {
            self.world = world;
        }
        self.save(state);
        Ok(())
    }

    /// Chooses the forces for the steps to come. It is no change from outside.
    pub fn set_aim(&mut self, aim: Aim) {
        self.world.set_aim(aim);
    }

    /// Has the positions checked for piles and lines before the next step.
    pub fn distrust_positions(&mut self) {
        self.maybe_degenerate = true;
    }

    fn note_move(&mut self, node: usize, point: &[f32]) {
        if let Some(checkpoint) = &mut self.checkpoint {
            checkpoint.state.positions.point_mut(node).copy_from_slice(point);
        }
        let earlier = self.moved_to.insert(point.iter().map(|x| x.to_bits()).collect(), node);
        // With every node moved, they might also lie on one line.
        self.maybe_degenerate |= earlier.is_some_and(|other| other != node)
            || self.moved_to.len() == self.world.graph().node_count();
    }

    fn break_degeneracy(&mut self) -> Result<()> {
        self.moved_to.clear();
        if self.maybe_degenerate {
            self.rearrange(untangle)?;
            self.maybe_degenerate = false;
        }
        Ok(())
    }

    fn can_fall_back(&self) -> bool {
        self.engine.requested == Backend::Auto && self.backend() == Backend::Gpu
    }

    fn save(&mut self, state: Snapshot) {
        self.checkpoint = self.can_fall_back().then(|| Checkpoint { state, saved: Instant::now() });
    }

    fn save_requested(&mut self) -> Result<()> {
        if self.checkpoint.is_some()
            && let Some(state) = self.recovering(|solver, _| solver.requested_snapshot())?
        {
            self.save(state);
        }
        Ok(())
    }

    /// Calls the solver, and after a fault of the device, the CPU solver that replaces it.
    fn recovering<T>(&mut self, call: impl Fn(&mut dyn Solver, &World) -> Result<T>) -> Result<T> {
        call(self.running.solver_mut(), &self.world).or_else(|cause| {
            self.fall_back(cause)?;
            call(self.running.solver_mut(), &self.world)
        })
    }

    /// Moves to the CPU and repeats the steps since the checkpoint, or else returns `cause`.
    fn fall_back(&mut self, cause: Error) -> Result<()> {
        let checkpoint = self.checkpoint.take_if(|_| cause.is_device_fault());
        let Some(Checkpoint { state, .. }) = checkpoint else { return Err(cause) };
        let lost = self.last_control().iteration - state.control.iteration;
        self.engine.give_up_gpu(cause)?;
        self.replace_solver(None, state)?;
        self.running.solver_mut().step(self.world.system(), lost)
    }
}

/// What only a GPU can do.
#[cfg(feature = "gpu")]
impl Simulation {
    pub fn gpu_solver(&self) -> Option<&GpuSolver> {
        self.running.gpu()
    }

    /// Falls back or fails if the device has been lost.
    pub fn check_device(&mut self) -> Result<()> {
        let gpu = self.engine.gpu.as_ref().filter(|_| self.backend() == Backend::Gpu);
        if gpu.is_some_and(crate::Gpu::is_lost) {
            self.fall_back(Error::DeviceLost)
        } else {
            Ok(())
        }
    }

    /// Goes on in the same state with another solver. Changes nothing if it fails.
    pub fn move_to(&mut self, backend: Backend, gpu: crate::Gpu) -> Result<()> {
        let (state, mut engine) = (self.snapshot()?, Engine::new(backend, 0)?);
        engine.launch(Some(gpu), self.world.system(), state.positions.dimensions(), None);
        self.running = engine.start(self.world.system(), &state)?;
        (self.engine, self.known, self.frames) = (engine, None, Frames::default());
        self.save(state);
        Ok(())
    }

    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, count: u64) -> Result<()> {
        self.break_degeneracy()?;
        self.shifts += 1;
        let refusal = || Error::Unsupported("only a layout on the GPU can record its steps".into());
        self.running.gpu_mut().ok_or_else(refusal)?.record(self.world.system(), encoder, count)
    }

    pub fn gpu_solver_mut(&mut self) -> Option<(&mut GpuSolver, System<'_>)> {
        Some((self.running.gpu_mut()?, self.world.system()))
    }

    pub fn synchronize(&mut self) -> Result<()> {
        let result = self.running.gpu_mut().map_or(Ok(()), GpuSolver::synchronize);
        result.or_else(|cause| self.fall_back(cause))
    }

    pub async fn positions_async(&mut self) -> Result<Positions> {
        if let Some(solver) = self.running.gpu_mut() {
            match solver.positions_async().await {
                Ok(positions) => return Ok(positions),
                Err(cause) => self.fall_back(cause)?,
            }
        }
        self.positions()
    }
}
