//! The short help is short, and the long one has everything.

use crate::common::*;

#[test]
fn every_short_help_begins_with_an_example_and_fits_45_lines() {
    let folder = Folder::with(&[("edges.csv", "source,target\na,b\nb,c\n")]);
    let commands = "map layout view bench quality info generate paper devices completions";
    for command in commands.split(' ').chain([""]) {
        let help = folder.run(format!("{command} -h").trim());
        assert!(help.starts_with(&format!("Example: forcemap {command}")), "{help}");
        assert!(help.lines().count() <= 45, "{help}");
        if ["map", "layout", "quality", "info"].contains(&command) {
            folder.run(help.lines().next().unwrap().trim_start_matches("Example: forcemap "));
        }
    }
}

#[test]
fn the_long_help_sets_apart_the_settings_of_other_models() {
    let folder = Folder::with(&[("edges.csv", "source,target\na,b\n")]);
    for (command, own, other) in
        [("map", "--exaggeration", "--scaling"), ("layout", "--scaling", "--exaggeration")]
    {
        let help = folder.run(&format!("{command} --help"));
        let (usual, others) = help.split_once("Settings of other models").unwrap();
        assert!(usual.contains(own) && !usual.contains(other) && others.contains(other), "{help}");
        let (_, refusal) = folder.expect(2, &format!("{command} edges.csv {other} 2"));
        assert_contains(&refusal, "is no setting of --model");
        // Every other option belongs to a task.
        let (loose, _) = usual.split_once("Options:").unwrap().1.split_once("Writing:").unwrap();
        let flags = loose.lines().filter(|line| line.trim_start().starts_with('-'));
        assert_eq!(Vec::from_iter(flags.map(str::trim)), ["-q, --quiet", "-h, --help"]);
    }
}

#[test]
fn a_gzipped_picture_is_refused_for_what_it_is() {
    let folder = Folder::with(&[("edges.csv", "source,target\na,b\n")]);
    let (_, refusal) = folder.expect(2, "layout edges.csv -o a.svg.gz");
    assert_contains(&refusal, "pictures and pages are not gzipped");
}
