//! Errors, arrays and settings, on their way across.

use std::time::Duration;

use forcemap::{Error, Model, Positions, Value};
use numpy::{IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::hints::in_arguments;

pub type Points<'py> = PyReadonlyArray2<'py, f32>;
pub type NewPoints<'py> = PyResult<Bound<'py, PyArray2<f32>>>;
pub type Progress = (u64, f64, f64, f64, f64);

pub fn raise(error: Error) -> PyErr {
    let message = error.worded(in_arguments);
    match error {
        Error::Io { cause, .. } => std::io::Error::new(cause.kind(), message).into(),
        Error::NoAdapter(_)
        | Error::DeviceLost
        | Error::OutOfDeviceMemory
        | Error::DeviceLimit { .. }
        | Error::Device(_) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn positions_from(array: &Points<'_>) -> PyResult<Positions> {
    let array = array.as_array();
    Positions::new(array.ncols(), array.iter().copied().collect()).map_err(raise)
}

pub fn array_from(py: Python<'_>, positions: Positions) -> NewPoints<'_> {
    let shape = [positions.len(), positions.dimensions()];
    positions.into_vec().into_pyarray(py).reshape(shape)
}

pub fn progress_of(progress: forcemap::Progress) -> Progress {
    (progress.iteration, progress.swing, progress.traction, progress.speed, progress.movement)
}

pub fn duration(seconds: f64) -> PyResult<Duration> {
    let refusal = format!("time_limit is {seconds}, but must be a number of seconds");
    Duration::try_from_secs_f64(seconds).map_err(|_| PyValueError::new_err(refusal))
}

/// Applies keyword arguments to a model. `None` leaves a setting to the layout.
pub fn configure(mut model: Model, settings: &Bound<'_, PyDict>) -> PyResult<Model> {
    for (name, value) in settings {
        let name: String = name.extract()?;
        let value = match (value.extract::<bool>(), value.extract::<f32>()) {
            _ if value.is_none() => Value::Auto,
            (Ok(on), _) => Value::Switch(on),
            (_, Ok(number)) => Value::Number(number),
            _ => {
                return Err(PyTypeError::new_err(format!(
                    "the setting {name} is {value:?}, but must be a number or a bool"
                )));
            }
        };
        model.set(&name, value).map_err(|error| match error {
            Error::Unsupported(message) => PyTypeError::new_err(message),
            error => raise(error),
        })?;
    }
    Ok(model)
}

/// The names of the settings of all models.
#[pyfunction]
pub fn settings() -> Vec<&'static str> {
    Model::all().iter().flat_map(Model::settings).map(|setting| setting.name).collect()
}

/// A colour of CSS as `#rrggbb`.
#[pyfunction]
pub fn color(text: &str) -> Option<String> {
    let rgba = ::color::parse_color(text).ok()?.to_alpha_color::<::color::Srgb>().to_rgba8();
    Some(format!("#{:02x}{:02x}{:02x}", rgba.r, rgba.g, rgba.b))
}
