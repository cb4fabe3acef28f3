//! Communities.

use forcemap::Leiden;
use pyo3::prelude::*;

use crate::convert::raise;
use crate::graph::Graph;
use crate::threads::without_gil;

#[pyclass(frozen)]
pub struct Communities(pub forcemap::Communities);

#[pymethods]
impl Communities {
    #[new]
    fn new(py: Python<'_>, graph: &Graph, resolution: f64, seed: u64) -> PyResult<Self> {
        let mut leiden = Leiden::default();
        (leiden.resolution, leiden.seed) = (resolution, seed);
        without_gil(py, || leiden.run(&graph.0)).map(Self).map_err(raise)
    }

    fn membership(&self) -> Vec<u32> {
        self.0.membership().to_vec()
    }

    fn modularity(&self) -> f64 {
        self.0.modularity()
    }

    fn levels(&self) -> Vec<Vec<u32>> {
        self.0.levels().collect()
    }

    fn typical_members(&self) -> Vec<Vec<u32>> {
        self.0.typical_members().map(<[u32]>::to_vec).collect()
    }
}
