//! The running layout.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use forcemap::{Edit, Outcome, Until};
use numpy::{PyArray2, PyReadonlyArray2};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::communities::Communities;
use crate::convert::{array_from, configure, positions_from, raise};
use crate::graph::Graph;
use crate::hints::messages;
use crate::threads::without_gil;

type Progress = (u64, f64, f64, f64, f64);

#[pyclass(frozen)]
pub struct Layout(Mutex<forcemap::Layout>);

/// Lets Python handle Ctrl-C and run `call`. What either raises goes to `raised` and ends the work.
fn visit_python(
    raised: &mut Option<PyErr>,
    call: impl FnOnce(Python<'_>) -> PyResult<()>,
) -> ControlFlow<()> {
    if raised.is_none() {
        *raised = Python::attach(|py| py.check_signals().and_then(|()| call(py))).err();
    }
    if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn progress_of(layout: &forcemap::Layout) -> Progress {
    let progress = layout.progress();
    (progress.iteration, progress.swing, progress.traction, progress.speed, progress.movement)
}

impl Layout {
    /// Works on the layout without the GIL. Waiting for the lock would hang a callback for good.
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut forcemap::Layout) -> forcemap::Result<T> + Send,
    ) -> PyResult<T> {
        without_gil(py, || {
            let mut layout = self.0.try_lock().map_err(|_| {
                PyRuntimeError::new_err(
                    "the layout is running, and cannot be used until that call returns",
                )
            })?;
            work(&mut layout).map_err(raise)
        })
    }
}

#[pymethods]
impl Layout {
    #[new]
    fn new(
        graph: &Graph,
        names: [String; 3],
        numbers: (usize, u64, usize),
        communities: Option<&Communities>,
        pack: Option<bool>,
        settings: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let ([model, backend, init], (dimensions, seed, threads)) = (names, numbers);
        let mut builder = forcemap::Layout::builder((*graph.0).clone())
            .model(configure(model.parse().map_err(raise)?, settings)?)
            .backend(backend.parse().map_err(raise)?)
            .init(init.parse().map_err(raise)?)
            .dimensions(dimensions)
            .seed(seed)
            .threads(threads)
            .pack(pack);
        if let Some(communities) = communities {
            builder = builder.communities(communities.0.clone());
        }
        let mut raised = None;
        let layout = without_gil(settings.py(), || {
            builder.build_with(|_| visit_python(&mut raised, |_| Ok(())))
        });
        raised.map_or_else(|| Ok(Self(Mutex::new(layout.map_err(raise)?))), Err)
    }

    fn run(
        &self,
        py: Python<'_>,
        iterations: Option<u64>,
        time_limit: Option<f64>,
        watch: Option<Py<PyAny>>,
    ) -> PyResult<&'static str> {
        let mut until = iterations.map_or(Until::settled(), Until::iterations);
        if let Some(seconds) = time_limit {
            let limit = Duration::try_from_secs_f64(seconds);
            until = until.time_limit(limit.map_err(|_| {
                PyValueError::new_err(format!(
                    "time_limit is {seconds}, but must be a number of seconds"
                ))
            })?);
        }
        let mut raised = None;
        let outcome = self.with(py, |layout| {
            layout.run_with(until, |layout| {
                visit_python(&mut raised, |py| {
                    watch
                        .as_ref()
                        .map_or(Ok(()), |watch| watch.call1(py, progress_of(layout)).map(drop))
                })
            })
        })?;
        raised.map_or(
            Ok(match outcome {
                Outcome::Settled => "settled",
                Outcome::TimeLimit => "time limit",
                Outcome::Oscillating => "oscillating",
                Outcome::Diverged => "diverged",
                _ => "iteration limit",
            }),
            Err,
        )
    }

    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f32>>> {
        array_from(py, self.with(py, forcemap::Layout::positions)?)
    }

    fn set_positions(&self, py: Python<'_>, positions: PyReadonlyArray2<'_, f32>) -> PyResult<()> {
        let positions = positions_from(&positions)?;
        self.with(py, |layout| layout.set_positions(positions))
    }

    fn progress(&self, py: Python<'_>) -> PyResult<Progress> {
        self.with(py, |layout| Ok(progress_of(layout)))
    }

    /// The device's name, and why the layout left the GPU if it did.
    fn device(&self, py: Python<'_>) -> PyResult<(String, Option<String>)> {
        self.with(py, |layout| {
            Ok((layout.device_name(), layout.fallback().map(ToString::to_string)))
        })
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.with(py, |layout| Ok(messages(&layout.warnings())))
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Graph> {
        self.with(py, |layout| Ok(Graph(layout.graph().clone().into())))
    }

    fn configure(
        &self,
        py: Python<'_>,
        model: Option<&str>,
        settings: &Bound<'_, PyDict>,
    ) -> PyResult<()> {
        let model = configure(
            self.with(py, |layout| model.map_or_else(|| Ok(layout.model().clone()), str::parse))?,
            settings,
        )?;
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
        let edit = edges
            .into_iter()
            .fold(Edit::new().add_nodes(nodes), |edit, (source, target, weight)| {
                edit.add_edge(source, target, weight)
            });
        self.with(py, |layout| layout.edit(edit))
    }

    fn remove(&self, py: Python<'_>, nodes: Vec<u32>, edges: Vec<(u32, u32)>) -> PyResult<()> {
        let edit = edges
            .into_iter()
            .fold(Edit::new(), |edit, (source, target)| edit.remove_edge(source, target));
        self.with(py, |layout| layout.edit(nodes.into_iter().fold(edit, Edit::remove_node)))
    }

    fn hide(
        &self,
        py: Python<'_>,
        nodes: HashSet<u32>,
        edges: HashSet<(u32, u32)>,
    ) -> PyResult<()> {
        let is_hidden =
            |source, target| edges.contains(&(source, target)) || edges.contains(&(target, source));
        self.with(py, |layout| {
            layout
                .filter(|node| !nodes.contains(&node), |edge| !is_hidden(edge.source, edge.target))
        })
    }
}
