//! The files that make up a table in a folder, as Spark, Hive and Delta Lake lay it out.

use std::collections::HashSet;
use std::io::{Error, Read, Result};
use std::path::Path;

use serde_json::Value;

/// What Hive puts in a folder's name for a missing value.
const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

pub struct Part {
    pub bytes: bytes::Bytes,
    /// The columns that the names of its folders give, as in `year=2020`, with their values.
    pub partitions: Vec<(String, String)>,
}

impl Part {
    pub fn alone(bytes: Vec<u8>) -> Self {
        Self { bytes: bytes.into(), partitions: Vec::new() }
    }
}

/// The parts in a folder and those within it, in the order of their names.
pub fn parts_in(folder: &Path) -> Result<Vec<Part>> {
    let log = folder.join("_delta_log");
    let current = log.is_dir().then(|| current_files(&log)).transpose()?;
    let mut parts = Vec::new();
    collect(folder, &[], current.as_ref(), &mut parts).map(|()| parts)
}

fn sorted_entries(folder: &Path) -> Result<Vec<std::fs::DirEntry>> {
    let mut entries = folder.read_dir()?.collect::<Result<Vec<_>>>()?;
    entries.sort_by_key(|entry| entry.file_name());
    Ok(entries)
}

fn collect(
    folder: &Path,
    partitions: &[(String, String)],
    current: Option<&HashSet<String>>,
    parts: &mut Vec<Part>,
) -> Result<()> {
    for entry in sorted_entries(folder)? {
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = entry.path();
        let partition = name.split_once('=').map(|(column, value)| {
            (
                unescaped(column),
                if value == NULL_PARTITION { String::new() } else { unescaped(value) },
            )
        });
        // Spark leaves checksums and a mark of success beside the parts.
        if name.starts_with(['.', '_']) && partition.is_none() {
            continue;
        } else if entry.file_type()?.is_dir() {
            let partitions = Vec::from_iter(partitions.iter().cloned().chain(partition));
            collect(&path, &partitions, current, parts)?;
        } else if current.is_none_or(|current| current.contains(&name)) && is_parquet(&name, &path)
        {
            parts
                .push(Part { bytes: std::fs::read(path)?.into(), partitions: partitions.to_vec() });
        }
    }
    Ok(())
}

/// Athena and Trino give their parts no extension.
fn is_parquet(name: &str, path: &Path) -> bool {
    let mut start = [0; 4];
    let mut read_start = || std::fs::File::open(path)?.read_exact(&mut start);
    [".parquet", ".parq", ".pq"].iter().any(|end| name.ends_with(end))
        || !name.contains('.') && path.is_file() && read_start().is_ok() && &start == b"PAR1"
}

/// Undoes the escapes of a URL, such as `%20`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The names of the files that a Delta table's log has added and not removed again.
fn current_files(log: &Path) -> Result<HashSet<String>> {
    let refusal = |what: &str| {
        Error::other(format!(
            "this is a Delta table {what}, which forcemap does not read; export it as Parquet"
        ))
    };
    let (mut files, mut commits) = (HashSet::new(), 0);
    for entry in sorted_entries(log)? {
        let name = entry.file_name().to_string_lossy().into_owned();
        let Some(Ok(version)) = name.strip_suffix(".json").map(str::parse::<u64>) else { continue };
        if version != commits {
            return Err(refusal("whose log begins at a checkpoint"));
        }
        commits += 1;
        let text = std::fs::read_to_string(entry.path())?;
        for action in serde_json::Deserializer::from_str(&text).into_iter::<Value>() {
            let action = action.map_err(|_| refusal("whose log is damaged"))?;
            let file =
                |verb: &str| action[verb]["path"].as_str()?.rsplit('/').next().map(unescaped);
            if !action["add"]["deletionVector"].is_null() {
                return Err(refusal("with deletion vectors"));
            }
            if let Some(name) = file("remove") {
                files.remove(&name);
            }
            files.extend(file("add"));
        }
    }
    if commits == 0 { Err(refusal("whose log begins at a checkpoint")) } else { Ok(files) }
}
