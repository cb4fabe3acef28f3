//! A stored map is whole, and `draw` shows it as it was.

use forcemap::map::{Input, Map, Recipe, unwatched};

use crate::common::*;

const TABLES: &[&str] = &[
    "csv",
    "tsv",
    #[cfg(feature = "parquet")]
    "parquet",
];
const GRAPH_FILES: &[&str] = &["gexf", "graphml", "json", "dot"];

/// The arguments by which `draw` opens `m` in each format.
fn stored(edges: &str) -> impl Iterator<Item = String> {
    let tables = TABLES.iter().map(move |format| format!("{edges} --nodes m.{format}"));
    tables.chain(GRAPH_FILES.iter().map(|format| format!("m.{format}")))
}

/// Makes a map in every format, and draws each again. `look` goes to both commands.
#[track_caller]
fn assert_drawn_alike(folder: &Folder, edges: &str, options: &str, look: &str) {
    let outputs: String =
        TABLES.iter().chain(GRAPH_FILES).map(|format| format!(" -o m.{format}")).collect();
    folder.run(&format!("map {edges} {options} {look} -o first.svg{outputs}"));
    for input in stored(edges) {
        folder.run(&format!("draw {input} {look} -o again.svg -o again.csv"));
        assert!(folder.read("again.svg") == folder.read("first.svg"), "{options} {look}: {input}");
        let [first, again] = ["m.csv", "again.csv"].map(|name| read_nodes(folder.path(name)));
        for name in first.attribute_names() {
            assert!(values(&first, name) == values(&again, name), "{options}: {name} of {input}");
        }
    }
}

#[test]
fn every_format_gives_the_picture_that_map_gave() {
    let folder = Folder::with_dependencies();
    folder.write("crates.csv", include_str!("../../data/crates.csv"));
    folder.run("map d.csv -o old.csv --regions r.csv --seed 5");
    folder.type_name("r.csv", "community,1,", "\"Ours, all ours\"");
    for (options, look) in [
        ("--seed 5 --names r.csv", ""),
        ("--resolution 3", "--background dark --width 900 --arrows"),
        ("--previous old.csv --resolution 2", ""),
        ("--nodes crates.csv --regions-by system", "--atlas=false"),
        ("--nodes crates.csv --name-by system --dimensions 3", "--size-by users"),
    ] {
        assert_drawn_alike(&folder, "d.csv", options, look);
    }
}

#[test]
fn so_do_levels_and_a_map_that_is_chance() {
    let folder = Folder::with(&[]);
    // Cliques of 30 in rings of 8, in blocks of 4 rings.
    let mut edges = String::new();
    for node in 0..30 * 8 * 16 {
        let within = |size: usize, step: usize| node / size * size + (node + step) % size;
        let outward = [
            (node % 2 == 0, within(240, 30)),
            (node % 3 == 0, within(240, 90)),
            (node % 24 == 0, within(960, 240)),
            (node % 24 == 1, within(960, 480)),
            (node % 960 == 0, within(3840, 960)),
        ];
        let inward = [1, 3, 7].map(|step| (true, within(30, step)));
        edges.extend(
            inward
                .into_iter()
                .chain(outward)
                .filter(|own| own.0)
                .map(|own| format!("n{node} n{}\n", own.1)),
        );
    }
    folder.write("nested.txt", edges);
    assert_drawn_alike(&folder, "nested.txt", "--resolution 0.5", "--width 300");
    let header = folder.read("m.csv").lines().next().unwrap().to_owned();
    assert!(header.contains("district_name") && header.contains("continent_name"), "{header}");

    folder.run("generate random 400 3000 -o noise.txt");
    assert_drawn_alike(&folder, "noise.txt", "", "");
    assert_contains(&folder.read("again.svg"), "chance");
}

#[test]
fn a_page_of_a_stored_map_is_that_of_the_map_and_a_layout_is_drawn_as_it_was() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o m.csv -o first.html");
    folder.run("draw d.csv --nodes m.csv -o again.html");
    assert!(folder.read("first.html") == folder.read("again.html"));
    folder.run("layout d.csv -o p.csv -o first.svg");
    folder.run("draw d.csv --nodes p.csv -o again.svg");
    assert!(folder.read("first.svg") == folder.read("again.svg"));
    assert_contains(&folder.expect(1, "draw d.csv -o a.svg").1, "has no position; --nodes takes");
}

#[test]
fn rust_opens_a_stored_map() {
    let folder = Folder::with_dependencies();
    let map = Map::make(read_network(folder.path("d.csv")), &Recipe::map()).unwrap();
    map.save(folder.path("m.gexf")).unwrap();
    let opened = Map::open(&Input::new(folder.path("m.gexf")), &Recipe::map(), unwatched).unwrap();
    assert_eq!(
        (opened.positions(), opened.regions().unwrap()),
        (map.positions(), map.regions().unwrap())
    );
    assert!(opened.draft().changes().is_none());
}

/// As pandas, igraph or a spreadsheet may save it: whole numbers as reals, in another order.
fn resaved(table: &str) -> String {
    let mut rows = Vec::from_iter(table.lines().map(str::to_owned));
    for row in &mut rows[1..] {
        let number_end = row.match_indices(',').nth(3).unwrap().0;
        row.insert_str(number_end, ".0");
    }
    rows[1..].reverse();
    rows.join("\r\n")
}

#[test]
fn a_round_trip_through_a_spreadsheet_keeps_names_and_colours() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o m.csv -o first.svg --seed 3");
    folder.write("sheet.csv", resaved(&folder.read("m.csv")));
    folder.run("draw d.csv --nodes sheet.csv -o again.svg");
    assert!(folder.read("first.svg") == folder.read("again.svg"));
    folder.run("map d.csv --previous m.csv -o a.csv");
    folder.run("map d.csv --previous sheet.csv -o b.csv");
    assert!(folder.read("a.csv") == folder.read("b.csv"));
}

fn name_at(folder: &Folder, table: &str, id: &str) -> String {
    let nodes = read_nodes(folder.path(table));
    nodes
        .attribute("community_name")
        .unwrap()
        .nth(nodes.find(id).unwrap() as usize)
        .flatten()
        .unwrap()
        .into()
}

/// A map in which the user has called the community of `epaint` after it.
fn named_epaint() -> Folder {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o m.csv --regions r.csv");
    let nodes = read_nodes(folder.path("m.csv"));
    let number = nodes.attribute("community").unwrap().nth(nodes.find("epaint").unwrap() as usize);
    folder.type_name("r.csv", &format!("community,{},", number.flatten().unwrap()), "Epaint");
    folder.run("map d.csv -o m.csv --names r.csv");
    folder
}

#[test]
fn a_users_name_lasts_as_long_as_its_region() {
    let folder = named_epaint();
    let others = folder
        .read("d.csv")
        .split_inclusive('\n')
        .filter(|row| !row.contains("epaint"))
        .collect::<String>();
    folder.write("less.csv", others);
    for _ in 0..2 {
        folder.run("map less.csv --previous m.csv -o m.csv");
        assert_eq!(name_at(&folder, "m.csv", "emath"), "Epaint");
    }
    folder.run("map less.csv --nodes m.csv -o anew.csv");
    assert_eq!(name_at(&folder, "anew.csv", "emath"), "Epaint");
}

#[test]
fn so_does_one_that_was_typed_into_the_map_itself_and_its_end_is_told() {
    let folder = Folder::with(&[
        ("a.txt", "ab ac\nac ad\nad ab\nxb xc\nxc xd\nxd xb\n"),
        ("b.txt", "ab ac\nac ad\nad ab\n"),
    ]);
    folder.run("map a.txt -o m.csv");
    let old = format!("\"{}\"", name_at(&folder, "m.csv", "xd"));
    let typed =
        |row: &str| if row.starts_with("xd") { row.replace(&old, "Mine") } else { row.into() };
    folder
        .write("m.csv", folder.read("m.csv").split_inclusive('\n').map(typed).collect::<String>());
    folder.run("map a.txt --previous m.csv -o m.csv");
    assert_eq!(name_at(&folder, "m.csv", "xb"), "Mine");
    assert_contains(
        &folder.expect(0, "map b.txt --previous m.csv").1,
        "your name \"Mine\" is left out",
    );
}

#[test]
fn a_users_name_is_shown_on_a_region_that_is_not_firm() {
    let folder = Folder::with(&[]);
    folder.run("generate random 400 3000 -o noise.txt");
    folder.run("map noise.txt -o plain.svg --regions r.csv");
    folder.type_name("r.csv", "community,0,", "Mine");
    folder.run("map noise.txt --names r.csv -o named.svg");
    assert_contains(&folder.read("named.svg"), ">Mine<");
    let discs = |name: &str| {
        Vec::from_iter(
            folder.read(name).lines().filter(|line| line.contains("<circle")).map(str::to_owned),
        )
    };
    assert!(discs("named.svg") == discs("plain.svg") && !discs("plain.svg").is_empty());
}

#[test]
fn names_find_their_regions_in_a_sorted_or_slightly_changed_graph() {
    let folder = named_epaint();
    let edges = folder.read("d.csv");
    let mut rows = Vec::from_iter(edges.split_inclusive('\n'));
    rows[1..].sort_by_key(|row| row.split(',').nth(1));
    folder.write("sorted.csv", rows.concat());
    rows.retain(|row| !row.contains("serde"));
    folder.write("changed.csv", rows.concat());
    for job in ["sorted.csv", "changed.csv", "d.csv --seed 9"] {
        folder.run(&format!("map {job} --names r.csv -o n.csv"));
        assert_eq!(name_at(&folder, "n.csv", "epaint"), "Epaint", "{job}");
    }
}

#[test]
fn the_fills_and_sizes_of_our_graphml_come_back() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o m.graphml -o m.gexf");
    let [graphml, gexf] = ["m.graphml", "m.gexf"].map(|name| read_network(folder.path(name)));
    assert_eq!(values(&graphml, "color"), values(&gexf, "color"));
    let sizes = [&graphml, &gexf].map(|own| Vec::from_iter(own.to_graph().unwrap().sizes()));
    assert!(sizes[0].iter().zip(&sizes[1]).all(|(a, b)| (a / b - 1.0).abs() < 1e-5));
    folder.run("layout m.graphml --iterations 0 -o again.graphml");
    let fills = |name: &str| {
        Vec::from_iter(folder.read(name).split("<y:Fill").skip(1).map(|rest| rest[..17].to_owned()))
    };
    assert_eq!(fills("again.graphml"), fills("m.graphml"));
}

#[test]
fn a_pictures_looks_never_displace_the_nodes_own() {
    let folder = Folder::with(&[("a.dot", r#"graph { a [size=7, color="red"]; a -- b -- c }"#)]);
    for format in ["gexf", "graphml"] {
        folder.run(&format!("map a.dot -o m.{format}"));
        folder.run(&format!("map m.{format} -o m.{format}"));
        let stored = read_network(folder.path(&format!("m.{format}")));
        assert_eq!([values(&stored, "size"), values(&stored, "color")], ["7||", "red||"]);
        assert!(stored.attribute_names().all(|name| !name.ends_with("(attribute)")));
    }
}

#[test]
fn what_we_write_we_read() {
    let many: String = (0..4096).map(|column| format!(r#", "a{column}": {column}"#)).collect();
    let odd = ["", "'=1", "''=1", "=1", " ", "id", "#", "NaN"];
    let nodes = odd.map(|id| format!(r#"{{"id": "{id}", "'=name": "{id}x"}}"#)).join(", ");
    let edges = odd.map(|id| format!(r#"{{"source": "{id}", "target": "wide"}}"#)).join(", ");
    let graph = |more: &str| {
        format!(r#"{{"nodes": [{nodes}, {{"id": "wide"{more}}}], "edges": [{edges}]}}"#)
    };
    let folder = Folder::with(&[
        ("odd.json", &graph("")),
        ("wide.json", &graph(many.rsplit_once(", ").unwrap().0)),
    ]);
    for input in ["odd.json", "wide.json"] {
        assert_drawn_alike(&folder, input, "", "--width 200");
        for format in TABLES.iter().chain(GRAPH_FILES) {
            let said =
                folder.expect(0, &format!("map {input} --previous m.{format} -o m.{format}")).1;
            assert_contains(&said, "0 nodes came, 0 went");
            assert_eq!(
                values(&read_nodes(folder.path(&format!("m.{format}"))), "'=name"),
                values(&read_network(folder.path(input)), "'=name")
            );
        }
    }
}
