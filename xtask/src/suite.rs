//! Finds a conformance suite, or fetches its pinned commit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, workspace};

/// A test suite that lives in another repository.
pub struct Suite {
    /// Its folder in `conformance/`, where the file `commit` pins it.
    pub name: &'static str,
    pub repository: &'static str,
    /// The suite's folder inside the repository; empty for the top.
    pub folder: &'static str,
    /// The file that lists the cases, by which a copy is recognised.
    pub catalog: &'static str,
}

impl Suite {
    /// The folder of the suite's pin, scoreboard and known failures.
    pub fn records(&self) -> PathBuf {
        workspace::root().join("conformance").join(self.name)
    }

    /// The absolute path of the suite: `given`, or else a fetched copy in `.suites/`.
    pub fn locate(&self, given: Option<&Path>) -> Result<PathBuf> {
        let folder = match given {
            Some(folder) => folder.to_owned(),
            None => self.fetch()?.join(self.folder),
        };
        if !folder.join(self.catalog).is_file() {
            let Self { name, catalog, .. } = self;
            let folder = folder.display();
            return Err(format!("{folder} is not the {name} suite: it has no {catalog}").into());
        }
        Ok(folder.canonicalize()?)
    }

    fn fetch(&self) -> Result<PathBuf> {
        let pin = workspace::read(&self.records().join("commit"))?;
        let commit = pin.trim();
        let checkout = workspace::root().join(".suites").join(format!("{}-{commit}", self.name));
        if !checkout.is_dir() {
            eprintln!("fetching {} at {commit}", self.repository);
            check_out(self.repository, commit, &checkout).map_err(|error| {
                format!("{error}\nhint: name a local copy of the suite with `--suite DIR`")
            })?;
        }
        Ok(checkout)
    }
}

/// Works under another name until done, so that a broken fetch is never taken for the suite.
fn check_out(repository: &str, commit: &str, checkout: &Path) -> Result {
    let partial = checkout.with_extension("partial");
    fs::create_dir_all(&partial)?;
    let git =
        |args: &[&str]| workspace::output(Command::new("git").args(args).current_dir(&partial));
    git(&["init", "--quiet"])?;
    git(&["fetch", "--quiet", "--depth", "1", repository, commit])?;
    // Some cases are about line ends.
    git(&["-c", "core.autocrlf=false", "checkout", "--quiet", "--force", "FETCH_HEAD"])?;
    Ok(fs::rename(&partial, checkout)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn checks_out_the_pinned_commit_and_not_the_newest() {
        let scratch = tempfile::tempdir().unwrap();
        let origin = scratch.path().join("origin");
        let git = |args: &[&str]| {
            let settings =
                ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"];
            let mut command = Command::new("git");
            command.args(settings.iter().flat_map(|setting| ["-c", setting]));
            workspace::output(command.args(args).current_dir(&origin)).unwrap()
        };
        workspace::write(&origin.join("catalog.xml"), "old").unwrap();
        git(&["init", "--quiet"]);
        git(&["add", "."]);
        git(&["commit", "--quiet", "--message", "old"]);
        let pinned = git(&["rev-parse", "HEAD"]);
        workspace::write(&origin.join("catalog.xml"), "new").unwrap();
        git(&["commit", "--quiet", "--all", "--message", "new"]);

        let checkout = scratch.path().join("checkout");
        let repository = origin.to_str().unwrap();
        assert!(check_out(repository, &"0".repeat(40), &checkout).is_err());
        assert!(!checkout.exists());
        check_out(repository, pinned.trim(), &checkout).unwrap();
        assert_eq!(workspace::read(&checkout.join("catalog.xml")).unwrap(), "old");
    }
}
