//! Imports point one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each part of these folders may import only from the parts before it. In every other folder, the
/// order is free but there must be one.
const ORDERS: [(&str, &str); 4] = [
    ("", "warning error engine routing formats regions picture map viewer"),
    (
        "engine",
        "limits support graph model communities system solver packing placement quality layout \
         serialization",
    ),
    (
        "formats",
        "fault hints counts missing triviality format input_file reading network bytes drawing table \
         rows plain xml json dot parquet workbook read replacing write",
    ),
    ("picture", "text look atlas painter scene page output"),
];

/// A module or an item, by its path from the crate's root.
type Item = Vec<String>;

/// The library's modules with their code, less comments and unit tests.
fn modules(folder: &Path, module: &Item, found: &mut BTreeMap<Item, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [&module[..], &[name.to_owned()]].concat();
        if ["bin", "tests"].contains(&name) {
            continue;
        } else if path.is_dir() {
            modules(&path, &child, found);
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|&line| line != "mod tests {");
        let code = lines.filter_map(|line| line.split("//").next()).collect::<Vec<_>>().join("\n");
        found.insert(if ["mod", "lib"].contains(&name) { module.clone() } else { child }, code);
    }
}

/// What a text names that begins with a path, or with a path and a list in braces.
fn named(text: &str, module: &Item) -> Vec<Item> {
    let is_of_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
    let (stem, rest) = text.split_at(text.find(|letter| !is_of_path(letter)).unwrap());
    let list = rest.strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
    let absolute = |name: &str| {
        let mut item = module.clone();
        for part in format!("{stem}{}", name.trim()).split("::") {
            match part {
                "crate" => item.clear(),
                "super" => _ = item.pop(),
                "self" | "" => {}
                _ => item.push(part.to_owned()),
            }
        }
        item
    };
    list.split(',').map(absolute).collect()
}

/// For each folder, which of its parts imports which.
fn imports(modules: &BTreeMap<Item, String>) -> BTreeMap<String, BTreeSet<(String, String)>> {
    let mut homes = BTreeMap::new();
    for (module, code) in modules {
        for (at, word) in ["pub use ", ") use "].iter().flat_map(|word| code.match_indices(word)) {
            for item in named(&code[at + word.len()..], module) {
                homes.insert([module, &item[item.len() - 1..]].concat(), item);
            }
        }
    }
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for (module, code) in modules {
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        // Those after `$` are in macros, and those after `:` within a longer path.
        let starts = starts.filter(|&(at, _)| !code[..at].ends_with(['$', ':']));
        for item in starts.flat_map(|(at, _)| named(&code[at..], module)) {
            let item = homes.get(&item).unwrap_or(&item);
            let depth = module.iter().zip(item).take_while(|(own, other)| own == other).count();
            if let (Some(own), Some(other)) = (module.get(depth), item.get(depth))
                && modules.contains_key(&item[..=depth])
            {
                let folder = module[..depth].join("/");
                imports.entry(folder).or_default().insert((own.clone(), other.clone()));
            }
        }
    }
    imports
}

fn library() -> BTreeMap<Item, String> {
    let mut found = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Item::new(), &mut found);
    found
}

/// The imports that are left when those that lead into no circle have been taken away.
fn circular(mut imports: BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    loop {
        let before = imports.clone();
        imports.retain(|(own, other)| {
            before.iter().any(|next| next.0 == *other) && before.iter().any(|last| last.1 == *own)
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn folders_import_in_their_stated_order() {
    let modules = library();
    let imports = imports(&modules);
    for (folder, order) in ORDERS {
        let rank = |part: &str| order.split_whitespace().position(|listed| listed == part);
        let parts = modules.keys().filter_map(|module| module.split_last());
        for (part, _) in parts.filter(|(_, parent)| parent.join("/") == folder) {
            assert!(rank(part).is_some(), "src/{folder} has no place in its order for {part}");
        }
        let upward = imports[folder].iter().filter(|(own, other)| rank(other) > rank(own));
        let upward: Vec<_> = upward.collect();
        assert!(upward.is_empty(), "in src/{folder}: {upward:?}");
    }
}

#[test]
fn no_files_import_each_other() {
    let mut circles = imports(&library());
    circles.values_mut().for_each(|imports| *imports = circular(std::mem::take(imports)));
    circles.retain(|_, imports| !imports.is_empty());
    assert!(circles.is_empty(), "{circles:?}");
}

#[test]
fn a_circle_is_found_through_a_reexport() {
    let modules = [
        ("", "pub use a::{Thing, Other};"),
        ("a", "use super::b::{self, Tool};"),
        ("b", "fn make() -> crate::Thing {}"),
        ("c", "use crate::b::Tool;"),
    ];
    let path = |name: &str| name.split_terminator('/').map(str::to_owned).collect();
    let mut found = imports(&modules.map(|(name, code)| (path(name), code.to_owned())).into());
    let pair = |own: &str, other: &str| (own.to_owned(), other.to_owned());
    assert_eq!(circular(found.remove("").unwrap()), [pair("a", "b"), pair("b", "a")].into());
}
