//! Reading the graph.

use std::path::{Path, PathBuf};

use forcemap::formats::{Format, NegativeWeights, ReadOptions, Shape};
use forcemap::map::{Draft, Input, Recipe};

use crate::console::{Console, Done, Failure};
use crate::files::is_standard_stream;
use crate::progress::Reporter;

#[derive(clap::Args)]
pub struct InputOptions {
    /// A node table: id, and any of x, y, z, size, mass, fixed, label and other attributes
    #[arg(long, value_name = "FILE")]
    pub nodes: Option<PathBuf>,
    /// csv, parquet, gexf, graphml, json, dot, gml, pajek, gdf, mtx, sif, tgf, dimacs, dl, xlsx, xls
    /// or ods [default: detected]
    #[arg(long)]
    format: Option<Format>,
    /// What a table's rows are: edges, matrix or adjacency-list [default: detected]
    #[arg(long)]
    shape: Option<Shape>,
    /// The column of sources, by name or number
    #[arg(long, value_name = "COLUMN", alias = "source-column")]
    source: Option<String>,
    /// The column of targets, by name or number
    #[arg(long, value_name = "COLUMN", alias = "target-column")]
    target: Option<String>,
    /// The column or attribute of weights, or none
    #[arg(long, value_name = "COLUMN", alias = "weight-column")]
    weight: Option<String>,
    /// absolute takes the sign off negative weights, and drop leaves their edges out
    #[arg(long, value_name = "RULE")]
    negative_weights: Option<NegativeWeights>,
    /// Sources and targets are different kinds of node, even where their ids are alike
    #[arg(long)]
    two_mode: bool,
    /// A source or target cell holds a list, parted by this text, or by space, tab or newline
    #[arg(long, value_name = "SEPARATOR", value_parser = separator)]
    split: Option<String>,
    /// Link the items that share a cell of this column, such as co-authors or tags
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["source", "target", "two_mode", "shape"])]
    co_occurrence: Option<String>,
    /// Leave out the rows that lack a source or a target
    #[arg(long)]
    skip_incomplete: bool,
    /// The workbook's sheet of edges, by name or number [default: detected]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The node table's column by which the edges name its nodes [default: detected]
    #[arg(long, value_name = "COLUMN")]
    node_key: Option<String>,
    /// The node attribute that labels the nodes, or id or none [default: label, name or title]
    #[arg(long, value_name = "ATTRIBUTE")]
    pub label: Option<String>,
    /// The first row of the edge table names its columns
    #[arg(long)]
    header: bool,
    /// The first row of the edge table is an edge
    #[arg(long, conflicts_with = "header")]
    no_header: bool,
    /// A character, tab or space [default: detected]
    #[arg(long, value_parser = delimiter)]
    delimiter: Option<char>,
    /// The decimal mark in tables [default: detected]
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// The encoding of files without a byte-order mark [default: detected]
    #[arg(long)]
    encoding: Option<String>,
    /// Give the nodes radii by degree, from MIN to MAX units of the layout
    #[arg(long, value_name = "MIN..MAX", value_parser = radii)]
    pub sizes: Option<(f32, f32)>,
}

impl InputOptions {
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.shape = self.shape;
        options.negative_weights = self.negative_weights;
        options.header = (self.header || self.no_header).then_some(self.header);
        options.delimiter = self.delimiter;
        options.decimal_comma = self.decimal.as_deref().map(|mark| mark == "comma");
        options.encoding.clone_from(&self.encoding);
        options.source.clone_from(&self.source);
        options.target.clone_from(&self.target);
        options.weight.clone_from(&self.weight);
        options.two_mode = self.two_mode;
        options.split.clone_from(&self.split);
        options.co_occurrence.clone_from(&self.co_occurrence);
        options.skip_incomplete = self.skip_incomplete;
        options.sheet.clone_from(&self.sheet);
        options.node_key.clone_from(&self.node_key);
        options
    }

    /// These options as they would be typed.
    #[cfg(feature = "viewer")]
    pub fn arguments(&self) -> Vec<String> {
        // A shell takes a pasted tab for a request to complete.
        let typed =
            |letter: char| if letter == '\t' { "tab".to_owned() } else { letter.to_string() };
        let valued = [
            ("--nodes", self.nodes.as_ref().map(|path| path.display().to_string())),
            ("--format", self.format.map(|format| format.to_string())),
            ("--shape", self.shape.map(|shape| shape.to_string())),
            ("--negative-weights", self.negative_weights.map(|rule| rule.to_string())),
            ("--source", self.source.clone()),
            ("--target", self.target.clone()),
            ("--weight", self.weight.clone()),
            (
                "--split",
                self.split.as_ref().map(|text| text.replace('\t', "tab").replace('\n', "newline")),
            ),
            ("--co-occurrence", self.co_occurrence.clone()),
            ("--sheet", self.sheet.clone()),
            ("--node-key", self.node_key.clone()),
            ("--label", self.label.clone()),
            ("--delimiter", self.delimiter.map(typed)),
            ("--decimal", self.decimal.clone()),
            ("--encoding", self.encoding.clone()),
            ("--sizes", self.sizes.map(|(least, most)| format!("{least}..{most}"))),
        ];
        let switches = [
            ("--header", self.header),
            ("--no-header", self.no_header),
            ("--two-mode", self.two_mode),
            ("--skip-incomplete", self.skip_incomplete),
        ];
        let switches = switches.into_iter().filter(|&(_, is_on)| is_on);
        super::given(valued).chain(switches.map(|(flag, _)| flag.to_owned())).collect()
    }

    pub fn draft(&self, path: &Path, recipe: Recipe, console: Console) -> Done<Draft> {
        self.read(&self.input(path)?, recipe, Reporter::new(console, None))
    }

    /// For a command that lays nothing out, and so needs no rule for negative weights.
    pub fn draft_to_measure(&self, path: &Path, console: Console) -> Done<Draft> {
        let mut input = self.input(path)?;
        input.options.negative_weights.get_or_insert(NegativeWeights::Absolute);
        self.read(&input, Recipe::layout(), Reporter::new(console, None).without_summary())
    }

    pub fn input(&self, path: &Path) -> Done<Input> {
        if is_standard_stream(path) && self.nodes.as_deref() == Some(path) {
            let refusal = "the graph and --nodes cannot both come from standard input";
            return Err(Failure::usage(refusal));
        }
        let mut input = Input::new(path);
        input.nodes.clone_from(&self.nodes);
        input.label.clone_from(&self.label);
        input.options = self.read_options();
        Ok(input)
    }

    fn read(&self, input: &Input, mut recipe: Recipe, mut reporter: Reporter) -> Done<Draft> {
        recipe.radii = self.sizes;
        Ok(Draft::read(input, &recipe, move |event| reporter.show(event))?)
    }
}

fn delimiter(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "expected one character, tab or space".into()),
    }
}

fn separator(text: &str) -> Result<String, String> {
    match text {
        "" => Err("expected some text, or space, tab or newline".into()),
        "newline" | "\\n" => Ok("\n".into()),
        _ => Ok(delimiter(text).map_or_else(|_| text.into(), String::from)),
    }
}

fn radii(text: &str) -> Result<(f32, f32), String> {
    let (least, most) = text.split_once("..").unwrap_or((text, text));
    let radii = least.parse().ok().zip(most.parse().ok());
    radii
        .filter(|&(least, most)| 0.0 <= least && least <= most && most <= 1e12)
        .ok_or("expected a radius, or two in rising order such as 2..20".into())
}
