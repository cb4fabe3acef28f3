//! Files that appear whole or not at all, alone or together.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::blocks::Gzip;
use crate::{Error, Result};

/// A file on its way to a path. It takes the place of what is there only once it is complete.
///
/// Creating it before a long layout finds a bad path while that costs nothing.
///
/// ```no_run
/// let output = forcemap::formats::Output::create("notes.txt.gz")?;
/// output.write(|out| writeln!(out, "seed 1"))?;
/// # Ok::<(), forcemap::Error>(())
/// ```
#[derive(Debug)]
pub struct Output {
    path: PathBuf,
    /// It has no name until it is complete, so a process that is killed leaves nothing behind.
    file: File,
    /// Where the file will go. There is none for a pipe or a device, which is written directly.
    destination: Option<PathBuf>,
    /// That of the file that it will replace.
    earlier: Option<fs::Metadata>,
}

impl Output {
    /// Checks that the path can be written. Dropping the result leaves no trace.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|cause| failure(path, cause))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let open = |_| File::options().write(true).open(path);
        let (earlier, destination) = match fs::metadata(path).ok().map(open).transpose()? {
            Some(file) if !file.metadata()?.is_file() => {
                return Ok(Self { path: path.into(), file, destination: None, earlier: None });
            }
            // A link is followed, so that it goes on pointing at the new file.
            Some(file) => (Some(file.metadata()?), fs::canonicalize(path)?),
            None => {
                let whole = std::path::absolute(path)?;
                let name = whole.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
                (None, fs::canonicalize(folder_of(&whole))?.join(name))
            }
        };
        let file = tempfile::tempfile_in(folder_of(&destination)).map_err(without_path)?;
        Ok(Self { path: path.into(), file, destination: Some(destination), earlier })
    }

    /// Writes the content, gzipped if the path ends in `.gz`, and puts the file in its place.
    pub fn write<T>(self, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> Result<T> {
        let result = self.fill(content)?;
        Self::commit(vec![self]).map(|()| result)
    }

    /// The same, but the file waits for [`commit`](Self::commit).
    pub(crate) fn fill<T>(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T> {
        let fill = || {
            let result;
            if self.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("gz")) {
                let mut writer = Gzip::new(&self.file);
                result = content(&mut writer)?;
                writer.finish()?;
            } else {
                let mut writer = BufWriter::new(&self.file);
                result = content(&mut writer)?;
                writer.flush()?;
            }
            self.destination.as_ref().map_or(Ok(()), |_| self.file.sync_all()).map(|()| result)
        };
        fill().map_err(|cause| failure(&self.path, cause))
    }

    /// Puts all of them in their places, or else none.
    pub(crate) fn commit(outputs: Vec<Self>) -> Result<()> {
        let files = outputs.iter().filter_map(|own| Some((own, own.destination.as_deref()?)));
        let name = |(own, destination): (&'_ Self, &Path)| {
            own.named(folder_of(destination)).map_err(|cause| failure(&own.path, cause))
        };
        let complete = files.clone().map(name).collect::<Result<Vec<_>>>()?;
        let mut done = Vec::<(&Path, Option<io::Result<TempPath>>)>::new();
        for ((own, destination), complete) in files.zip(complete) {
            let link = |name: &Path| fs::hard_link(destination, name);
            let backup = own.earlier.as_ref().map(|_| hidden(folder_of(destination), link));
            if let Err(refusal) = complete.persist(destination) {
                for (destination, backup) in done.into_iter().rev() {
                    _ = match backup {
                        Some(backup) => backup.and_then(|old| Ok(old.persist(destination)?)),
                        None => fs::remove_file(destination),
                    };
                }
                return Err(failure(&own.path, refusal.error));
            }
            done.push((destination, backup));
        }
        Ok(())
    }

    /// Gives the complete file a hidden name, and the mode and the group of the one it replaces.
    fn named(&self, folder: &Path) -> io::Result<TempPath> {
        let copy = |name: &Path| {
            let (mut original, mut copy) = (&self.file, File::create_new(name)?);
            self.pass_on_rights(&copy);
            let copied = original.rewind().and_then(|()| io::copy(&mut original, &mut copy));
            copied.and_then(|_| copy.sync_all()).inspect_err(|_| _ = fs::remove_file(name))
        };
        self.pass_on_rights(&self.file);
        hidden(folder, |name| link(&self.file, name).or_else(|_| copy(name)))
    }

    /// Not every user may give a file away, and not every file system has modes.
    fn pass_on_rights(&self, heir: &File) {
        let Some(earlier) = &self.earlier else { return };
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            _ = fchown(heir, None, Some(earlier.gid()));
            _ = fchown(heir, Some(earlier.uid()), None);
        }
        _ = heir.set_permissions(earlier.permissions());
    }

    /// Gives them paths that no file has, if any of them would replace one.
    #[cfg(feature = "picture")]
    pub(crate) fn step_aside(outputs: &mut [Self], mark: &str) {
        let is_taken = |path: &Path| path.symlink_metadata().is_ok();
        let mut files = Vec::from_iter(outputs.iter_mut().filter(|own| own.destination.is_some()));
        if !files.iter().any(|own| is_taken(&own.path)) {
            return;
        }
        let mut marks = (1u64..).map(|number| format!("-{mark}-{number}"));
        let is_free = |mark: &String| !files.iter().any(|own| is_taken(&marked(&own.path, mark)));
        let mark = marks.find(is_free).unwrap_or_default();
        for own in &mut files {
            own.path = marked(&own.path, &mark);
            own.destination = std::path::absolute(&own.path).ok();
        }
    }

    #[cfg(feature = "picture")]
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    #[cfg(feature = "picture")]
    pub(crate) fn destination(&self) -> Option<&Path> {
        self.destination.as_deref()
    }
}

/// The mark goes before the extension, and before both of `.csv.gz`.
#[cfg(feature = "picture")]
fn marked(path: &Path, mark: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let unpacked = name.len() - if name.to_ascii_lowercase().ends_with(".gz") { 3 } else { 0 };
    let (stem, extension) = name.split_at(name[..unpacked].rfind('.').unwrap_or(unpacked));
    path.with_file_name(format!("{stem}{mark}{extension}"))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Has `make` create a file under a free name. Dropping the result removes it.
fn hidden(folder: &Path, make: impl FnMut(&Path) -> io::Result<()>) -> io::Result<TempPath> {
    let file = Builder::new().prefix(".forcemap-").make_in(folder, make);
    Ok(file.map_err(without_path)?.into_temp_path())
}

/// Names a file that has no name, which only Linux can do.
#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let own = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// tempfile's errors name its own path, which would puzzle the user.
fn without_path(cause: io::Error) -> io::Error {
    cause.kind().into()
}

fn failure(path: &Path, cause: io::Error) -> Error {
    let cause = match cause.kind() {
        io::ErrorKind::NotFound => io::Error::new(cause.kind(), "its folder does not exist"),
        _ => cause,
    };
    Error::Io { file: format!("cannot write {}", path.display()), cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_take_its_place_brings_the_others_back() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["old", "new", "blocked"].map(|name| folder.path().join(name));
        fs::write(&paths[0], "before").unwrap();
        let outputs = Vec::from_iter(paths.iter().map(|path| Output::create(path).unwrap()));
        outputs.iter().for_each(|output| output.fill(|out| write!(out, "after")).unwrap());
        fs::create_dir(&paths[2]).unwrap();

        assert!(Output::commit(outputs).unwrap_err().to_string().contains("blocked"));
        assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "before");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
