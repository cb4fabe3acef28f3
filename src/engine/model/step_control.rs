//! Step-size control: the few numbers that a layout carries from one step to the next, and the
//! rules by which each kind of motion adapts them.

use super::momentum::{HURRYING, WARMING};
use super::rules::{Motion, Rules};
use super::temperature::Heat;
use crate::{Error, Result};

/// Sums over the free nodes, taken between finding the forces and moving.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    /// `Σ m·|F − F′|`
    pub swing: f64,
    /// `Σ m·|F + F′| / 2`
    pub traction: f64,
    /// `Σ |F|²`
    pub energy: f64,
}

impl std::ops::Add for Totals {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            swing: self.swing + other.swing,
            traction: self.traction + other.traction,
            energy: self.energy + other.energy,
        }
    }
}

/// Sums over the free nodes, taken while moving them.
#[derive(Clone, Copy, Default)]
pub(crate) struct MoveSums {
    pub nodes: f64,
    pub distance: f64,
    pub temperature: f64,
}

impl std::ops::Add for MoveSums {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            nodes: self.nodes + other.nodes,
            distance: self.distance + other.distance,
            temperature: self.temperature + other.temperature,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StepControl {
    pub iteration: u64,
    /// The global speed, temperature or step; for the spring model, the mean temperature.
    pub speed: f64,
    pub efficiency: f64,
    /// How many steps in a row the energy has fallen.
    pub falls: u32,
    pub totals: Totals,
    /// The mean distance that a free node moved in the last step.
    pub movement: f64,
}

impl StepControl {
    /// The speed never reaches zero, from which no factor could raise it again.
    pub const MIN_SPEED: f64 = 1e-20;
    /// Keeps a lone node's ever-rising speed, and the efficiency, within `f32`.
    pub const MAX_SPEED: f64 = 1e12;

    pub fn start(rules: &Rules) -> Self {
        let speed = match &rules.motion {
            Motion::Swing { .. } => 1.0,
            Motion::Steady { speed } => *speed,
            Motion::Cooling { start, .. }
            | Motion::Momentum { start, .. }
            | Motion::AdaptiveStep { start, .. } => *start,
            Motion::LocalHeat(spring) => spring.first_heat().temperature,
        };
        let totals = Totals::default();
        Self { iteration: 0, speed: speed.into(), efficiency: 1.0, falls: 0, totals, movement: 0.0 }
    }

    /// Gives a model that cools its first temperature back.
    pub fn reheat(&mut self, rules: &Rules, heats: &mut [Heat]) {
        if rules.cools() {
            self.speed = Self::start(rules).speed;
        }
        if let Some(heat) = rules.motion.first_heat() {
            heats.fill(heat);
        }
    }

    /// Sets the speed for this step's move, or refuses the step if its forces overflowed.
    pub fn adapt(&mut self, rules: &Rules, totals: Totals) -> Result<()> {
        if !((totals.swing + totals.traction) as f32).is_finite() {
            return Err(Error::Overflow);
        }
        let is_hurrying = self.movement > HURRYING * self.speed && totals.traction > totals.swing;
        match rules.motion {
            Motion::Swing { tolerance } => adapt_speed(self, totals, tolerance.into(), rules),
            Motion::Steady { speed } => self.speed = speed.into(),
            Motion::Momentum { .. } if is_hurrying => self.speed *= WARMING,
            Motion::Cooling { cooling, .. } | Motion::Momentum { cooling, .. } => {
                self.speed *= f64::from(cooling)
            }
            Motion::AdaptiveStep { cooling, .. } => adapt_step(self, totals, cooling.into()),
            Motion::LocalHeat(_) => {}
        }
        self.speed = self.speed.clamp(Self::MIN_SPEED, Self::MAX_SPEED);
        self.totals = totals;
        Ok(())
    }

    pub fn finish_step(&mut self, rules: &Rules, moves: MoveSums) {
        let nodes = moves.nodes.max(1.0);
        if matches!(rules.motion, Motion::LocalHeat(_)) {
            self.speed = moves.temperature / nodes;
        }
        self.movement = moves.distance / nodes;
        self.iteration += 1;
    }

    /// Whether the model's own stopping rule holds, or `None` if it has none.
    pub fn is_cold(&self, rules: &Rules) -> Option<bool> {
        let end = match &rules.motion {
            Motion::Swing { .. } | Motion::Steady { .. } => return None,
            Motion::Cooling { end, .. }
            | Motion::Momentum { end, .. }
            | Motion::AdaptiveStep { end, .. } => *end,
            Motion::LocalHeat(spring) => spring.final_temperature * spring.edge_length,
        };
        Some(self.speed < end.into())
    }
}

/// On the first step the swing is exactly twice the traction, and rounding must not exceed it.
pub(crate) const ROUNDING_MARGIN: f64 = 1.000_004;
/// Swing counts as at least this share of the traction. Under a constant force it is zero or a
/// rounding error, and which of the two must not matter.
pub(crate) const MIN_SWING: f64 = 1e-9;
/// Gephi lowers the efficiency no further.
pub(crate) const MIN_EFFICIENCY: f64 = 0.05;

/// Gephi's rules for the global speed. Its numbers are Gephi's too.
fn adapt_speed(control: &mut StepControl, totals: Totals, tolerance: f64, rules: &Rules) {
    let (nodes, unit) = (rules.nodes as f64, f64::from(rules.unit));
    let (swing, traction) = (totals.swing / unit, totals.traction / unit);
    if swing + traction == 0.0 {
        return;
    }
    let swing = swing.max(MIN_SWING * traction);
    let estimate = 0.05 * nodes.sqrt();
    let mut jitter =
        tolerance * estimate.sqrt().max((estimate * traction / (nodes * nodes)).min(10.0));
    if swing > 2.0 * traction * ROUNDING_MARGIN {
        if control.efficiency > MIN_EFFICIENCY {
            control.efficiency *= 0.5;
        }
        jitter = jitter.max(tolerance);
    }
    let target = jitter * control.efficiency * traction / swing;
    if swing > jitter * traction {
        if control.efficiency > MIN_EFFICIENCY {
            control.efficiency *= 0.7;
        }
    } else if control.speed < 1000.0 {
        control.efficiency = (control.efficiency * 1.3).min(StepControl::MAX_SPEED);
    }
    // Forces that reverse exactly have no traction. A target of zero would stall the layout.
    control.speed =
        if traction > 0.0 { target.min(1.5 * control.speed) } else { 0.5 * control.speed };
}

/// The step grows after the energy has fallen this many times in a row.
pub(crate) const FALLS_TO_GROW: u32 = 5;

/// Yifan Hu's rule for the step.
fn adapt_step(control: &mut StepControl, totals: Totals, cooling: f64) {
    if totals.energy >= control.totals.energy {
        control.falls = 0;
        control.speed *= cooling;
    } else if control.falls + 1 == FALLS_TO_GROW {
        control.falls = 0;
        control.speed /= cooling;
    } else {
        control.falls += 1;
    }
}
