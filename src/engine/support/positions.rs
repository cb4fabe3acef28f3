//! Where the nodes are.

use std::array::from_fn;
use std::ops::Index;

use glam::DVec2;

use super::statistics::{median, square};
use crate::engine::limits::{Quantity, check_dimensions};
use crate::{Error, MAX_DIMENSIONS, Result};

type Point = [f32; MAX_DIMENSIONS];

/// One point for each node, in node order. Every coordinate is finite.
///
/// `positions[node]` is that node's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Positions {
    dimensions: usize,
    coordinates: Vec<f32>,
}

impl Positions {
    /// Takes the coordinates of node 0, then those of node 1, and so on.
    pub fn new(dimensions: usize, coordinates: Vec<f32>) -> Result<Self> {
        check_dimensions(dimensions)?;
        if !coordinates.len().is_multiple_of(dimensions) {
            let expected = format!("a multiple of {dimensions}");
            return Err(Error::invalid("the number of coordinates", coordinates.len(), expected));
        }
        for (index, &value) in coordinates.iter().enumerate() {
            Quantity::COORDINATE.check(value, format_args!("node {}", index / dimensions))?;
        }
        Ok(Self { dimensions, coordinates })
    }

    /// For coordinates that a solver has already kept within range.
    pub(crate) fn trusted(dimensions: usize, coordinates: Vec<f32>) -> Self {
        Self { dimensions, coordinates }
    }

    pub(crate) fn zeros(dimensions: usize, nodes: usize) -> Self {
        Self::trusted(dimensions, vec![0.0; dimensions * nodes])
    }

    /// The number of coordinates in each point.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimensions
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The points, in node order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f32]> + Clone {
        self.into_iter()
    }

    /// All coordinates, point after point.
    pub fn as_slice(&self) -> &[f32] {
        &self.coordinates
    }

    /// All coordinates, point after point, without a copy.
    pub fn into_vec(self) -> Vec<f32> {
        self.coordinates
    }

    /// The same points, with coordinates dropped or zeros added.
    pub(crate) fn with_dimensions(&self, dimensions: usize) -> Self {
        let resized = |point: &[f32]| padded::<MAX_DIMENSIONS>(point).into_iter().take(dimensions);
        Self::trusted(dimensions, self.iter().flat_map(resized).collect())
    }

    pub(crate) fn scale(&mut self, factor: f32) {
        self.coordinates.iter_mut().for_each(|x| *x *= factor);
    }

    /// Moves `centre` to the origin, and scales the drawing as far as the coordinates reach.
    pub(crate) fn rescale_from(&mut self, centre: &[f32], factor: f64) {
        for (x, &centre) in self.coordinates.iter_mut().zip(centre.iter().cycle()) {
            *x = ((f64::from(*x) - f64::from(centre)) * factor) as f32;
        }
        self.keep_in_range();
    }

    pub(crate) fn keep_in_range(&mut self) {
        let most = crate::engine::limits::MAX_COORDINATE;
        self.as_mut_slice().iter_mut().for_each(|x| *x = x.clamp(-most, most));
    }

    /// Those of these nodes, in this order.
    pub(crate) fn of_nodes(&self, nodes: &[u32]) -> Self {
        let coordinates = nodes.iter().flat_map(|&node| &self[node as usize]);
        Self::trusted(self.dimensions(), coordinates.copied().collect())
    }

    pub(crate) fn as_mut_slice(&mut self) -> &mut [f32] {
        &mut self.coordinates
    }

    pub(crate) fn point_mut(&mut self, node: usize) -> &mut [f32] {
        &mut self.coordinates[node * self.dimensions..][..self.dimensions]
    }

    pub(crate) fn distance(&self, a: usize, b: usize) -> f64 {
        distance(&self[a], &self[b])
    }

    /// The mean position of at least one node, with zeros for the axes that it lacks.
    pub(crate) fn centre_of(&self, nodes: impl Iterator<Item = usize> + Clone) -> Point {
        let count = nodes.clone().count() as f64;
        let sum = |axis| nodes.clone().map(|node| f64::from(self[node][axis])).sum::<f64>();
        from_fn(|axis| if axis < self.dimensions { (sum(axis) / count) as f32 } else { 0.0 })
    }

    /// The median of some nodes along each axis, or `None` if there are none.
    pub(crate) fn median_of(&self, nodes: impl Iterator<Item = usize> + Clone) -> Option<Vec<f32>> {
        let along = |axis: usize| median(nodes.clone().map(|node| f64::from(self[node][axis])));
        (0..self.dimensions).map(|axis| along(axis).map(|x| x as f32)).collect()
    }
}

impl Index<usize> for Positions {
    type Output = [f32];

    fn index(&self, node: usize) -> &[f32] {
        &self.coordinates[node * self.dimensions..][..self.dimensions]
    }
}

impl<'a> IntoIterator for &'a Positions {
    type Item = &'a [f32];
    type IntoIter = std::slice::ChunksExact<'a, f32>;

    fn into_iter(self) -> Self::IntoIter {
        self.coordinates.chunks_exact(self.dimensions)
    }
}

pub(crate) fn distance(a: &[f32], b: &[f32]) -> f64 {
    let squares = a.iter().zip(b).map(|(&a, &b)| square(f64::from(a) - f64::from(b)));
    squares.sum::<f64>().sqrt()
}

/// The distance from the origin.
pub(crate) fn norm(point: &[f32]) -> f64 {
    distance(point, &Point::default())
}

/// The first two coordinates of a point.
pub(crate) fn in_plane(point: &[f32]) -> DVec2 {
    DVec2::new(point[0].into(), point[1].into())
}

/// The first `D` coordinates of a point, with zeros for those it lacks.
pub(crate) fn padded<const D: usize>(point: &[f32]) -> [f32; D] {
    from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}
