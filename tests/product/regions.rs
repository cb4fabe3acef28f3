//! The levels of a map, its table of regions, and the user's own groups.

use std::collections::HashMap;

use forcemap::map::Level;

use crate::common::*;
use crate::planted::*;

/// Four continents of ten communities of 100.
fn nested(seed: u64) -> Edges {
    planted(4000, 6, &[(100, 85), (1000, 12)], seed)
}

fn column(folder: &Folder, file: &str, name: &str) -> Vec<String> {
    let network = read_nodes(folder.path(file));
    network.attribute(name).expect(name).map(|value| value.unwrap_or_default().to_owned()).collect()
}

#[test]
fn a_level_is_found_only_where_it_was_planted() {
    for seed in 1..=3 {
        let agreements = |edges: &Edges, sizes: [u32; 3]| {
            let draft = draft(&graph(edges), seed);
            let levels =
                [Level::Continent, Level::Community, Level::District].into_iter().zip(sizes);
            let at = |(level, size)| {
                Some(
                    agreement(draft.regions().unwrap().membership(level)?, |node| node / size)
                        > 0.9,
                )
            };
            Vec::from_iter(levels.map(at))
        };
        assert_eq!(agreements(&nested(seed), [1000, 100, 1]), [Some(true), Some(true), None]);
        assert_eq!(
            agreements(&planted(6000, 6, &[(300, 85)], seed), [1, 300, 1]),
            [None, Some(true), None]
        );
        assert_eq!(agreements(&divided(seed), [1, 320, 40]), [None, Some(true), Some(true)]);
    }
}

#[test]
fn the_table_agrees_with_the_nodes() {
    for (edges, levels) in
        [(nested(1), ["continent", "community"]), (divided(1), ["community", "district"])]
    {
        let folder = folder_with(&edges, "label", |node| format!("=a{node}"));
        folder.run("map g.csv --nodes nodes.csv -o m.csv --regions r.tsv");
        let text = folder.read("r.tsv");
        assert!(text.starts_with(
            "level\tnumber\tparent\tname\tnodes\tfirmness\tx\ty\twords\tmembers\tkey\n"
        ));
        let rows =
            Vec::from_iter(text.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))));
        assert!(rows.iter().all(|row| levels.contains(&row[0]) && row[3].starts_with("\"'=a")));
        assert!(levels.iter().all(|level| rows.iter().any(|row| row[0] == *level)));
        let numbers = levels.map(|level| column(&folder, "m.csv", level));
        let names = levels.map(|level| column(&folder, "m.csv", &format!("{level}_name")));
        for row in rows {
            let level = usize::from(row[0] == levels[1]);
            let members =
                Vec::from_iter((0..names[0].len()).filter(|&node| numbers[level][node] == row[1]));
            assert_eq!(members.len().to_string(), row[4]);
            for node in members {
                assert_eq!(row[2], if level == 0 { "" } else { &numbers[0][node] });
                assert_contains(row[3], &names[level][node]);
            }
        }
    }
}

#[test]
fn the_table_is_refused_before_the_work_if_it_cannot_be_written() {
    let folder = Folder::with(&[("g.csv", "a,b\n")]);
    assert_contains(&folder.expect(2, "map g.csv --regions r.png").1, ".csv or .tsv");
    assert_contains(&folder.expect(2, "map g.csv --regions ./g.csv").1, "g.csv is the input");
    assert_contains(
        &folder.expect(2, "map g.csv -o m.csv --regions m.csv").1,
        "m.csv is named for two outputs",
    );
    assert_eq!(folder.expect(1, "map g.csv --regions missing/r.csv").0, "");
}

#[test]
fn a_picture_names_the_level_that_it_has_room_for() {
    let folder = folder_with(&nested(1), "label", |node| format!("x{node}"));
    let names = |width: u32| {
        folder.run(&format!("map g.csv --nodes nodes.csv -o m.svg --width {width}"));
        folder.read("m.svg").matches(">x").count()
    };
    assert!((4..=8).contains(&names(260)));
    assert!(names(2000) >= 40);
}

#[test]
fn the_users_own_continents_keep_their_name() {
    let folder =
        folder_with(&nested(1), "continent", |node| ["Asia", "Europe"][node as usize % 2].into());
    folder.run("map g.csv --nodes nodes.csv --color-by continent -o m.csv -o m.svg");
    assert_contains(&folder.read("m.svg"), "Europe (2000)");
    assert!(column(&folder, "m.csv", "continent").contains(&"Asia".into()));
    assert!(column(&folder, "m.csv", "continent (map)").contains(&"3".into()));
}

#[test]
fn own_groups_become_the_regions_and_are_judged() {
    let edges = planted(900, 5, &[(300, 85)], 1);
    let folder = folder_with(&edges, "club,parity", |node| {
        format!("{},{}", ["Ants", "Bees", ""][node as usize / 300], node % 2)
    });
    let (_, said) =
        folder.expect(0, "map g.csv --nodes nodes.csv --regions-by club -o m.csv -o m.svg");
    assert_contains(&said, "The 3 groups of \"club\" have a firmness of 0.8");
    assert!(!said.contains("chance") && folder.read("m.svg").contains(">Bees<"));
    let names: HashMap<_, _> = column(&folder, "m.csv", "club")
        .into_iter()
        .zip(column(&folder, "m.csv", "community_name"))
        .collect();
    assert_eq!([&names["Ants"], &names[""]], ["Ants", "no club"]);

    assert_contains(
        &folder.expect(0, "map g.csv --nodes nodes.csv --regions-by parity").1,
        "chance",
    );
    assert_contains(
        &folder.expect(1, "map g.csv --nodes nodes.csv --regions-by team").1,
        "\"club\"",
    );
}

#[cfg(feature = "serde")]
#[test]
fn regions_are_stored_whole_and_damage_is_refused() {
    use forcemap::map::Regions;
    let draft = draft(&graph(&divided(1)), 1);
    let mut stored = serde_json::to_value(draft.regions().unwrap()).unwrap();
    let restored: Regions = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(serde_json::to_value(&restored).unwrap(), stored);
    stored["levels"][2]["membership"][0] = 9999.into();
    assert!(serde_json::from_value::<Regions>(stored).is_err());
}
