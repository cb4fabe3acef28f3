//! Keeps verdicts between runs, so that one machine goes on making the same choice.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::{fs, io};

use super::verdict::GpuVerdict;

/// The verdicts of this process, and the file that it shares with others. Each line of the file is
/// a key, a tab and a verdict.
pub(super) struct Cache {
    file: Option<PathBuf>,
    known: BTreeMap<String, GpuVerdict>,
}

impl Cache {
    /// `setting` is a folder, or `off`. Without one, the user's cache folder serves.
    pub fn new(setting: Option<OsString>) -> Self {
        let folder = match setting.filter(|setting| !setting.is_empty()) {
            Some(setting) if setting.eq_ignore_ascii_case("off") => None,
            Some(folder) => Some(folder.into()),
            None => users_folder(),
        };
        Self { file: folder.map(|folder| folder.join("gpu-verdicts.tsv")), known: BTreeMap::new() }
    }

    pub fn get(&mut self, key: &str) -> Option<GpuVerdict> {
        if !self.known.contains_key(key) {
            self.known.extend(self.read().remove_entry(key));
        }
        self.known.get(key).cloned()
    }

    /// `None` forgets it.
    pub fn set(&mut self, key: &str, verdict: Option<GpuVerdict>) {
        replace(&mut self.known, key, verdict.clone());
        // If it cannot be kept, the next process only has to measure again.
        _ = self.write(key, verdict);
    }

    /// Passes over whatever is damaged, such as a last line that was cut short.
    fn read(&self) -> BTreeMap<String, GpuVerdict> {
        let bytes = self.file.as_ref().and_then(|file| fs::read(file).ok()).unwrap_or_default();
        let entry = |line: &str| {
            let (key, verdict) = line.strip_suffix('\n')?.trim_end().split_once('\t')?;
            Some((key.to_owned(), GpuVerdict::from_text(verdict)?))
        };
        String::from_utf8_lossy(&bytes).split_inclusive('\n').filter_map(entry).collect()
    }

    /// Replaces the file at a stroke, since another process may be reading it.
    fn write(&self, key: &str, verdict: Option<GpuVerdict>) -> io::Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        let mut verdicts = self.read();
        replace(&mut verdicts, key, verdict);
        let lines = verdicts.iter().map(|(key, verdict)| format!("{key}\t{}\n", verdict.to_text()));
        let draft = file.with_extension(std::process::id().to_string());
        file.parent().map(fs::create_dir_all).transpose()?;
        let written = fs::write(&draft, lines.collect::<String>());
        written.and_then(|()| fs::rename(&draft, file)).inspect_err(|_| _ = fs::remove_file(&draft))
    }
}

fn replace(verdicts: &mut BTreeMap<String, GpuVerdict>, key: &str, verdict: Option<GpuVerdict>) {
    verdicts.remove(key);
    verdicts.extend(verdict.map(|verdict| (key.to_owned(), verdict)));
}

#[cfg(not(target_family = "wasm"))]
fn users_folder() -> Option<PathBuf> {
    use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
    Some(choose_native_strategy().ok()?.cache_dir().join("forcemap"))
}

#[cfg(target_family = "wasm")]
fn users_folder() -> Option<PathBuf> {
    None
}
