//! The reference solver: `f64`, all pairs, one thread, written to be read beside the formulas.
//!
//! A step sums each free node's forces straight from the laws in `model/laws.rs`, lets the step
//! control choose a speed, and moves the nodes. Nothing is approximated, so it takes `n²` time. It
//! also runs the spring model node by node, which has no parallel form.

use web_time::Instant;

use super::interface::{Change, Measurement, Snapshot, Solver};
use crate::engine::limits::MAX_COORDINATE;
use crate::engine::model::momentum::Inertia;
use crate::engine::model::temperature::{Heat, LocalTemperature, round_key, shake_key};
use crate::engine::model::{Gravity, Motion, MoveSums, Rules, StepControl, Totals};
use crate::engine::support::Random;
use crate::engine::system::{Patch, System, World};
use crate::{Positions, Result};

pub(crate) struct Reference {
    dimensions: usize,
    positions: Vec<f64>,
    forces: Vec<f64>,
    heats: Vec<Heat>,
    control: StepControl,
}

impl Reference {
    pub fn new(start: &Snapshot) -> Self {
        Self {
            dimensions: start.positions.dimensions(),
            positions: start.positions.as_slice().iter().map(|&x| x.into()).collect(),
            forces: start.forces.iter().map(|&x| x.into()).collect(),
            heats: start.heats.clone(),
            control: start.control,
        }
    }

    fn axes(&self, node: usize) -> std::ops::Range<usize> {
        node * self.dimensions..(node + 1) * self.dimensions
    }

    fn position(&self, node: usize) -> &[f64] {
        &self.positions[self.axes(node)]
    }

    /// The distance between two nodes, or with overlap prevented, the gap between their discs.
    fn separation(&self, system: System<'_>, i: usize, j: usize) -> f64 {
        let distance = length(self.position(i).iter().zip(self.position(j)).map(|(a, b)| a - b));
        match system.rules.prevents_overlap() {
            true => distance - f64::from(system.nodes[i].size) - f64::from(system.nodes[j].size),
            false => distance,
        }
    }

    /// Adds `factor · (pᵢ − pⱼ)` to a force.
    fn push(&self, force: &mut [f64], i: usize, j: usize, factor: f64) {
        for ((force, a), b) in force.iter_mut().zip(self.position(i)).zip(self.position(j)) {
            *force += factor * (a - b);
        }
    }

    /// Each node `j`, and what its repulsion multiplies `pᵢ − pⱼ` by.
    pub fn repulsions(&self, system: System<'_>, i: usize) -> impl Iterator<Item = (usize, f64)> {
        let rules = system.rules;
        let strength = f64::from(rules.repulsion_strength) * f64::from(system.nodes[i].mass);
        system.nodes.iter().enumerate().map(move |(j, other)| {
            let falloff = rules.repulsion.factor(self.separation(system, i, j), rules.unit);
            (j, strength * f64::from(other.mass) * falloff)
        })
    }

    /// The same for the pull of each neighbour.
    pub fn attractions(&self, system: System<'_>, i: usize) -> impl Iterator<Item = (usize, f64)> {
        let rules = system.rules;
        system.csr.row(i).map(move |(link, weight)| {
            let j = link.neighbor();
            let d = self.separation(system, i, j);
            let shape =
                rules.attraction.factor(d / f64::from(rules.attraction_length), rules.spring_share);
            let mut strength =
                f64::from(rules.attraction_strength) * f64::from(rules.weights.apply(weight));
            if rules.dissuade_hubs {
                strength /= f64::from(system.nodes[if link.is_outgoing() { i } else { j }].mass);
            }
            (j, -strength * shape)
        })
    }

    pub fn repulsion_on(&self, system: System<'_>, i: usize) -> Vec<f64> {
        let mut force = vec![0.0; self.dimensions];
        self.repulsions(system, i).for_each(|(j, factor)| self.push(&mut force, i, j, factor));
        force
    }

    fn add_gravity(&self, system: System<'_>, i: usize, force: &mut [f64]) {
        let law = system.rules.gravity;
        let centre = |axis| match law {
            Gravity::Barycentre => self.barycentre(system, axis),
            _ => system.rules.gravity_centre[axis].into(),
        };
        let offsets: Vec<_> =
            self.position(i).iter().enumerate().map(|(axis, x)| centre(axis) - x).collect();
        let (distance, mass) = (length(offsets.iter().copied()), system.nodes[i].mass.into());
        let pull = f64::from(system.rules.gravity_strength)
            * law.factor(distance, mass, system.csr.degree(i));
        force.iter_mut().zip(offsets).for_each(|(force, offset)| *force += pull * offset);
    }

    fn barycentre(&self, system: System<'_>, axis: usize) -> f64 {
        let shown = (0..system.nodes.len()).filter(|&node| system.nodes[node].mass > 0.0);
        shown.map(|node| self.position(node)[axis]).sum::<f64>() / system.rules.nodes.max(1) as f64
    }

    pub fn force_on(&self, system: System<'_>, i: usize) -> Vec<f64> {
        let mut force = self.repulsion_on(system, i);
        self.attractions(system, i).for_each(|(j, factor)| self.push(&mut force, i, j, factor));
        self.add_gravity(system, i, &mut force);
        if let Motion::LocalHeat(spring) = &system.rules.motion {
            let key = shake_key(round_key(system.seed, self.control.iteration), i);
            for (axis, force) in force.iter_mut().enumerate() {
                *force += f64::from(spring.shake_along(self.heats[i], key, axis));
            }
        }
        force
    }

    fn totals_of(&self, system: System<'_>, i: usize, force: &[f64]) -> Totals {
        let mass = f64::from(system.nodes[i].mass);
        let pairs = force.iter().zip(&self.forces[self.axes(i)]);
        Totals {
            swing: mass * length(pairs.clone().map(|(now, before)| now - before)),
            traction: mass * length(pairs.map(|(now, before)| now + before)) / 2.0,
            energy: force.iter().map(|x| x * x).sum(),
        }
    }

    /// Moves a node along its force, and returns how far.
    fn displace(&mut self, system: System<'_>, i: usize, force: &[f64]) -> f64 {
        let speed = self.control.speed;
        let strength = length(force.iter().copied());
        let mut distance = match &system.rules.motion {
            Motion::Swing { .. } => {
                let swing = self.totals_of(system, i, force).swing / f64::from(system.rules.unit);
                strength * speed / (1.0 + (speed * swing).sqrt())
            }
            Motion::Steady { .. } => strength * speed,
            Motion::Cooling { .. } => strength.min(speed),
            Motion::AdaptiveStep { .. } => speed,
            Motion::Momentum { .. } => return self.coast(system, i, force),
            Motion::LocalHeat(spring) => self.temper(spring, i, force),
        };
        if system.rules.prevents_overlap() {
            distance =
                (distance * f64::from(Rules::OVERLAP_SLOWDOWN)).min(Rules::OVERLAP_MAX_MOVE.into());
        }
        let (axes, limit) = (self.axes(i), f64::from(MAX_COORDINATE));
        self.forces[axes.clone()].copy_from_slice(force);
        if strength == 0.0 {
            return 0.0;
        }
        for (x, force) in self.positions[axes].iter_mut().zip(force) {
            *x = (*x + force / strength * distance).clamp(-limit, limit);
        }
        distance
    }

    /// Moves a node by its velocity, which the force has changed, and returns how far.
    fn coast(&mut self, system: System<'_>, i: usize, force: &[f64]) -> f64 {
        let (axes, limit) = (self.axes(i), f64::from(MAX_COORDINATE));
        let acceleration: Vec<_> =
            force.iter().map(|x| x / f64::from(system.nodes[i].mass)).collect();
        let inertia: &mut Inertia = bytemuck::cast_mut(&mut self.heats[i]);
        inertia.accelerate(&acceleration, self.control.speed);
        let velocity = inertia.velocity.map(f64::from);
        self.forces[axes.clone()].copy_from_slice(force);
        for (x, v) in self.positions[axes].iter_mut().zip(velocity) {
            *x = (*x + v).clamp(-limit, limit);
        }
        length(velocity.into_iter())
    }

    /// Returns the length of this move, and sets the temperature for the next.
    fn temper(&mut self, spring: &LocalTemperature, i: usize, force: &[f64]) -> f64 {
        let distance = spring.step_size * self.heats[i].temperature;
        let before = impulse(&self.forces[self.axes(i)]);
        spring.temper(&mut self.heats[i], before, impulse(force));
        distance.into()
    }

    fn iterate(&mut self, system: System<'_>) -> Result<()> {
        let free: Vec<usize> =
            (0..system.nodes.len()).filter(|&i| system.nodes[i].is_free(system.rules)).collect();
        let distance = match &system.rules.motion {
            Motion::LocalHeat(spring) if spring.moves_one_by_one(system.rules.nodes) => {
                self.move_one_by_one(system, &free)
            }
            _ => self.move_together(system, &free)?,
        };
        let heats = free.iter().filter_map(|&i| self.heats.get(i));
        let temperature = heats.map(|heat| f64::from(heat.temperature)).sum();
        let moves = MoveSums { nodes: free.len() as f64, distance, temperature };
        self.control.finish_step(system.rules, moves);
        Ok(())
    }

    fn move_together(&mut self, system: System<'_>, free: &[usize]) -> Result<f64> {
        let forces: Vec<_> = free.iter().map(|&i| (i, self.force_on(system, i))).collect();
        let totals = forces.iter().map(|(i, force)| self.totals_of(system, *i, force));
        let totals = totals.fold(Totals::default(), |sum, totals| sum + totals);
        self.control.adapt(system.rules, totals)?;
        Ok(forces.iter().map(|(i, force)| self.displace(system, *i, force)).sum())
    }

    fn move_one_by_one(&mut self, system: System<'_>, free: &[usize]) -> f64 {
        let order = Random::new(round_key(system.seed, self.control.iteration).into())
            .permutation(free.len());
        self.control.totals = Totals::default();
        let mut moved = 0.0;
        for i in order.into_iter().map(|turn| free[turn as usize]) {
            let force = self.force_on(system, i);
            self.control.totals = self.control.totals + self.totals_of(system, i, &force);
            moved += self.displace(system, i, &force);
        }
        moved
    }
}

impl Solver for Reference {
    fn step(&mut self, system: System<'_>, count: u64) -> Result<()> {
        (0..count).try_for_each(|_| self.iterate(system))
    }

    fn restart(&mut self, _: System<'_>, start: &Snapshot) -> Result<()> {
        *self = Self::new(start);
        Ok(())
    }

    fn change(&mut self, world: &World, change: Change<'_>) -> Result<()> {
        match change {
            Change::Position { node, point } => {
                let axes = self.axes(node);
                self.positions[axes].iter_mut().zip(point).for_each(|(x, &new)| *x = new.into());
            }
            Change::Positions(positions) => {
                self.positions = positions.as_slice().iter().map(|&x| x.into()).collect();
            }
            Change::Reheat => self.control.reheat(world.rules(), &mut self.heats),
            Change::Speed(speed) => self.control.speed = speed,
            Change::Node(_) | Change::Weight { .. } => {}
        }
        Ok(())
    }

    fn patch(&mut self, system: System<'_>, patch: &Patch) -> Result<bool> {
        *self = Self::new(&self.snapshot()?.patched(patch, system.rules));
        Ok(true)
    }

    fn control(&self) -> StepControl {
        self.control
    }

    fn positions(&mut self) -> Result<Positions> {
        Ok(Positions::trusted(self.dimensions, narrow(&self.positions)))
    }

    fn snapshot(&mut self) -> Result<Snapshot> {
        let (forces, heats) = (narrow(&self.forces), self.heats.clone());
        Ok(Snapshot { positions: self.positions()?, forces, heats, control: self.control })
    }

    fn repulsion(&mut self, system: System<'_>) -> Result<Vec<f32>> {
        Ok((0..system.nodes.len()).flat_map(|i| narrow(&self.repulsion_on(system, i))).collect())
    }

    fn profile(&mut self, system: System<'_>, count: u64) -> Result<Measurement> {
        let start = Instant::now();
        self.step(system, count)?;
        Ok(Measurement { passes: vec![("all pairs", start.elapsed())], ..Measurement::default() })
    }
}

fn length(vector: impl Iterator<Item = f64>) -> f64 {
    vector.map(|x| x * x).sum::<f64>().sqrt()
}

/// The direction of a force, or zero if there is no force.
fn impulse(force: &[f64]) -> [f32; 3] {
    let strength = length(force.iter().copied()).max(f64::MIN_POSITIVE);
    std::array::from_fn(|axis| force.get(axis).map_or(0.0, |x| (x / strength) as f32))
}

fn narrow(values: &[f64]) -> Vec<f32> {
    values.iter().map(|&x| (x as f32).clamp(f32::MIN, f32::MAX)).collect()
}
