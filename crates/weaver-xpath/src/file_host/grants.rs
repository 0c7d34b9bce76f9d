//! Which paths may be read.

use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

use super::files::{display_name, reason};
use super::uri;

#[derive(Debug, Default)]
pub(super) struct Grants {
    /// With their links resolved.
    folders: Vec<PathBuf>,
    pub(super) is_unlimited: bool,
}

#[derive(Clone)]
pub(super) enum Denial {
    NotLocal,
    NotGranted(PathBuf),
    LinkedOut(PathBuf),
    Unreadable(PathBuf, String),
}

impl Denial {
    pub(super) fn unreadable(path: &Path, error: io::Error) -> Self {
        Self::Unreadable(path.to_owned(), reason(&error))
    }
}

impl fmt::Display for Denial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotLocal => f.write_str("it is not a local file, and the network is never used"),
            Self::NotGranted(path) => {
                write!(f, "`{}` is not in a granted folder", display_name(path))
            }
            Self::LinkedOut(path) => {
                write!(f, "a link leads `{}` out of the granted folders", display_name(path))
            }
            Self::Unreadable(path, why) => write!(f, "cannot read `{}`: {why}", display_name(path)),
        }
    }
}

impl Grants {
    pub(super) fn unlimited() -> Self {
        Self { folders: Vec::new(), is_unlimited: true }
    }

    /// The folder into which a catalog's rewrite prefix leads.
    pub(super) fn of_prefix(prefix: &str) -> Self {
        let path = uri::to_path(prefix).unwrap_or_default();
        let folder =
            if prefix.ends_with('/') || path.is_dir() { Some(&*path) } else { path.parent() };
        let folders = folder.and_then(|folder| folder.canonicalize().ok()).into_iter().collect();
        Self { folders, is_unlimited: false }
    }

    pub(super) fn add(&mut self, folder: &Path) -> io::Result<()> {
        let real = folder.canonicalize()?;
        if !real.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        self.folders.push(real);
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.folders.is_empty() && !self.is_unlimited
    }

    fn covers(&self, real: &Path) -> bool {
        self.is_unlimited || self.folders.iter().any(|folder| real.starts_with(folder))
    }

    /// The path with its links resolved. Outside the grants, the answer does not tell whether
    /// there is such a file.
    pub(super) fn real_path(&self, path: &Path) -> Result<PathBuf, Denial> {
        let is_missing_inside = || {
            let nearest = path.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok());
            nearest.and_then(|path| path.canonicalize().ok()).is_some_and(|real| self.covers(&real))
        };
        match path.canonicalize() {
            Ok(real) if self.covers(&real) => Ok(real),
            Err(error) if self.is_unlimited || is_missing_inside() => {
                Err(Denial::unreadable(path, error))
            }
            _ if self.covers(path)
                && !path.components().any(|part| part == Component::ParentDir) =>
            {
                Err(Denial::LinkedOut(path.to_owned()))
            }
            _ => Err(Denial::NotGranted(path.to_owned())),
        }
    }

    /// The real path of a regular file. A pipe or a device might never end.
    pub(super) fn file(&self, path: &Path) -> Result<PathBuf, Denial> {
        let real = self.real_path(path)?;
        if real.is_file() {
            Ok(real)
        } else {
            Err(Denial::unreadable(path, io::Error::other("it is not a regular file")))
        }
    }
}
