//! The commands in the manual run as they stand.

use std::path::Path;

use crate::common::*;

#[test]
fn every_command_on_the_bundled_graph_succeeds() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), Folder::with(&[]));
    std::fs::create_dir(folder.path("data")).unwrap();
    std::fs::copy(root.join("data/dependencies.csv"), folder.path("data/dependencies.csv"))
        .unwrap();
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.filter(|page| page.is_file()).chain([root.join("README.md")]) {
        for line in std::fs::read_to_string(page).unwrap().lines() {
            let arguments =
                line.strip_prefix("forcemap ").or(line.strip_prefix("cargo run --release -- "));
            // The window has tests of its own, with a display.
            if let Some(arguments) = arguments
                .filter(|arguments| arguments.contains("data/") && !arguments.starts_with("view"))
            {
                folder.run(arguments.split(" #").next().unwrap());
                count += 1;
            }
        }
    }
    assert!(count >= 10, "{count}");
}
