//! Files from public bug reports, which are not ours to ship. They lie beside the corpus.

use crate::common::*;

fn path(name: &str) -> String {
    crate::corpus::path("../reported").join(name).display().to_string()
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn every_file_gives_its_counts_or_a_refusal_that_leads_to_them() {
    let folder = Folder::with(&[]);
    let table = std::fs::read_to_string(path("expected.tsv")).unwrap();
    assert!(table.lines().count() > 40);
    for row in table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))) {
        let file = path(&format!("files/{}", row[0]));
        let flags = match row[3] {
            // Its ends are found, where a refusal would also have been right.
            "" | "--source" => "",
            "matrix" => "--shape matrix",
            "adjacency list" => "--shape adjacency-list",
            _ => "--negative-weights absolute",
        };
        if !flags.is_empty() {
            let refusal = folder.expect(1, &format!("layout {file}")).1;
            assert_contains(&refusal, row[3]);
            assert_contains(&refusal, flags.split(' ').next().unwrap());
        }
        let info = folder.json(&format!("info {file} --json {flags}"));
        assert_eq!([info["nodes"].to_string(), info["pairs"].to_string()], row[1..3], "{}", row[0]);
    }
}

#[test]
#[ignore = "needs FORCEMAP_CORPUS"]
fn the_details_of_each_file_come_through() {
    // The arguments, the format to write, and what it or a warning then holds.
    let cases = [
        ("matrix-pandas.csv", "json", r#""source": "Bo", "target": "Di", "weight": 3.0"#),
        ("corr.csv --negative-weights drop", "json", "\"weight\": 0.1}\n]"),
        ("signed.net --model spring", "json", r#""signed_weight": -1.0"#),
        (
            "string.tsv --header --weight combined_score",
            "json",
            r#""target": "BBB2", "weight": 0.9"#,
        ),
        ("mitab.txt --header", "csv", "locuslink:11,"),
        ("net.sif", "json", r#""interaction": "pd""#),
        ("g.tgf", "csv", ",Bob"),
        ("float-ids.csv", "csv", "the ids 1 and 1.0"),
        ("spo.csv", "json", r#""predicate": "likes""#),
        ("apoc.csv", "json", r#""name": "Cy""#),
        ("vos.json", "json", r#""weight": 3.0"#),
        ("jgf2.json", "csv", ",Bob"),
        ("bigid.json", "csv", "100000000000000000002,"),
        ("graphology-keyed.json", "graphml", "Reuters"),
        ("multi.json", "gexf", "key (attribute)"),
        ("gml-gephi.gml", "json", r#""directed": true"#),
        ("gml-two.gml", "csv", "only its first graph"),
        ("pajek-rel.net", "json", r#""relation": "hates""#),
        ("dot-labels.dot", "svg", ">b!<"),
        ("dot-strict-default.dot", "json", r#""weight": 5.0"#),
        (
            "triangle.csv --nodes text-sizes.nodes.csv",
            "csv",
            "size has values that a layout cannot use",
        ),
        ("triangle.csv --nodes thousands.nodes.csv", "json", r#""score": 1234.5"#),
    ];
    let folder = Folder::with(&[]);
    let run = |status, arguments: &str, format: &str| {
        let mut command = folder.command(&format!("layout {arguments} --iterations 0 -o"));
        command.arg(folder.path(&format!("out.{format}"))).current_dir(path("files"));
        checked(status, command.output().unwrap()).1
    };
    for (arguments, format, expected) in cases {
        assert_contains(
            &(run(0, arguments, format) + &folder.read(&format!("out.{format}"))),
            expected,
        );
    }
    assert_contains(
        &run(1, "triangle.csv --nodes zero-mass.nodes.json", "csv"),
        "the mass is \"0\"",
    );
}
