//! A drawing's shape comes from its links, whatever else the input holds and wherever the nodes start.

use std::process::Command;

use crate::common::*;
use crate::planted::*;

const PLACES: [&str; 5] = ["x", "y", "community", "community_name", "community_record"];

fn ids(nodes: std::ops::Range<u32>) -> String {
    nodes.fold("id\n".into(), |table, node| table + &format!("n{node}\n"))
}

/// The width and the height of the box round some nodes.
fn extent(folder: &Folder, table: &str, is_counted: impl Fn(u32) -> bool) -> [f32; 2] {
    let cells = folder.cells(table, &["x", "y"]);
    let counted = cells.iter().filter(|(id, _)| is_counted(id[1..].parse().unwrap()));
    [0, 1].map(|axis| {
        let values = counted.clone().map(|(_, point)| point[axis].parse::<f32>().unwrap());
        values.clone().fold(f32::MIN, f32::max) - values.fold(f32::MAX, f32::min)
    })
}

#[test]
fn unused_rows_of_a_node_table_leave_a_band_a_band_and_take_little_room() {
    let folder =
        Folder::with(&[("g.csv", &table(&band(2000, 1), |_, _| 1.0)), ("n.csv", &ids(0..30_000))]);
    folder.run("map g.csv --nodes n.csv -o m.csv");
    assert!(folder.measure("g.csv", "m.csv", "distance_correlation") > 0.95);
    let [body, all] = [2000, 30_000].map(|end| extent(&folder, "m.csv", |node| node < end));
    let side = body[0].max(body[1]);
    assert!(all[0] <= 1.01 * side && all[1] <= body[1] + 0.1 * side, "{body:?} {all:?}");
}

#[test]
fn isolates_and_islands_change_no_bit_of_the_main_body() {
    for (seed, body) in (1..).zip([planted(600, 4, &[(100, 85)], 1), grid(6, 100), band(600, 3)]) {
        let mut more = body.clone();
        more.extend(planted(400, 1, &[(8, 100)], seed).iter().map(|(a, b)| (1000 + a, 1000 + b)));
        let [body, more] = [body, more].map(|edges| table(&edges, |_, _| 1.0));
        let folder =
            Folder::with(&[("body.csv", &body), ("more.csv", &more), ("n.csv", &ids(0..2000))]);
        for command in ["map", "layout"] {
            folder.run(&format!("{command} body.csv -o a.csv --seed {seed}"));
            folder.run(&format!("{command} more.csv --nodes n.csv -o b.csv --seed {seed}"));
            let [alone, among] = ["a.csv", "b.csv"].map(|name| folder.cells(name, &["x", "y"]));
            assert!(alone.iter().all(|(id, point)| among[id] == *point), "{command}, graph {seed}");
        }
    }
}

#[test]
fn the_order_of_the_rows_changes_nothing_but_that_of_the_output() {
    let graphs = [
        planted(500, 4, &[(50, 80)], 1),
        divided(2),
        planted(700, 1, &[(35, 95)], 3),
        grid(20, 20),
    ];
    for (seed, edges) in (1..).zip(graphs) {
        let weight =
            |a: u32, b: u32| if seed % 2 == 0 { 1.0 } else { 0.1 + ((a + b) % 7) as f32 / 3.0 };
        let text = table(&edges, weight);
        let (mut dice, mut rows) = (Dice(seed), Vec::from_iter(text.lines().skip(1)));
        (1..rows.len()).for_each(|row| rows.swap(row, dice.below(row as u32 + 1) as usize));
        let folder = Folder::with(&[
            ("a.csv", &text),
            ("b.csv", &format!("source,target,weight\n{}", rows.join("\n"))),
        ]);
        for command in ["map", "layout --communities"] {
            let [a, b] = ["a", "b"].map(|name| {
                folder.run(&format!("{command} {name}.csv -o {name}-map.csv --seed {seed}"));
                folder.cells(&format!("{name}-map.csv"), &PLACES)
            });
            assert!(a == b, "{command}, graph {seed}");
        }
        assert!(
            read_network(folder.path("b.csv")).ids().eq(read_nodes(folder.path("b-map.csv")).ids())
        );
    }
}

#[test]
fn the_users_groups_have_no_say_in_the_shape() {
    let mut edges = band(900, 1);
    edges.extend((0..400).map(|leaf| (2 * leaf, 900 + leaf)));
    let folder = folder_with(&edges, "team", |node| format!("g{}", node % 900 / 150));
    folder.run("map g.csv --nodes nodes.csv --regions-by team -o told.csv");
    folder.run("map g.csv --nodes nodes.csv -o untold.csv");
    assert!(folder.cells("told.csv", &["x", "y"]) == folder.cells("untold.csv", &["x", "y"]));
}

#[test]
fn going_on_from_given_positions_keeps_the_islands_in_view() {
    let mut edges = planted(400, 3, &[(50, 85)], 1);
    edges.extend(planted(600, 1, &[(6, 100)], 1).iter().map(|(a, b)| (400 + a, 400 + b)));
    let folder = Folder::with(&[("g.csv", &table(&edges, |_, _| 1.0))]);
    folder.run("layout g.csv -o a.csv");
    let (_, said) = folder.expect(
        0,
        "layout g.csv --nodes a.csv -o b.csv -o b.png --width 200 --max-iterations 1500",
    );
    assert!(said.contains("Settled") && !said.contains("outside"), "{said}");
    let [before, after] = ["a.csv", "b.csv"].map(|name| extent(&folder, name, |_| true)[0]);
    assert!(after < 1.5 * before, "{before} {after}");
}

#[test]
fn preventing_overlap_ends_with_none_however_large_the_discs() {
    let folder = Folder::with_fixtures(&["overlap-edges.csv", "overlap-nodes.csv"]);
    for seed in 1..=3 {
        let job = format!(
            "layout overlap-edges.csv --nodes overlap-nodes.csv --prevent-overlap -o m.csv --seed {seed}"
        );
        assert_contains(&folder.expect(0, &job).1, "Settled");
        assert_eq!(folder.measure("overlap-edges.csv", "m.csv", "overlaps"), 0.0);
    }
}

#[test]
fn graphviz_draws_our_dot_with_room_for_its_nodes_and_we_read_our_own_units_back() {
    let folder = Folder::with_fixtures(&["plain.csv"]);
    folder.run("map plain.csv -o m.dot -o m.csv");
    let drawn =
        Command::new("neato").args(["-n", "-Tplain"]).arg(folder.path("m.dot")).output().unwrap();
    let inches =
        |line: &str| [2, 3].map(|word| line.split(' ').nth(word).unwrap().parse::<f32>().unwrap());
    let centres = Vec::from_iter(
        checked(0, drawn).0.lines().filter(|line| line.starts_with("node")).map(inches),
    );
    let has_room = |a: &&[f32; 2]| {
        centres.iter().filter(|b| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.75).count() == 1
    };
    assert!(2 * centres.iter().filter(has_room).count() > centres.len());
    let [dot, table] =
        ["m.dot", "m.csv"].map(|name| read_nodes(folder.path(name)).positions().unwrap());
    assert_eq!(dot, table);
}

#[test]
fn a_crowd_of_cliques_round_a_hub_spreads_evenly_at_any_size() {
    for cliques in [1200, 2975] {
        let within =
            |first: u32| (0..4).flat_map(move |a| (0..a).map(move |b| (first + b, first + a)));
        let firsts = (0..cliques).map(|clique| 1 + 4 * clique);
        let map =
            map(&graph(&firsts.flat_map(|first| within(first).chain([(0, first)])).collect()), 1);
        let quality = forcemap::Quality::new(map.draft().graph(), map.positions()).unwrap();
        assert!(
            quality.neighborhood_preservation().unwrap() > 0.85
                && quality.coverage().unwrap() > 0.4
        );
    }
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn layout_does_not_twist_a_mesh_with_holes() {
    let (folder, corpus) = (Folder::with(&[]), std::env::var("FORCEMAP_CORPUS").unwrap());
    let mesh = format!("{corpus}/large/fe_4elt2.mtx");
    folder.run(&format!("layout {mesh} -o m.csv"));
    assert!(folder.measure(&mesh, "m.csv", "crossings") < 1000.0);
}
