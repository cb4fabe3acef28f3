//! PivotMDS (Brandes and Pich, Graph Drawing 2006): classical multidimensional scaling from the
//! distances to a few pivots. It finds a graph's large shape at once, and without folds.
//!
//! `C` holds each node's squared distances to the pivots, double-centred. The coordinates along an
//! axis are `C` times one of the leading eigenvectors of `CᵀC`.

use std::collections::VecDeque;

use crate::engine::graph::Csr;
use crate::engine::support::{Random, dot, orthogonalize, square};

/// More pivots than this hardly change the result.
const PIVOTS: usize = 50;

/// Column by column.
type Matrix = Vec<Vec<f64>>;

/// The coordinates of one connected component's `members`, axis by axis, in about units of hops.
/// Their `ranks` count up from the first.
pub(super) fn coordinates(
    csr: &Csr,
    members: &[u32],
    ranks: &[u32],
    dimensions: usize,
    random: &mut Random,
) -> Matrix {
    let squared =
        |column: Vec<u32>| column.into_iter().map(|hops| square(f64::from(hops))).collect();
    let mut columns: Matrix =
        hops_to_pivots(csr, members, ranks, random).into_iter().map(squared).collect();
    double_centre(&mut columns);
    let product: Matrix =
        columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let mut eigenvectors = Vec::new();
    let mut axis = || {
        let (vector, value) = next_eigenvector(&product, &eigenvectors, random);
        // Classical scaling stretches an axis by the root of its singular value, and this product
        // by the whole of it.
        let scale = (members.len() as f64 / columns.len() as f64 / value.max(1e-9)).sqrt().sqrt();
        let along = |place: usize| {
            columns.iter().zip(&vector).map(|(column, x)| column[place] * x).sum::<f64>()
        };
        let coordinates = (0..members.len()).map(|place| scale * along(place)).collect();
        eigenvectors.push(vector);
        coordinates
    };
    (0..dimensions).map(|_| axis()).collect()
}

/// One column for each pivot. The next pivot is the node furthest from all so far.
pub(super) fn hops_to_pivots(
    csr: &Csr,
    members: &[u32],
    ranks: &[u32],
    random: &mut Random,
) -> Vec<Vec<u32>> {
    let mut nearest = vec![u32::MAX; members.len()];
    let mut pivot = random.below(members.len());
    let mut column = || {
        let mut hops = vec![u32::MAX; members.len()];
        let mut queue = VecDeque::from([pivot]);
        hops[pivot] = 0;
        while let Some(from) = queue.pop_front() {
            for link in &csr.links[csr.entries(members[from] as usize)] {
                let to = (ranks[link.neighbor()] - ranks[members[0] as usize]) as usize;
                if hops[to] == u32::MAX {
                    hops[to] = hops[from] + 1;
                    queue.push_back(to);
                }
            }
        }
        nearest.iter_mut().zip(&hops).for_each(|(nearest, &hops)| *nearest = hops.min(*nearest));
        pivot = (0..members.len()).max_by_key(|&place| nearest[place]).unwrap_or(0);
        hops
    };
    (0..PIVOTS.min(members.len())).map(|_| column()).collect()
}

/// Takes out the means of the columns and of the rows, and multiplies by `−½`.
fn double_centre(columns: &mut [Vec<f64>]) {
    let mut row_means = vec![0.0; columns[0].len()];
    let share = 1.0 / columns.len() as f64;
    for column in columns.iter_mut() {
        let mean = column.iter().sum::<f64>() / column.len() as f64;
        for (x, row_mean) in column.iter_mut().zip(&mut row_means) {
            *x -= mean;
            *row_mean += share * *x;
        }
    }
    for column in columns {
        column.iter_mut().zip(&row_means).for_each(|(x, mean)| *x = (mean - *x) / 2.0);
    }
}

/// The leading eigenvector at right angles to those `found`, and its eigenvalue, by power iteration.
fn next_eigenvector(matrix: &Matrix, found: &Matrix, random: &mut Random) -> (Vec<f64>, f64) {
    let mut vector: Vec<f64> = matrix.iter().map(|_| random.signed().into()).collect();
    let mut value = 0.0;
    // Few rounds do for a tiny component, and a graph may have very many of them.
    for _ in 0..4 * matrix.len() {
        vector = matrix.iter().map(|row| dot(row, &vector)).collect();
        orthogonalize(&mut vector, found);
        value = dot(&vector, &vector).sqrt();
        vector.iter_mut().for_each(|x| *x /= value.max(1e-9));
    }
    (vector, value)
}
