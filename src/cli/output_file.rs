//! A file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub type Writer = Box<dyn Write + Send>;

pub enum OutputFile {
    /// It takes the target's place at the end, and is removed if it is dropped before.
    Draft {
        draft: NamedTempFile,
        target: PathBuf,
    },
    /// Such as a pipe, which cannot be replaced.
    Special(File),
}

impl OutputFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(existing) = &existing
            && !existing.is_file()
        {
            return Ok(Self::Special(File::options().write(true).open(path)?));
        }
        let target = behind_link(path)?;
        let folder = target.parent().unwrap_or(&target);
        // Made like any other file, as the collector that reads it may be another user.
        let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::Draft { draft, target })
    }

    pub fn writer(&self) -> io::Result<Writer> {
        let file = match self {
            Self::Draft { draft, .. } => draft.as_file(),
            Self::Special(file) => file,
        };
        Ok(Box::new(BufWriter::new(file.try_clone()?)))
    }

    pub fn finish(self, mut writer: Writer) -> io::Result<()> {
        writer.flush()?;
        if let Self::Draft { draft, target } = self {
            draft.as_file().sync_all()?;
            draft.persist(target)?;
        }
        Ok(())
    }
}

/// The file that a path leads to, also through a link to one that is not there yet.
fn behind_link(path: &Path) -> io::Result<PathBuf> {
    if let Ok(existing) = fs::canonicalize(path) {
        return Ok(existing);
    }
    let name = fs::read_link(path).unwrap_or(path.file_name().unwrap_or_default().into());
    std::path::absolute(path.with_file_name(name))
}
