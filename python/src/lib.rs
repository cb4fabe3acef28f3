//! The native half of the Python package. It deals in node numbers and flat arrays, and leaves
//! ids and other libraries' types to the Python half.

mod communities;
mod convert;
mod graph;
mod hints;
mod job;
mod layout;
mod network;
mod pickling;
mod threads;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::communities::Communities;
    #[pymodule_export]
    use crate::convert::{color, settings};
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::job::{Draft, Map, option_names, usual_width};
    #[pymodule_export]
    use crate::layout::Layout;
    #[pymodule_export]
    use crate::network::Network;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        forcemap::silence_caught_panics();
        Ok(())
    }
}
