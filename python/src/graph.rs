//! Graphs, and what can be worked out from a drawing of one.

use std::collections::BTreeMap;
use std::sync::Arc;

use forcemap::{Bends, Quality};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::{NewPoints, Points, array_from, positions_from, raise};
use crate::pickling::{Reduced, reduce, restore};
use crate::threads::without_gil;

/// Says for each node whether its entry in another array counts.
type Given<'py> = PyReadonlyArray1<'py, bool>;
type Measures = Vec<(&'static str, Option<f64>)>;
type BentEdge = ((u32, u32), [[f32; 2]; 3]);

#[pyclass(frozen, module = "forcemap._native")]
pub struct Graph(pub Arc<forcemap::Graph>);

#[pymethods]
impl Graph {
    #[new]
    fn new(
        py: Python<'_>,
        nodes: usize,
        edges: PyReadonlyArray2<'_, u32>,
        weights: Option<PyReadonlyArray1<'_, f32>>,
        undirected: bool,
    ) -> PyResult<Self> {
        let edges = edges.as_array();
        if edges.ncols() != 2 {
            return Err(PyValueError::new_err("the edges need two columns"));
        }
        let mut builder = forcemap::Graph::builder()
            .nodes(nodes)
            .edges(edges.rows().into_iter().map(|row| (row[0], row[1])))
            .undirected(undirected);
        if let Some(weights) = weights {
            builder = builder.weights(weights.as_array().iter().copied());
        }
        Ok(Self(without_gil(py, || builder.build()).map_err(raise)?.into()))
    }

    /// A copy with these properties of nodes, by name, and this start.
    fn with_properties(
        &self,
        py: Python<'_>,
        properties: BTreeMap<String, (PyReadonlyArray1<'_, f32>, Given<'_>)>,
        start: Option<(Points<'_>, Given<'_>)>,
    ) -> PyResult<Self> {
        let mut builder = self.0.to_builder();
        for (name, (values, given)) in properties {
            let entries = values.as_array().into_iter().zip(given.as_array());
            let entries = entries.map(|(&value, given)| given.then_some(value));
            builder = builder.property(name.parse().map_err(raise)?, entries);
        }
        if let Some((positions, placed)) = start {
            builder =
                builder.positions(positions_from(&positions)?).placed(placed.as_array().to_vec());
        }
        Ok(Self(without_gil(py, || builder.build()).map_err(raise)?.into()))
    }

    #[getter]
    fn nodes(&self) -> usize {
        self.0.node_count()
    }

    fn edges(&self) -> Vec<(u32, u32, f32)> {
        self.0.edges().map(|edge| (edge.source, edge.target, edge.weight)).collect()
    }

    #[getter]
    fn is_undirected(&self) -> bool {
        self.0.is_undirected()
    }

    fn degrees(&self) -> Vec<usize> {
        self.0.degrees().collect()
    }

    fn quality(
        &self,
        py: Python<'_>,
        positions: Points<'_>,
        seed: u64,
        regions: Option<Vec<u32>>,
    ) -> PyResult<Measures> {
        let positions = positions_from(&positions)?;
        let measure = || {
            let mut quality = Quality::new(&self.0, &positions)?.seed(seed);
            if let Some(regions) = &regions {
                quality = quality.regions(regions)?;
            }
            Ok(quality.all())
        };
        without_gil(py, measure).map_err(raise)
    }

    fn pack<'py>(&self, py: Python<'py>, positions: Points<'_>) -> NewPoints<'py> {
        let positions = positions_from(&positions)?;
        array_from(py, without_gil(py, || forcemap::pack(&self.0, &positions)).map_err(raise)?)
    }

    fn route(&self, py: Python<'_>, positions: Points<'_>) -> PyResult<Vec<BentEdge>> {
        let positions = positions_from(&positions)?;
        Ok(without_gil(py, || Bends::route(&self.0, &positions)).map_err(raise)?.iter().collect())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        reduce::<Self>(py, &*self.0)
    }

    #[staticmethod]
    fn restore(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        without_gil(py, || restore(bytes).map(Arc::new).map(Self))
    }
}
