//! What the paths in the arguments stand for.

use std::path::Path;

/// Whether it stands for standard input or standard output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}
