//! Arranges regions as discs in a round world, so that strongly linked ones touch.
//!
//! The forces are those of LinLog (Noack, Journal of Graph Algorithms and Applications 11, 2007): a
//! link pulls equally at any length. In the plane the regions would block each other, and their
//! start would decide where they end. So they settle in many dimensions, where they reach much the
//! same shape from any start. That shape is then pressed flat, and only then do the discs part.

use std::array::from_fn;

use glam::Vec4;
use rayon::prelude::*;

use super::forces::{Forces, Tuning};
use crate::engine::support::{Random, square};

const DIMENSIONS: usize = 8;
/// The steps of the three phases.
const SETTLING: usize = 60;
const FLATTENING: usize = 100;
pub const PARTING: usize = 40;
const MOMENTUM: f32 = 0.6;
/// While the discs part, the steps shrink by this power of the time that is left.
const SLOWING: f32 = 0.2;
/// Plain forces give the steadiest shape. When the discs part, each keeps to its closest partners.
const FOR_PARTING: Tuning = Tuning { emphasis: 0.3, bulk: 0.25 };
/// Discs may overlap by this share of their radii, since real regions bend round each other.
pub const YIELD: f32 = 0.08;
/// The world's radius is 1, but discs cannot fill it without gaps.
const SHORE: f32 = 1.05;
const ROWS_PER_TASK: usize = 32;
const LANES: usize = 4;

type Point = [f32; DIMENSIONS];

pub struct Discs {
    /// Each region's share of the nodes.
    shares: Vec<f32>,
    radii: Vec<f32>,
    weights: Vec<Vec<f64>>,
}

impl Discs {
    /// `weights` has a row for each region, with an entry for each.
    pub fn new(masses: impl Iterator<Item = f32> + Clone, weights: Vec<Vec<f64>>) -> Self {
        let whole: f32 = masses.clone().sum();
        let shares: Vec<_> = masses.map(|mass| mass / whole).collect();
        Self { radii: shares.iter().map(|share| share.sqrt()).collect(), shares, weights }
    }

    /// The centres, in a world of radius 1.
    pub fn arrange(&self, random: &mut Random) -> Vec<[f32; 2]> {
        let mut points = self.flat_shape(random);
        let forces = Forces::new(&self.shares, &self.weights, FOR_PARTING);
        let mut velocities = vec![[0.0; 2]; points.len()];
        for step in 1..=PARTING {
            let done = step as f32 / PARTING as f32;
            self.step(&forces, &mut points, &mut velocities, libm::powf(1.0 - done, SLOWING));
            for _ in 0..2 {
                points = self.parted(&points, (2.0 * done).min(1.0));
            }
        }
        points
    }

    fn flat_shape(&self, random: &mut Random) -> Vec<[f32; 2]> {
        let forces = Forces::new(&self.shares, &self.weights, Tuning::default());
        let mut scatter = || [(); DIMENSIONS].map(|()| random.signed());
        let mut plane = [scatter(), scatter()];
        let mut points: Vec<_> = self.radii.iter().map(|_| scatter()).collect();
        let mut velocities = vec![Point::default(); points.len()];
        for _ in 0..SETTLING {
            self.step(&forces, &mut points, &mut velocities, 1.0);
            plane = self.widest_plane(&points, plane);
        }
        let thickness = self.thickness(&points, &plane);
        for left in (0..FLATTENING).rev() {
            self.step(&forces, &mut points, &mut velocities, 1.0);
            plane = self.widest_plane(&points, plane);
            let wanted = thickness * left as f32 / FLATTENING as f32;
            let kept = (wanted / self.thickness(&points, &plane)).min(1.0);
            for vector in points.iter_mut().chain(&mut velocities) {
                *vector = moved(*vector, off_plane(*vector, &plane), kept - 1.0);
            }
        }
        points.iter().map(|&point| plane.map(|axis| dot(point, axis))).collect()
    }

    /// Moves each region by its force over that force's stiffness, which suits regions of any size.
    fn step<const D: usize>(
        &self,
        forces: &Forces,
        points: &mut [[f32; D]],
        velocities: &mut [[f32; D]],
        pace: f32,
    ) {
        let rows = velocities.par_chunks_mut(LANES).with_min_len(ROWS_PER_TASK / LANES);
        rows.enumerate().for_each(|(block, velocities)| {
            let (force, stiffness) = self.forces_on(block * LANES, forces, points);
            for (lane, velocity) in velocities.iter_mut().enumerate() {
                let force = force.map(|lanes| lanes[lane]);
                *velocity = moved(velocity.map(|x| MOMENTUM * x), force, pace / stiffness[lane]);
            }
        });
        let mut centre = [0.0; D];
        for ((point, &velocity), &share) in points.iter_mut().zip(&*velocities).zip(&self.shares) {
            *point = moved(*point, velocity, 1.0);
            centre = moved(centre, *point, share);
        }
        points.iter_mut().for_each(|point| *point = moved(*point, centre, -1.0));
    }

    /// The forces on the regions from `first` on, one in each lane, and their stiffness.
    fn forces_on<const D: usize>(
        &self,
        first: usize,
        Forces { pulls, charges }: &Forces,
        points: &[[f32; D]],
    ) -> ([Vec4; D], Vec4) {
        let own: [usize; LANES] = from_fn(|lane| (first + lane).min(points.len() - 1));
        let lanes = |of: &dyn Fn(usize) -> f32| Vec4::from_array(own.map(of));
        let place: [_; D] = from_fn(|axis| lanes(&|own| points[own][axis]));
        let (radius, charge) = (lanes(&|own| self.radii[own]), lanes(&|own| charges[own]));
        let (number, rows) = (lanes(&|own| own as f32), own.map(|own| &pulls[own][..]));
        let (mut force, mut stiffness) = ([Vec4::ZERO; D], Vec4::splat(f32::MIN_POSITIVE));
        for (other, point) in points.iter().enumerate() {
            let offset: [_; D] = from_fn(|axis| point[axis] - place[axis]);
            let reach = (radius + self.radii[other]) / 2.0;
            let softened =
                (offset.iter().fold(Vec4::ZERO, |sum, &x| sum + x * x) + reach * reach).recip();
            let softened =
                Vec4::select(number.cmpeq(Vec4::splat(other as f32)), Vec4::ZERO, softened);
            let pull = Vec4::from_array(from_fn(|lane| rows[lane][other])) * softened.sqrt();
            let push = charge * charges[other] * softened;
            force = from_fn(|axis| force[axis] + (pull - push) * offset[axis]);
            stiffness += pull + push / 2.0;
        }
        (force, stiffness)
    }

    /// One step of subspace iteration towards the two principal axes.
    fn widest_plane(&self, points: &[Point], plane: [Point; 2]) -> [Point; 2] {
        let [first, second] = plane.map(|axis| {
            let weighted = points.iter().zip(&self.shares);
            weighted.fold(Point::default(), |sum, (&point, share)| {
                moved(sum, point, share * dot(point, axis))
            })
        });
        let unit =
            |axis: Point| moved(Point::default(), axis, dot(axis, axis).sqrt().max(1e-20).recip());
        let first = unit(first);
        [first, unit(moved(second, first, -dot(second, first)))]
    }

    /// How far the nodes lie from a plane, as a root mean square.
    fn thickness(&self, points: &[Point], plane: &[Point; 2]) -> f32 {
        let offsets = points.iter().map(|&point| off_plane(point, plane));
        offsets
            .zip(&self.shares)
            .map(|(off, share)| share * dot(off, off))
            .sum::<f32>()
            .sqrt()
            .max(1e-20)
    }

    /// Pushes discs of this share of their size apart, the smaller further, and in from the shore.
    fn parted(&self, points: &[[f32; 2]], grown: f32) -> Vec<[f32; 2]> {
        let radii = &self.radii;
        let part = |own: usize| {
            let mut point = points[own];
            for other in (0..points.len()).filter(|&other| other != own) {
                let offset = moved(points[own], points[other], -1.0);
                let wanted = grown * (1.0 - YIELD) * (radii[own] + radii[other]);
                if dot(offset, offset) < square(wanted) {
                    let distance = dot(offset, offset).sqrt().max(1e-6);
                    let share = self.shares[other] / (self.shares[own] + self.shares[other]);
                    point = moved(point, offset, share * (wanted / distance - 1.0) / 2.0);
                }
            }
            let room = SHORE - (1.0 - YIELD) * radii[own];
            let inward = (room / dot(point, point).sqrt().max(room)).sqrt();
            point.map(|x| inward * x)
        };
        (0..points.len()).into_par_iter().with_min_len(ROWS_PER_TASK).map(part).collect()
    }
}

fn off_plane(point: Point, plane: &[Point; 2]) -> Point {
    plane.iter().fold(point, |rest, &axis| moved(rest, axis, -dot(point, axis)))
}

#[inline]
fn moved<const D: usize>(point: [f32; D], direction: [f32; D], by: f32) -> [f32; D] {
    from_fn(|axis| point[axis] + by * direction[axis])
}

#[inline]
fn dot<const D: usize>(a: [f32; D], b: [f32; D]) -> f32 {
    (0..D).map(|axis| a[axis] * b[axis]).sum()
}
