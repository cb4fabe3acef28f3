//! Communities.

use pyo3::prelude::*;

use crate::pickling::{Reduced, reduce, restore};
use crate::threads::without_gil;

#[pyclass(frozen, module = "forcemap._native")]
pub struct Communities(pub forcemap::Communities);

#[pymethods]
impl Communities {
    fn membership(&self) -> Vec<u32> {
        self.0.membership().to_vec()
    }

    fn modularity(&self) -> f64 {
        self.0.modularity()
    }

    fn levels(&self) -> Vec<Vec<u32>> {
        self.0.levels().collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        reduce::<Self>(py, &self.0)
    }

    #[staticmethod]
    fn restore(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        without_gil(py, || restore(bytes).map(Self))
    }
}
