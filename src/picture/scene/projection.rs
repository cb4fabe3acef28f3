//! Flattens a drawing of three or more dimensions onto the plane in which it is widest.

use glam::Vec3;

use crate::Positions;
use crate::engine::support::{dot, orthogonalize};

const POWER_ITERATIONS: usize = 100;

/// The points along the drawing's first three principal axes. A plane drawing is left as it is.
pub fn flatten(positions: &Positions) -> Vec<Vec3> {
    let dimensions = positions.dimensions();
    if dimensions == 2 {
        return positions.iter().map(|point| Vec3::new(point[0], point[1], 0.0)).collect();
    }
    let sample: Vec<_> = positions.iter().step_by(positions.len() / 10_000 + 1).collect();
    let mean = |of: &dyn Fn(&[f32]) -> f64| {
        sample.iter().map(|point| of(point)).sum::<f64>() / sample.len().max(1) as f64
    };
    let centre: Vec<_> = (0..dimensions).map(|axis| mean(&|point| point[axis].into())).collect();
    let offset = |point: &[f32], axis: usize| f64::from(point[axis]) - centre[axis];
    let product = |a, b| mean(&|point| offset(point, a) * offset(point, b));
    let row = |a| Vec::from_iter((0..dimensions).map(|b| product(a, b)));
    let covariance: Vec<_> = (0..dimensions).map(row).collect();

    let mut axes: Vec<Vec<f64>> = Vec::new();
    for index in 0..3 {
        let mut direction: Vec<_> =
            (0..dimensions).map(|axis| if axis == index { 1.0 } else { 0.1 }).collect();
        for _ in 0..POWER_ITERATIONS {
            direction = covariance.iter().map(|row| dot(row, &direction)).collect();
            orthogonalize(&mut direction, &axes);
            let length = dot(&direction, &direction).sqrt().max(f64::MIN_POSITIVE);
            direction.iter_mut().for_each(|x| *x /= length);
        }
        axes.push(direction);
    }
    let along = |point: &[f32], axis: &[f64]| {
        point.iter().zip(axis).map(|(&x, unit)| f64::from(x) * unit).sum::<f64>() as f32
    };
    let project = |point| Vec3::from_array([0, 1, 2].map(|index| along(point, &axes[index])));
    positions.iter().map(project).collect()
}
