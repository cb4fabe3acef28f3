//! The running layout.

use std::collections::HashSet;
use std::sync::Mutex;

use forcemap::{Edge, Edit, Outcome, Until};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{
    NewPoints, Points, Progress, array_from, configure, duration, positions_from, progress_of,
    raise,
};
use crate::graph::Graph;
use crate::hints::messages;
use crate::threads::{Callback, without_gil};

type Ends = (u32, u32);

#[pyclass(frozen)]
pub struct Layout(pub Mutex<forcemap::Layout>);

impl Layout {
    /// Works on the layout without the GIL. Waiting for the lock would hang a callback for good.
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut forcemap::Layout) -> forcemap::Result<T> + Send,
    ) -> PyResult<T> {
        let busy = "the layout is running, and cannot be used until that call returns";
        let lock = || self.0.try_lock().map_err(|_| PyRuntimeError::new_err(busy));
        without_gil(py, || work(&mut *lock()?).map_err(raise))
    }
}

#[pymethods]
impl Layout {
    fn run(
        &self,
        py: Python<'_>,
        iterations: Option<u64>,
        time_limit: Option<f64>,
        watch: Option<Py<PyAny>>,
    ) -> PyResult<&'static str> {
        let mut until = iterations.map_or(Until::settled(), Until::iterations);
        if let Some(seconds) = time_limit {
            until = until.time_limit(duration(seconds)?);
        }
        let mut callback = Callback::new(watch);
        let outcome = self.with(py, |layout| {
            layout.run_with(until, |layout| callback.call(Some(layout.progress())))
        });
        Ok(match callback.end(outcome)? {
            Outcome::Settled => "settled",
            Outcome::TimeLimit => "time limit",
            Outcome::Frozen => "frozen",
            Outcome::Oscillating => "oscillating",
            _ => "iteration limit",
        })
    }

    fn positions<'py>(&self, py: Python<'py>) -> NewPoints<'py> {
        array_from(py, self.with(py, forcemap::Layout::positions)?)
    }

    fn check_positions(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, |layout| layout.check_positions())
    }

    fn set_positions(&self, py: Python<'_>, positions: Points<'_>) -> PyResult<()> {
        let positions = positions_from(&positions)?;
        self.with(py, |layout| layout.set_positions(positions))
    }

    fn progress(&self, py: Python<'_>) -> PyResult<Progress> {
        self.with(py, |layout| Ok(progress_of(layout.progress())))
    }

    fn device(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |layout| Ok(layout.device_name()))
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |layout| {
            let fallback = layout.fallback_warning();
            Ok(messages(fallback.iter().chain(&layout.warnings())))
        })
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Graph> {
        self.with(py, |layout| Ok(Graph(layout.graph().clone().into())))
    }

    fn configure(&self, name: Option<&str>, settings: &Bound<'_, PyDict>) -> PyResult<()> {
        let py = settings.py();
        let model = self.with(py, |layout| name.map_or(Ok(layout.model().clone()), str::parse))?;
        let model = configure(model, settings)?;
        self.with(py, |layout| layout.set_model(model))
    }

    fn copy(&self, py: Python<'_>) -> PyResult<Self> {
        self.with(py, forcemap::Layout::try_clone).map(|layout| Self(Mutex::new(layout)))
    }

    fn reheat(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, forcemap::Layout::reheat)
    }

    fn move_node(&self, py: Python<'_>, node: u32, point: Vec<f32>) -> PyResult<()> {
        self.with(py, |layout| layout.move_node(node, &point))
    }

    fn set_property(
        &self,
        py: Python<'_>,
        node: u32,
        name: &str,
        value: Option<f32>,
    ) -> PyResult<()> {
        self.with(py, |layout| layout.set_property(node, name.parse()?, value))
    }

    fn set_weight(&self, py: Python<'_>, source: u32, target: u32, weight: f32) -> PyResult<()> {
        self.with(py, |layout| layout.set_weight(source, target, weight))
    }

    fn add(&self, py: Python<'_>, nodes: usize, edges: Vec<(u32, u32, f32)>) -> PyResult<()> {
        let add = |edit: Edit, (source, target, weight)| edit.add_edge(source, target, weight);
        let edit = edges.into_iter().fold(Edit::new().add_nodes(nodes), add);
        self.with(py, |layout| layout.edit(edit))
    }

    fn remove(&self, py: Python<'_>, nodes: Vec<u32>, edges: Vec<Ends>) -> PyResult<()> {
        let remove = |edit: Edit, (source, target)| edit.remove_edge(source, target);
        let edit = edges.into_iter().fold(Edit::new(), remove);
        self.with(py, |layout| layout.edit(nodes.into_iter().fold(edit, Edit::remove_node)))
    }

    fn hide(&self, py: Python<'_>, nodes: HashSet<u32>, edges: HashSet<Ends>) -> PyResult<()> {
        let is_shown = |Edge { source, target, .. }| {
            !edges.contains(&(source, target)) && !edges.contains(&(target, source))
        };
        self.with(py, |layout| layout.filter(|node| !nodes.contains(&node), is_shown))
    }
}
