//! Each region has its own verdict, and a name that is true of it.

use forcemap::map::{Level, Region};

use crate::common::*;
use crate::planted::*;

fn communities(folder: &Folder, arguments: &str) -> (Vec<(String, usize, f32)>, String) {
    let (_, said) = folder.expect(0, &format!("map {arguments} -o m.csv"));
    let mut counts = std::collections::BTreeMap::new();
    for cells in folder.cells("m.csv", &["community_name", "community_record"]).into_values() {
        *counts.entry(cells).or_insert(0) += 1;
    }
    let firmness = |record: &str| {
        record.trim_start_matches("chance ").split('@').next().unwrap().parse().unwrap()
    };
    (
        counts
            .into_iter()
            .map(|(cells, size)| (cells[0].clone(), size, firmness(&cells[1])))
            .collect(),
        said,
    )
}

#[test]
fn clear_groups_round_a_dense_core_are_firm_and_only_the_core_is_pale() {
    let folder = Folder::with_fixtures(&["core-and-zones.csv.gz"]);
    for seed in 1..=3 {
        let (regions, said) = communities(&folder, &format!("core-and-zones.csv.gz --seed {seed}"));
        let firm = Vec::from_iter(regions.iter().filter(|region| region.2 >= 0.1));
        assert!(!said.contains("chance") && firm.len() == 3, "{regions:?}");
        assert!(
            firm.iter().all(|(name, size, firmness)| !name.starts_with('c')
                && *size > 80
                && *firmness > 0.6)
        );
    }
}

#[test]
fn a_small_heavy_bloc_is_firm() {
    let (regions, _) = communities(&Folder::with_fixtures(&["flows.csv"]), "flows.csv");
    assert!(regions.len() == 3 && regions.iter().all(|region| region.2 >= 0.2), "{regions:?}");
}

#[test]
fn the_branches_of_very_sparse_noise_are_not_communities() {
    for seed in 1..=3 {
        let draft = draft(&graph(&planted(3000, 1, &[], seed)), seed);
        let regions = draft.regions().unwrap();
        assert!(regions.are_chance() && regions.firmness() < 0.05);
    }
}

#[test]
fn a_tree_keeps_its_branches_in_colour_and_they_are_called_no_more() {
    let folder = Folder::with(&[(
        "g.csv",
        &table(&(1..400).map(|node| ((node - 1) / 3, node)).collect(), |_, _| 1.0),
    )]);
    let (regions, said) = communities(&folder, "g.csv -o m.png --width 200");
    assert!(regions.len() > 5 && regions.iter().all(|region| region.2 == 0.0), "{regions:?}");
    assert!(said.contains("only its branches") && !said.contains("chance"), "{said}");
    let is_colored =
        |pixel: &&[u8; 3]| pixel.iter().max().unwrap() - pixel.iter().min().unwrap() > 60;
    assert!(Image::decode(&folder.bytes("m.png")).pixels.iter().filter(is_colored).count() > 200);
}

#[test]
fn a_long_list_is_one_region() {
    for authors in [201, 3000] {
        let list = Vec::from_iter((0..authors).map(|author| format!("Author {author}"))).join("; ");
        let folder = Folder::with(&[("papers.csv", &format!("title,authors\nHiggs,{list}\n"))]);
        let (regions, _) = communities(&folder, "papers.csv --co-occurrence authors");
        assert_eq!(regions.len(), 1, "{regions:?}");
        assert!(!folder.read("m.csv").contains("district"));
    }
}

fn named(edges: &Edges, column: &str, cell: impl Fn(u32) -> String, options: &str) -> Vec<Region> {
    let folder = folder_with(edges, column, cell);
    folder.run(&format!("map g.csv --nodes nodes.csv {options} -o m.gexf"));
    let (input, recipe) =
        (forcemap::map::Input::new(folder.path("m.gexf")), forcemap::map::Recipe::map());
    forcemap::map::Map::open(&input, &recipe, forcemap::map::unwatched).unwrap().regions().unwrap()
}

#[test]
fn a_district_is_called_what_most_of_it_is_though_its_community_is_too() {
    const COUNTRIES: [&str; 4] = ["Turkey", "Brazil", "Canada", "Norway"];
    let country =
        |node: u32| if node < 4 { "Afghanistan" } else { COUNTRIES[node as usize / 320] }.into();
    let regions = named(&divided(1), "country", country, "--name-by country");
    let districts = Vec::from_iter(regions.iter().filter(|region| region.level == Level::District));
    assert!(districts.len() > 16);
    for district in &districts {
        assert!(
            COUNTRIES.iter().any(|country| district.name.starts_with(country)),
            "{}",
            district.name
        );
        assert_eq!(districts.iter().filter(|other| other.name == district.name).count(), 1);
    }
}

#[test]
fn no_region_is_called_by_one_members_title() {
    const FIELDS: [&str; 4] = ["quarks", "galaxies", "proteins", "glaciers"];
    let title = |node: u32| {
        format!(
            "On some of the {} that were seen in the year {}",
            FIELDS[node as usize / 320],
            1000 + node
        )
    };
    for region in named(&divided(1), "label", title, "") {
        assert!(FIELDS.iter().any(|field| region.name.starts_with(field)), "{}", region.name);
    }
}

#[test]
fn a_continent_is_named_after_its_largest_communities() {
    let regions =
        named(&planted(2400, 8, &[(100, 80), (600, 19)], 1), "kind", |_| String::new(), "");
    let continents =
        Vec::from_iter(regions.iter().filter(|region| region.level == Level::Continent));
    assert_eq!(continents.len(), 4);
    for continent in continents {
        let within = regions
            .iter()
            .filter(|own| own.level == Level::Community && own.parent == Some(continent.number));
        let leads = Vec::from_iter(within.take(3).map(|own| own.name.split(", ").next().unwrap()));
        assert_eq!(continent.name, leads.join(", "));
    }
}

#[test]
fn a_table_of_distances_is_told_from_one_of_strengths() {
    for seed in 1..=3 {
        let mut dice = Dice(seed);
        let points = [(); 60].map(|()| [(); 3].map(|()| dice.below(1000) as f32));
        let distance = |a: u32, b: u32| {
            (0..3)
                .map(|axis| (points[a as usize][axis] - points[b as usize][axis]).powi(2))
                .sum::<f32>()
                .sqrt()
        };
        let pairs: Edges = (0..60).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
        let folder = Folder::with(&[
            ("far.csv", &table(&pairs, distance)),
            ("near.csv", &table(&pairs, |a, b| 2000.0 - distance(a, b))),
            (
                "luck.csv",
                &table(&pairs, |a, b| 50.0 + Dice(u64::from(60 * a + b)).below(50) as f32),
            ),
        ]);
        let warns = |job: &str| {
            folder.expect(0, &format!("map {job} -o m.csv")).1.contains("like distances")
        };
        assert_eq!(
            ["far.csv", "far.csv --invert-weights", "near.csv", "luck.csv"].map(warns),
            [true, false, false, false]
        );
    }
    assert!(
        !Folder::with_fixtures(&["flows.csv"])
            .expect(0, "map flows.csv -o m.csv")
            .1
            .contains("distances")
    );
}
