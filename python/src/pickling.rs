//! Pickles hold the library's serde forms, which every later release reads.

use pyo3::PyClass;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What `__reduce__` returns: a function, and its argument.
pub type Reduced<'py> = PyResult<(Bound<'py, PyAny>, (Vec<u8>,))>;

/// The class needs a static method `restore` that calls [`restore`].
pub fn reduce<'py, Class: PyClass>(py: Python<'py>, value: &impl Serialize) -> Reduced<'py> {
    let bytes = serde_json::to_vec(value).map_err(refusal)?;
    Ok((py.get_type::<Class>().getattr("restore")?, (bytes,)))
}

pub fn restore<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    serde_json::from_slice(bytes).map_err(refusal)
}

fn refusal(cause: serde_json::Error) -> PyErr {
    PyValueError::new_err(format!("the pickled form is faulty: {cause}"))
}
