//! `forcemap map`, and communities and looks in the outputs.

use std::collections::HashSet;

use forcemap::formats::Network;
use forcemap::map::{Draft, Recipe, unwatched};

use crate::common::*;

/// Three clubs of six. The first member of each also knows the next club's first.
fn clubs() -> Folder {
    let mut edges = "source,target\n".to_owned();
    for (club, next) in [("a", "b"), ("b", "c"), ("c", "a")] {
        let pairs = (0..6).flat_map(|one| (0..one).map(move |other| (one, other)));
        edges.extend(pairs.map(|(one, other)| format!("{club}{one},{club}{other}\n")));
        edges += &format!("{club}0,{next}0\n");
    }
    let nodes = "id,label,community\na1,<Ann> & co,north\n";
    Folder::with(&[("clubs.csv", &edges), ("nodes.csv", nodes)])
}

/// The text between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split(close).next().unwrap()).collect()
}

#[test]
fn every_output_has_the_communities_and_their_names() {
    let folder = clubs();
    for name in ["m.csv", "m.tsv", "m.gexf", "m.graphml", "m.json", "m.dot"] {
        folder.run(&format!("map clubs.csv -o {name}"));
        let network = read_nodes(folder.path(name));
        let [numbers, names] =
            ["community", "community_name"].map(|name| network.attribute(name).unwrap().flatten());
        let rows: HashSet<_> = network.ids().map(|id| &id[..1]).zip(numbers.zip(names)).collect();
        assert_eq!(rows.len(), 3, "{name}: {rows:?}");
        for (club, (_, name)) in rows {
            assert!(
                name.matches(club).count() == 2 && name.starts_with(&format!("{club}0, ")),
                "{club}: {name}"
            );
        }
    }
}

#[test]
fn a_community_can_be_overwritten_in_any_row() {
    let graph = forcemap::generate::social(2000, 8000, 1).unwrap();
    let draft = Draft::new(Network::from_graph(&graph), &Recipe::map(), unwatched).unwrap();
    let network = draft.network().clone();
    let id = network.ids().last().unwrap().to_owned();
    let network = with_nodes(network, &format!("id,community\n{id},own\n")).unwrap();
    assert_eq!(network.attribute("community").unwrap().last(), Some(Some("own")));
}

#[test]
fn map_is_layout_with_other_defaults() {
    let folder = clubs();
    let spelled_out = "layout clubs.csv --model neighbor-embedding --communities";
    assert_eq!(folder.run("map clubs.csv"), folder.run(spelled_out));
    let plain = folder.run("layout clubs.csv");
    assert!(plain.starts_with("id,x,y\n"));
    assert_eq!(folder.run("map clubs.csv --model forceatlas2 --communities=false"), plain);
    assert_contains(&folder.expect(2, "map clubs.csv --resolution=-1").1, "not negative");
    assert_contains(&folder.expect(2, "map clubs.csv --lin-log").1, "--lin-log");
}

#[test]
fn an_attribute_called_community_is_kept() {
    let table = clubs().run("map clubs.csv --nodes nodes.csv");
    assert_contains(table.lines().next().unwrap(), "community (attribute)");
    assert_contains(&table, "north");
}

#[test]
fn a_community_name_is_never_taken_for_a_label() {
    let folder = Folder::with(&[("few.csv", "source,target\na,b\nc,c\nd,d\ne,e\nf,f\n")]);
    folder.run("layout few.csv --communities --color-by degree -o few.gexf");
    assert_eq!(between(&folder.read("few.gexf"), " label=\"", "\"")[..2], ["a", "b"]);
}

#[test]
fn the_picture_names_the_regions_and_gexf_has_its_colours() {
    let folder = clubs();
    folder.run("map clubs.csv --nodes nodes.csv -o m.svg -o m.gexf");
    let (svg, gexf) = (folder.read("m.svg"), folder.read("m.gexf"));
    assert!(svg.contains("&lt;Ann&gt; &amp; co") && !svg.contains("<Ann>"));
    let colors: HashSet<_> = between(&gexf, "<viz:color ", "/>").into_iter().collect();
    assert_eq!((colors.len(), gexf.matches("<viz:size ").count()), (3, 18));
    for color in colors {
        let channels = color.split('"').filter_map(|part| part.parse::<u8>().ok());
        let hex: String = channels.take(3).map(|channel| format!("{channel:02x}")).collect();
        assert_contains(&svg, &format!("#{hex}"));
    }
}

#[test]
fn layout_writes_looks_only_when_they_are_chosen() {
    let folder = clubs();
    folder.run("layout clubs.csv -o plain.gexf");
    folder.run("layout clubs.csv -o chosen.gexf --color-by degree");
    assert!(!folder.read("plain.gexf").contains("<viz:color"));
    let chosen = folder.read("chosen.gexf");
    for tag in ["<viz:color ", "<viz:size "] {
        assert_eq!(between(&chosen, tag, "/>").into_iter().collect::<HashSet<_>>().len(), 2);
    }
}

#[test]
fn graphml_has_the_shapes_that_yed_reads() {
    let folder = Folder::with(&[
        ("e.csv", "source,target\na,b\n"),
        ("n.csv", "id,x,y,label\na,0,0,A & co\nb,60,80,\n"),
    ]);
    folder.run("layout e.csv --nodes n.csv --iterations 0 -o m.graphml");
    let graphml = folder.read("m.graphml");
    assert_contains(&graphml, r#"yfiles.type="nodegraphics""#);
    assert_eq!(
        between(&graphml, "<y:Geometry ", " width"),
        [r#"x="-8" y="-8""#, r#"x="52" y="-88""#]
    );
    assert_eq!(between(&graphml, r#"modelPosition="s">"#, "<"), ["A &amp; co", "b"]);
}

#[test]
fn a_dozen_regions_have_a_colour_each() {
    let ring = |club: usize| {
        let within = (0..5).flat_map(|a| (0..a).map(move |b| (a, b)));
        let within = within.map(move |(a, b)| format!("{club}.{a}x,{club}.{b}x\n"));
        within.chain([format!("{club}.0x,{}.1x\n", (club + 1) % 12)])
    };
    let folder = Folder::with(&[("ring.csv", &String::from_iter((0..12).flat_map(ring)))]);
    for seed in 1..=3 {
        folder.run(&format!("map ring.csv --seed {seed} -o m.gexf"));
        let gexf = folder.read("m.gexf");
        assert_eq!(HashSet::<_>::from_iter(between(&gexf, "<viz:color ", "/>")).len(), 12);
    }
}
