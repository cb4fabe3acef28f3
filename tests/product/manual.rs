//! The commands in the manual run as they stand.

use std::path::Path;

use crate::common::*;

#[test]
fn every_command_on_the_bundled_graph_succeeds() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::with(&[]));
    std::fs::create_dir(folder.path("data")).unwrap();
    for file in root.join("data").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path("data").join(file.file_name())).unwrap();
    }
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.filter(|page| page.is_file()).chain([root.join("README.md")]) {
        for line in std::fs::read_to_string(page).unwrap().lines() {
            let arguments =
                line.strip_prefix("forcemap ").or(line.strip_prefix("cargo run --release -- "));
            let Some(arguments) = arguments else { continue };
            let has_input = arguments.contains("data/") || arguments.contains("tree.txt");
            // The window has tests of its own, with a display.
            if has_input && !arguments.starts_with("view") {
                folder.run(arguments.split(" #").next().unwrap());
                count += 1;
            }
        }
    }
    assert!(count >= 10, "{count}");
}
