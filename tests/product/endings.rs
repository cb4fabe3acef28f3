//! How the command ends a run, and what it says of it.

use crate::common::*;

#[test]
fn a_diverging_run_fails_and_names_the_flag() {
    let folder = Folder::with(&[]);
    folder.run("generate tree 100 50 -o a.txt");
    let (out, error) = folder.expect(1, "layout a.txt --fixed-speed 0.1");
    assert!(out.is_empty() && !error.contains("Settled"), "{error}");
    assert_contains(&error, "the layout is diverging; a lower --fixed-speed helps");
}

#[test]
fn weights_that_look_like_times_get_a_warning() {
    for (weights, warns) in [
        ([1953, 2004], true),
        ([20_240_131, 20_231_201], true),
        ([1_700_000_123, 1_500_000_456], true),
        ([1953, 40], false),
        ([1_000_000_000, 2_000_000_000], false),
    ] {
        let folder =
            Folder::with(&[("a.txt", &format!("a b {}\nb c {}\n", weights[0], weights[1]))]);
        let (_, error) = folder.expect(0, "layout a.txt");
        assert_eq!(error.contains("look like years or times"), warns, "{weights:?}");
        assert_contains(&error, "Settled");
    }
}

#[test]
fn a_picture_of_many_components_leaves_none_out() {
    for (main, islands) in [(1, 1), (3, 40), (300, 2), (300, 400)] {
        let tree = (1..=main).map(|node| format!("{} {node}\n", (node - 1) / 3));
        let pairs = (0..islands).map(|pair| format!("a{pair} b{pair}\n"));
        let folder = Folder::with(&[("a.txt", &tree.chain(pairs).collect::<String>())]);
        folder.run("layout a.txt --no-header -o a.svg --no-legend");
        assert_eq!(folder.read("a.svg").matches("<circle").count(), main + 1 + 2 * islands);
    }
}

#[test]
fn a_warning_names_the_flag_that_fits_the_forces_to_fixed_nodes() {
    let pins = "id,x,y,fixed\na,0,0,true\nd,1,1,true\n";
    let folder = Folder::with(&[("a.txt", "a b\nb c\nc d\n"), ("pins.csv", pins)]);
    let warns = |arguments| folder.expect(0, arguments).1.contains("--fit-to-fixed helps");
    assert!(warns("layout a.txt --nodes pins.csv"));
    assert!(!warns("layout a.txt --nodes pins.csv --fit-to-fixed"));
}
