//! An update is as true as a new map, and changes nothing where the data have not.

use crate::common::*;
use crate::planted::*;

const PRESERVED: &str = "neighborhood_preservation";

fn plain(edges: &Edges) -> String {
    table(edges, |_, _| 1.0)
}

/// The share of the nodes that lie in firm communities.
fn firm_share(folder: &Folder, table: &str) -> f64 {
    let records = folder.cells(table, &["community_record"]);
    let is_firm = |cells: &&Vec<String>| {
        cells[0].split('@').next().unwrap().parse().is_ok_and(|firmness: f32| firmness >= 0.1)
    };
    records.values().filter(is_firm).count() as f64 / records.len() as f64
}

/// Updates `m.csv` from `g.csv`, checks the result against a new map, and gives what the run said.
#[track_caller]
fn update(folder: &Folder) -> String {
    let (_, said) = folder.expect(0, "map g.csv --previous m.csv -o next.csv");
    std::fs::rename(folder.path("next.csv"), folder.path("m.csv")).unwrap();
    folder.run("map g.csv -o fresh.csv");
    let [updated, fresh] = ["m.csv", "fresh.csv"]
        .map(|name| (folder.measure("g.csv", name, PRESERVED), firm_share(folder, name)));
    assert!(
        updated.0 >= 0.95 * fresh.0 - 0.01 && updated.1 >= 0.9 * fresh.1,
        "{updated:?} {fresh:?}"
    );
    said
}

fn update_from(old: &Edges, new: &Edges) -> (Folder, String) {
    let folder = Folder::with(&[("old.csv", &plain(old)), ("g.csv", &plain(new))]);
    folder.run("map old.csv -o m.csv");
    let said = update(&folder);
    (folder, said)
}

#[test]
fn unchanged_data_change_nothing() {
    let folder = Folder::with_fixtures(&["core-and-zones-1.csv.gz", "core-and-zones-1-map.csv.gz"]);
    let (job, kept) = (
        "map core-and-zones-1.csv.gz",
        ["x", "y", "community", "community_name", "community_color", "community_record"],
    );
    folder.run(&format!("{job} -o new.csv"));
    for earlier in ["new.csv", "core-and-zones-1-map.csv.gz"] {
        let (_, said) = folder.expect(0, &format!("{job} --previous {earlier} -o a.csv"));
        assert_contains(&said, "0 nodes came, 0 went and 0 changed region\n");
        folder.run(&format!("{job} --previous a.csv -o b.csv --seed 5"));
        assert!(folder.cells("a.csv", &kept) == folder.cells("b.csv", &kept));
    }
    folder.run(&format!("{job} --previous new.csv -o a.csv"));
    assert!(folder.cells("a.csv", &kept) == folder.cells("new.csv", &kept));
}

#[test]
fn other_settings_or_an_unfinished_drawing_are_a_change() {
    let folder = Folder::with_dependencies();
    folder.run("map d.csv -o done.csv");
    folder.run("map d.csv --init random --iterations 1 -o begun.csv");
    for (earlier, options) in [("done.csv", "--exaggeration 1.2"), ("begun.csv", "")] {
        folder.run(&format!("map d.csv --previous {earlier} {options} -o m.csv"));
        assert!(folder.cells("m.csv", &["x"]) != folder.cells(earlier, &["x"]), "{earlier}");
    }
}

#[test]
fn a_drawing_by_another_model_gives_a_map_as_good_as_a_new_one() {
    let folder = Folder::with(&[(
        "g.csv",
        &plain(
            &preferential(1500, 2, 1).union(&planted(1500, 2, &[(50, 100)], 1)).copied().collect(),
        ),
    )]);
    for model in ["yifan-hu", "spring"] {
        folder.run(&format!("layout g.csv --model {model} -o m.csv"));
        update(&folder);
    }
}

#[test]
fn the_new_data_win_where_the_old_map_does_not_fit_them() {
    let (folder, _) = update_from(&grid(25, 50), &grid(50, 50));
    assert!(folder.measure("g.csv", "m.csv", "distance_correlation") > 0.95);

    let scrambled = |node: u32| (node / 100 * 30 + node % 100) * 371 % 900;
    let renamed = |node: u32| scrambled(node) / 30 * 100 + scrambled(node) % 30;
    let (folder, said) = update_from(
        &grid(30, 30),
        &grid(30, 30).iter().map(|&(a, b)| (renamed(a), renamed(b))).collect(),
    );
    assert!(folder.measure("g.csv", "m.csv", "distance_correlation") > 0.95);
    assert_contains(&said, "arrangement no longer fits");

    let (folder, said) = update_from(
        &(0..500).map(|pair| (2 * pair, 2 * pair + 1)).collect(),
        &(1..1000).map(|leaf| (0, leaf)).collect(),
    );
    let communities =
        std::collections::BTreeSet::from_iter(folder.cells("m.csv", &["community"]).into_values());
    assert_eq!(communities.len(), 1);
    assert_contains(&said, "merged (the largest of 2 nodes)");
}

#[test]
fn an_update_goes_on_when_ids_gain_or_lose_their_kinds() {
    let rows = planted(200, 4, &[(50, 90)], 1)
        .into_iter()
        .map(|(user, film)| format!("{user},{}\n", 1000 + film));
    let bare = rows.fold("user,film\n".to_owned(), |table, row| table + &row);
    let folder = Folder::with(&[("bare.csv", &bare), ("both.csv", &format!("{bare}1100,1101\n"))]);
    let job = |arguments: &str| {
        folder.expect(0, &format!("map {arguments} --two-mode --source user --target film")).1
    };
    job("bare.csv -o a.csv");
    assert_contains(&job("both.csv --previous a.csv -o b.csv"), "came, 0 went");
    assert_contains(&job("bare.csv --previous b.csv -o c.csv"), "map, 0 nodes came");
}

/// Three groups round a dense core, of which a third is new at each step.
fn core_and_zones(step: u32) -> Edges {
    let (mut edges, mut dice) = (Edges::new(), Dice(step.into()));
    let firsts = [100 * step, 2000 + 30 * step, 3000 + 30 * step, 4000 + 30 * step];
    for (first, (nodes, density)) in firsts.into_iter().zip([(300, 22), (90, 3), (90, 3), (90, 3)])
    {
        edges.extend(
            planted(nodes, density, &[], (first + 1).into())
                .iter()
                .map(|(a, b)| (first + a, first + b)),
        );
        (0..25).for_each(|_| {
            _ = link(&mut edges, first + dice.below(nodes), firsts[0] + dice.below(300))
        });
    }
    edges
}

#[test]
fn a_chain_of_updates_neither_fades_nor_wanders_and_names_only_present_members() {
    let folder = Folder::with(&[("g.csv", &plain(&core_and_zones(0)))]);
    folder.run("map g.csv -o m.csv");
    for step in 1..=10 {
        folder.write("g.csv", plain(&core_and_zones(step)));
        update(&folder);
        let cells = folder.cells("m.csv", &["community_name"]);
        for name in cells.values().map(|own| &own[0]) {
            assert!(
                name.split(", ").all(|member| cells.get(member).is_some_and(|own| own[0] == *name)),
                "{name}"
            );
        }
    }
    assert!(firm_share(&folder, "m.csv") > 0.4);
    let positions = read_nodes(folder.path("m.csv")).positions().unwrap();
    let mean =
        |of: &dyn Fn(&[f32]) -> f32| positions.iter().map(of).sum::<f32>() / positions.len() as f32;
    assert!(
        mean(&|point| point[0]).hypot(mean(&|point| point[1]))
            < 0.5 * mean(&|point| point[0].hypot(point[1]))
    );
}

#[test]
#[ignore = "slow, and needs FORCEMAP_CORPUS"]
fn slow_ten_sliding_windows_of_mathoverflow_end_as_true_as_a_new_map() {
    let Ok(corpus) = std::env::var("FORCEMAP_CORPUS") else {
        panic!("this test needs FORCEMAP_CORPUS")
    };
    let packed = format!("{corpus}/dated/sx-mathoverflow.txt.gz");
    let (text, _) =
        checked(0, std::process::Command::new("gzip").args(["-dc", &packed]).output().unwrap());
    let mut rows = Vec::from_iter(
        text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.rsplit_once(' ')),
    );
    rows.sort_by_key(|row| row.1.parse::<u64>().unwrap());
    let (folder, stride) = (Folder::with(&[]), rows.len() / 13);
    for step in 0..=10 {
        let window = rows[step * stride..(step + 3) * stride]
            .iter()
            .map(|row| row.0.replace(' ', ",") + "\n");
        folder.write("g.csv", window.fold("source,target\n".to_owned(), |table, row| table + &row));
        _ = if step == 0 { folder.run("map g.csv -o m.csv") } else { update(&folder) };
    }
}
