//! Communities, with their firmness and the other levels of a map.

use forcemap::map::{Changes, Level};
use pyo3::prelude::*;

use crate::convert::raise;
use crate::hints::messages;
use crate::pickling::{Reduced, reduce, restore};
use crate::threads::without_gil;

#[pyclass(frozen, module = "forcemap._native")]
pub struct Communities(pub forcemap::map::Regions);

#[pymethods]
impl Communities {
    fn membership(&self) -> Vec<u32> {
        self.0.numbered_membership(Level::Community).unwrap_or_default()
    }

    /// The same by falling size, where an update's numbers have gaps.
    fn ranks(&self) -> &[u32] {
        self.0.communities().membership()
    }

    fn count(&self) -> usize {
        self.0.communities().count()
    }

    fn changes(&self) -> Option<[usize; 8]> {
        let &Changes { came, went, moved, born, split, merged, ended, largest_merged, .. } =
            self.0.changes()?;
        Some([came, went, moved, born, split, merged, ended, largest_merged])
    }

    fn modularity(&self) -> f64 {
        self.0.communities().modularity()
    }

    fn levels(&self) -> Vec<Vec<u32>> {
        let mut levels = Vec::from_iter(self.0.communities().levels());
        if let Some(top) = levels.last_mut() {
            *top = self.membership();
        }
        levels
    }

    fn firmness(&self) -> f32 {
        self.0.firmness()
    }

    fn warnings(&self) -> Vec<String> {
        messages(&self.0.warning())
    }

    fn membership_at(&self, level: &str) -> PyResult<Option<Vec<u32>>> {
        Ok(self.0.numbered_membership(level.parse().map_err(raise)?))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Reduced<'py> {
        reduce::<Self>(py, &self.0)
    }

    #[staticmethod]
    fn restore(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        without_gil(py, || restore(bytes).map(Self))
    }
}
