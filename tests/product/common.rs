//! Short ways to read and write networks, run the command, and look at its pictures.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use forcemap::formats::{Drawing, Format, Network, ReadOptions};
use forcemap::map::{Draft, Map, Recipe, unwatched};
use forcemap::picture::Style;
use forcemap::{Graph, Positions};

pub fn parse(name: &str, content: impl AsRef<[u8]>) -> forcemap::Result<Network> {
    parse_with(name, content, |_| ())
}

pub fn parse_with(
    name: &str,
    content: impl AsRef<[u8]>,
    choose: impl FnOnce(&mut ReadOptions),
) -> forcemap::Result<Network> {
    let mut options = ReadOptions::default();
    choose(&mut options);
    Network::from_bytes(name, content.as_ref().to_vec(), &options)
}

#[track_caller]
pub fn read_network(path: impl AsRef<Path>) -> Network {
    Network::read(path, &ReadOptions::default()).unwrap()
}

/// The nodes of a file, without edges.
#[track_caller]
pub fn read_nodes(path: impl AsRef<Path>) -> Network {
    let mut network = Network::default();
    network.read_nodes(path, &ReadOptions::default()).unwrap();
    network
}

/// Adds a table of nodes, from a file called `nodes.csv`.
pub fn with_nodes(mut network: Network, table: &str) -> forcemap::Result<Network> {
    let folder = Folder::with(&[("nodes.csv", table)]);
    network.read_nodes(folder.path("nodes.csv"), &ReadOptions::default())?;
    Ok(network)
}

/// The merged edges, as `source>target` with `:weight` unless it is 1.
pub fn edges(network: &Network) -> String {
    let (ids, graph) = (network.ids().collect::<Vec<_>>(), network.to_graph().unwrap());
    let listed = graph.edges().map(|edge| {
        let weight = if edge.weight == 1.0 { String::new() } else { format!(":{}", edge.weight) };
        format!("{}>{}{weight}", ids[edge.source as usize], ids[edge.target as usize])
    });
    listed.collect::<Vec<_>>().join(" ")
}

pub fn warnings(network: &Network) -> Vec<String> {
    network.warnings().iter().map(ToString::to_string).collect()
}

/// The network at these positions.
pub fn map_at(network: &Network, positions: &Positions, style: Style) -> Map {
    let mut recipe = Recipe::layout();
    recipe.style = style;
    Draft::new(network.clone(), &recipe, unwatched).unwrap().at(positions.clone()).unwrap()
}

pub fn triples(graph: &Graph) -> Vec<(u32, u32, f32)> {
    graph.edges().map(|edge| (edge.source, edge.target, edge.weight)).collect()
}

/// An attribute's values between bars.
pub fn values(network: &Network, name: &str) -> String {
    network.attribute(name).unwrap().map(Option::unwrap_or_default).collect::<Vec<_>>().join("|")
}

/// Distinct positions whose numbers need all their digits.
pub fn spread(network: &Network, dimensions: usize) -> Positions {
    Positions::new(
        dimensions,
        (0..dimensions * network.node_count())
            .map(|index| (index as f32 + 0.1).sin() * 300.0)
            .collect(),
    )
    .unwrap()
}

pub fn written(network: &Network, positions: &Positions, format: Format) -> String {
    let mut bytes = Vec::new();
    Drawing::new(network, positions).unwrap().write(&mut bytes, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A scratch folder in which to run the command.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, content) in files {
            folder.write(name, content);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// A folder with a copy of `data/dependencies.csv`, as `d.csv`.
    pub fn with_dependencies() -> Self {
        Self::with(&[("d.csv", include_str!("../../data/dependencies.csv"))])
    }

    /// A folder with copies of these files of `tests/fixtures/maps`.
    pub fn with_fixtures(names: &[&str]) -> Self {
        let (folder, from) =
            (Self::with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/maps"));
        names.iter().for_each(|name| folder.write(name, std::fs::read(from.join(name)).unwrap()));
        folder
    }

    /// A measure of the drawing that a table of positions gives a graph.
    #[track_caller]
    pub fn measure(&self, graph: &str, positions: &str, name: &str) -> f64 {
        self.json(&format!("quality {graph} --nodes {positions} --json"))[name].as_f64().unwrap()
    }

    /// The values of some attributes in a table of nodes, by id.
    pub fn cells(
        &self,
        table: &str,
        names: &[&str],
    ) -> std::collections::BTreeMap<String, Vec<String>> {
        let network = read_nodes(self.path(table));
        let mut columns = Vec::from_iter(names.iter().map(|name| network.attribute(name).unwrap()));
        let mut next = || {
            columns
                .iter_mut()
                .map(|own| own.next().flatten().unwrap_or_default().to_owned())
                .collect()
        };
        network.ids().map(|id| (id.to_owned(), next())).collect()
    }

    /// Every plain file, with its content.
    pub fn contents(&self) -> std::collections::BTreeMap<String, Vec<u8>> {
        let entries = std::fs::read_dir(self.0.path()).unwrap().map(Result::unwrap);
        let files = entries.filter(|entry| entry.file_type().unwrap().is_file());
        let names = files.map(|entry| entry.file_name().into_string().unwrap());
        names.map(|name| (name.clone(), self.bytes(&name))).collect()
    }

    /// Types a name into the row of a table of regions that begins so, such as `community,2,`.
    pub fn type_name(&self, table: &str, start: &str, name: &str) {
        let edit = |line: &str| match line.strip_prefix(start) {
            Some(rest) => {
                let (parent, rest) = rest.split_once(',').unwrap();
                let old = rest
                    .strip_prefix('"')
                    .map_or_else(|| rest.find(','), |rest| Some(rest.find("\",")? + 2));
                format!("{start}{parent},{name}{}\n", &rest[old.unwrap()..])
            }
            None => format!("{line}\n"),
        };
        self.write(table, self.read(table).lines().map(edit).collect::<String>());
    }

    /// Gives a table one more column, with a cell for each row by its number.
    pub fn add_column(&self, table: &str, name: &str, cell: impl Fn(usize) -> String) {
        let text = self.read(table);
        let cell = |row: usize| if row == 0 { name.into() } else { cell(row) };
        let lines = text.lines().enumerate().map(|(row, line)| format!("{line},{}\n", cell(row)));
        self.write(table, lines.collect::<String>());
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_forcemap"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    /// The standard output and error of a run that must end with this status.
    #[track_caller]
    pub fn expect(&self, status: i32, arguments: &str) -> (String, String) {
        checked(status, self.command(arguments).output().unwrap())
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        self.expect(0, arguments).0
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(arguments)).unwrap()
    }
}

#[track_caller]
pub fn checked(status: i32, output: Output) -> (String, String) {
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{error}");
    (out, error)
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

/// Waits for something that another process does.
#[track_caller]
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(90);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

pub struct Image {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 3]>,
}

impl Image {
    pub fn decode(bytes: &[u8]) -> Self {
        let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
        let mut buffer = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut buffer).unwrap();
        Self { size: [info.width, info.height], pixels: buffer.as_chunks().0.to_vec() }
    }

    /// Where the pixels of exactly this colour are.
    pub fn find(&self, color: [u8; 3]) -> Vec<[u32; 2]> {
        (0..)
            .zip(&self.pixels)
            .filter(|(_, pixel)| **pixel == color)
            .map(|(at, _)| [at % self.size[0], at / self.size[0]])
            .collect()
    }
}
