//! The native half of the Python package. It deals in node numbers and flat arrays, and leaves
//! ids and other libraries' types to the Python half.

mod communities;
mod convert;
mod file;
mod graph;
mod hints;
mod layout;
mod picture;
mod threads;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::communities::Communities;
    #[pymodule_export]
    use crate::convert::{color, settings};
    #[pymodule_export]
    use crate::file::File;
    #[pymodule_export]
    use crate::graph::Graph;
    #[pymodule_export]
    use crate::layout::Layout;
    #[pymodule_export]
    use crate::picture::Picture;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
