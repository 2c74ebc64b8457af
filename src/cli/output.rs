//! Where results and notes go. A file appears whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tempfile::TempPath;

use super::error::wrong;
use crate::table::{Format, Table};
use crate::text::printable;

pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    print_with(|out| out.write_all(bytes.as_ref()))
}

pub fn print_with(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = write(&mut out).and_then(|()| out.flush());
    unless_pipe_closed(written.map_err(Into::into))
}

impl Table {
    pub fn print(&self, format: Format) -> Result<()> {
        print_with(|out| self.write(format, out))
    }

    pub fn print_one(&self, format: Format) -> Result<()> {
        print_with(|out| self.write_one(format, out))
    }
}

/// A reader that has seen enough is no failure, and must not hide one that follows.
pub fn unless_pipe_closed(result: Result<()>) -> Result<()> {
    let is_closed = |error: &anyhow::Error| {
        error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    };
    result.or_else(|error| {
        if is_closed(&error) {
            Ok(())
        } else {
            Err(error)
        }
    })
}

/// One line on standard error.
pub fn note(text: impl Display) {
    drop(writeln!(io::stderr(), "{}", printable(&text.to_string())));
}

/// Drawn on a terminal only. Without a number of steps it is a spinner.
pub fn progress(steps: Option<u64>) -> ProgressBar {
    let template = if steps.is_some() {
        "{bar:30} {pos}/{len} {msg} ({elapsed})"
    } else {
        "{spinner} {msg} ({elapsed})"
    };
    let bar = steps
        .map_or_else(ProgressBar::new_spinner, ProgressBar::new)
        .with_finish(ProgressFinish::AndClear);
    bar.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

pub type Writer = Box<dyn Write + Send>;

/// Gives `work` the file or standard output, and puts the file in place only if it succeeds and hands that back.
pub async fn write_to(
    path: Option<&Path>,
    work: impl AsyncFnOnce(Writer) -> Result<Writer>,
) -> Result<()> {
    let Some(path) = path.filter(|path| {
        !["-", "/dev/stdout"]
            .iter()
            .any(|name| *path == Path::new(name))
    }) else {
        let written = work(Box::new(BufWriter::new(io::stdout()))).await;
        return unless_pipe_closed(written.and_then(|mut writer| Ok(writer.flush()?)));
    };
    let (file, draft) =
        open(path).map_err(|error| wrong(format!("cannot write {}: {error}", path.display())))?;
    // Returning on a signal removes the draft, which dying would leave behind.
    let mut writer = tokio::select! {
        writer = work(Box::new(BufWriter::new(file.try_clone()?))) => writer?,
        () = super::signals::stop_signal()? => bail!("interrupted; {} was left as it was", path.display()),
    };
    let finish = || {
        writer.flush()?;
        let Some((draft, target)) = draft else {
            return Ok(());
        };
        file.sync_all()?;
        draft.persist(target).map_err(io::Error::from)
    };
    finish().with_context(|| format!("cannot write {}", path.display()))
}

/// The file to write, and if that is a draft, its path and the one that it is to take.
fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return Ok((File::options().write(true).open(path)?, None));
    }
    let linked = || {
        path.with_file_name(
            fs::read_link(path).unwrap_or(path.file_name().unwrap_or_default().into()),
        )
    };
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(linked()))?;
    // Made like any other file, as the collector that reads it may be another user.
    let draft = tempfile::Builder::new().make_in(target.parent().unwrap_or(&target), |path| {
        File::create_new(path)
    })?;
    let (file, draft) = draft.into_parts();
    existing.map_or(Ok(()), |existing| {
        file.set_permissions(existing.permissions())
    })?;
    Ok((file, Some((draft, target))))
}
