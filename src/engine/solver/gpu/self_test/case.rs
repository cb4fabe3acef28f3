//! The small system on which a device is tested. Its constants are chosen so that every pass shows in
//! the result.

use crate::engine::graph::Csr;
use crate::engine::model::temperature::LocalTemperature;
use crate::engine::model::{Gravity, Motion, Rules, WeightRule};
use crate::engine::solver::Snapshot;
use crate::engine::solver::gpu::source::Variant;
use crate::engine::solver::reference::Reference;
use crate::engine::support::{Random, norm};
use crate::engine::system::{Particle, System};
use crate::{Graph, MAX_DIMENSIONS, Positions, Result};

/// Node 0 lies in a corner and is linked to this many, which makes two further segments of its row.
const HUB_DEGREE: u32 = 150;
/// Nodes lie on a lattice of spacing 1, up to this far from their points. With this radius, their
/// discs keep well apart: between discs that touch, rounding alone would decide the force.
const JITTER: f32 = 0.2;
const RADIUS: f32 = 0.15;
/// But one node in this many lies this near to the one before, which it clearly overlaps.
const OVERLAPPING: usize = 16;
const OVERLAP_DISTANCE: f32 = 0.2;

pub struct Case {
    csr: Csr,
    nodes: Vec<Particle>,
    pub rules: Rules,
    pub positions: Positions,
}

impl Case {
    /// It takes the first of the [`branches`].
    pub fn new(count: usize, variant: Variant) -> Result<Self> {
        let mut random = Random::new(1);
        let positions = lattice(count, variant.dimensions as usize, &mut random);
        let spokes = (1..=HUB_DEGREE).map(|node| (0, node));
        let others = (1..count as u32).map(|node| (node, random.below(count) as u32));
        let plain = Graph::builder().nodes(count).edges(spokes.chain(others)).build()?.csr;
        let csr = plain.weighted_by_degrees();
        let [rules, ..] = branches(count, variant);
        Ok(Self { csr, nodes: Vec::new(), rules: rules.clone(), positions }.under(rules))
    }

    /// The same edges and positions under other rules.
    pub fn under(self, rules: Rules) -> Self {
        // Only a model without masses has gravity towards the barycentre.
        let has_masses = rules.gravity != Gravity::Barycentre;
        let particle = |node: usize| Particle {
            mass: if has_masses { 1.0 + (node % 3) as f32 } else { 1.0 },
            size: RADIUS,
            fixed: node % 7 == 5,
            awake: !node.is_multiple_of(5),
        };
        Self { nodes: (0..self.positions.len()).map(particle).collect(), rules, ..self }.balanced()
    }

    pub fn system(&self) -> System<'_> {
        System { csr: &self.csr, nodes: &self.nodes, rules: &self.rules, seed: 1 }
    }

    pub fn at_rest(&self) -> Snapshot {
        Snapshot::at_rest(self.positions.clone(), &self.rules)
    }

    /// About this many nodes from all over, which overlap no other.
    pub fn apart(&self, count: usize) -> impl ExactSizeIterator<Item = usize> + use<> {
        (2..self.nodes.len()).step_by((self.nodes.len() / count).next_multiple_of(OVERLAPPING))
    }

    /// Makes repulsion, attraction and gravity about 1 each, so that none hides another.
    fn balanced(mut self) -> Self {
        let (reference, system) = (Reference::new(&self.at_rest()), self.system());
        let strength_for = |force: &dyn Fn(usize) -> f64| {
            let sample = self.apart(8);
            (sample.len() as f64 / sample.map(force).sum::<f64>()) as f32
        };
        let repulsion = strength_for(&|node| {
            reference.repulsion_on(system, node).iter().map(|x| x.abs()).sum()
        });
        let attraction = strength_for(&|node| {
            let pulls = reference.attractions(system, node);
            pulls.map(|(other, factor)| factor.abs() * self.positions.distance(node, other)).sum()
        });
        let gravity = strength_for(&|node| {
            let (far, mass) = (norm(&self.positions[node]), self.nodes[node].mass.into());
            far * self.rules.gravity.factor(far, mass, self.csr.degree(node))
        });
        self.rules.repulsion_strength = repulsion;
        self.rules.attraction_strength = attraction;
        self.rules.gravity_strength = gravity;
        self
    }
}

fn lattice(count: usize, dimensions: usize, random: &mut Random) -> Positions {
    let side = (1..).find(|side: &usize| side.pow(dimensions as u32) >= count).unwrap_or(count);
    let mut positions = Positions::zeros(dimensions, count);
    for node in 0..count {
        for axis in 0..dimensions {
            let cell = node / side.pow(axis as u32) % side;
            positions.point_mut(node)[axis] = match node % OVERLAPPING == OVERLAPPING - 1 {
                true => positions[node - 1][axis] + if axis == 0 { OVERLAP_DISTANCE } else { 0.0 },
                false => cell as f32 - side as f32 / 2.0 + JITTER * random.signed(),
            };
        }
    }
    positions
}

/// Rules that between them take every branch of a set of shaders: each motion, each law of gravity
/// and each source of weights. No constant is 0 or 1, so that a shader that left one out would be found.
pub fn branches(nodes: usize, variant: Variant) -> [Rules; 6] {
    let mut gravity_centre = [0.0; MAX_DIMENSIONS];
    gravity_centre[..2].copy_from_slice(&[0.5, -0.25]);
    let rules = |motion, gravity, weights: WeightRule| Rules {
        mean_mass: 2.0,
        repulsion: variant.repulsion,
        attraction: variant.attraction,
        attraction_length: 2.0,
        spring_share: 0.1,
        dissuade_hubs: weights.invert,
        weights,
        gravity,
        gravity_strength: 1.0,
        gravity_centre,
        unit: 6.0,
        moves_only_awake: weights.invert,
        ..Rules::plain(nodes, 0.0, motion, 1.0)
    };
    let spring = LocalTemperature {
        edge_length: 2.0,
        step_size: 0.5,
        oscillation_sensitivity: 0.3,
        rotation_sensitivity: 0.4,
        rotation_damping: 0.5,
        shake: 0.6,
        final_temperature: 0.0,
        move_by_rounds: Some(true),
    };
    let scaled = WeightRule { lowest: 0.03, span: 1.5, ..WeightRule::IDENTITY };
    let raised = WeightRule { invert: true, power: 0.7, ..scaled };
    let (start, cooling, end) = (0.7, 0.9, 0.0);
    [
        rules(Motion::Swing { tolerance: 0.2 }, Gravity::Constant, WeightRule::IGNORE),
        rules(Motion::Steady { speed: 0.3 }, Gravity::Strong, raised),
        rules(Motion::Cooling { start, cooling, end }, Gravity::Constant, scaled),
        rules(Motion::AdaptiveStep { start, cooling, end }, Gravity::Strong, WeightRule::IGNORE),
        rules(Motion::Momentum { start, cooling, end }, Gravity::Cubic, WeightRule::IDENTITY),
        rules(Motion::LocalHeat(spring), Gravity::Barycentre, WeightRule::IGNORE),
    ]
}
