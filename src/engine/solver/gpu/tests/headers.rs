//! A shader's header says exactly what its file uses.

use std::collections::BTreeSet;

use super::variant;
use crate::engine::model::Repulsion;
use crate::engine::solver::gpu::source::{self, FROM_THE_HOST, LIBRARIES, USES, Variant, listed};

fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    let passes = source::ALL.iter().chain(source::CEILINGS);
    passes.map(|pass| (pass.name, pass.file)).chain(LIBRARIES.iter().copied())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let code = line.split_once("//").map_or(line, |(code, _)| code);
    code.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

fn mentioned(file: &str) -> BTreeSet<&str> {
    file.lines().flat_map(words).collect()
}

fn declared(file: &str) -> BTreeSet<&str> {
    let is_declaration =
        |line: &&str| matches!(words(line).next(), Some("fn" | "struct" | "const" | "alias"));
    file.lines().filter(is_declaration).filter_map(|line| words(line).nth(1)).collect()
}

#[test]
fn a_file_lists_the_names_that_it_takes_from_the_host_and_no_others() {
    let offered: Vec<_> = variant(2, Repulsion::Inverse).declarations().collect();
    for (name, file) in files() {
        let mut used = mentioned(file);
        used.retain(|word| offered.iter().any(|(name, _)| name == word));
        assert_eq!(listed(file, FROM_THE_HOST).collect::<BTreeSet<_>>(), used, "{name}");
    }
}

#[test]
fn a_file_lists_the_libraries_that_it_uses_and_no_others() {
    for (name, file) in files() {
        let foreign = &mentioned(file) - &declared(file);
        let used = LIBRARIES.iter().filter(|(_, library)| !declared(library).is_disjoint(&foreign));
        let used: BTreeSet<_> = used.map(|&(path, _)| path).collect();
        assert_eq!(listed(file, USES).collect::<BTreeSet<_>>(), used, "{name}");
    }
}

#[test]
fn a_pass_numbers_its_bindings_from_zero_and_a_library_has_none() {
    for pass in source::ALL {
        for (number, rest) in pass.file.split("@binding(").skip(1).enumerate() {
            assert!(rest.starts_with(&format!("{number})")), "{}", pass.name);
        }
    }
    for (path, library) in LIBRARIES {
        assert!(!library.contains("@binding"), "{path}");
    }
}

#[test]
fn a_variant_changes_only_the_shaders_that_ask_for_what_differs() {
    let plain = variant(2, Repulsion::Inverse);
    let counted = Variant { counted: true, ..plain };
    let changed = source::ALL.iter().filter(|pass| pass.text(plain) != pass.text(counted));
    assert_eq!(changed.map(|pass| pass.name).collect::<Vec<_>>(), ["far_field", "near_field"]);
}

#[test]
fn the_readme_lists_what_each_pass_reads_and_writes() {
    for pass in source::ALL {
        let [reads, writes] = ["var<storage, read> ", "var<storage, read_write> "].map(|space| {
            let names = pass.file.split(space).skip(1).filter_map(|rest| rest.split(':').next());
            Vec::from_iter(names.map(|name| format!("`{name}`"))).join(", ")
        });
        let row = format!("| `{}` | {reads} | {writes} |", pass.name);
        assert!(include_str!("../../../../../shaders/README.md").contains(&row), "{row}");
    }
}
