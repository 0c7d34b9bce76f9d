//! From the paths on the command line to files, in a fixed order.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use ignore::overrides::{Override, OverrideBuilder};
use ignore::{DirEntry, WalkBuilder};
use weaver_xpath::{Diagnostic, Location, fault};

use super::{Input, unreadable};
use crate::args::{FileOptions, InputFormat, usage};

type Inputs<'a> = Box<dyn Iterator<Item = Result<Input, Diagnostic>> + Send + 'a>;

#[derive(Clone)]
pub struct Files {
    paths: Vec<PathBuf>,
    globs: Vec<String>,
}

impl Files {
    /// With no paths, the input is standard input.
    pub fn new(
        paths: Vec<PathBuf>,
        options: &FileOptions,
        format: Option<InputFormat>,
    ) -> Result<Self, Diagnostic> {
        let mut files = Self { paths, globs: options.globs.clone() };
        if !files.globs.is_empty() {
            files.matcher(Path::new(""))?;
        }
        if files.globs.iter().all(|glob| glob.starts_with('!')) {
            let usual = if format == Some(InputFormat::Json) { "*.json" } else { "*.xml" };
            files.globs.insert(0, usual.to_owned());
        }
        Ok(files)
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Refuses to wait for a terminal, where the user has more likely forgotten the file.
    pub fn require_input(&self, other_way: &str) -> Result<(), Diagnostic> {
        if self.paths.is_empty() && std::io::stdin().is_terminal() {
            let hint = format!("give a file, or `-` to type the document{other_way}");
            return Err(usage::fault("there is no input").with_hint(hint).at(usage::place("")));
        }
        Ok(())
    }

    /// The input, where there is exactly one and it is no folder.
    pub fn single(&self) -> Option<Input> {
        match &self.paths[..] {
            [] => Some(Input::Stdin),
            [path] if !is_folder(path) => Some(Input::named(path)),
            _ => None,
        }
    }

    /// How many inputs there are, where that is known without a walk.
    pub fn count(&self) -> Option<u64> {
        (!self.paths.iter().any(|path| is_folder(path))).then_some(self.paths.len() as u64)
    }

    /// The inputs as given, with each folder's files by name. An `Err` may be only a warning.
    pub fn iter(&self) -> Inputs<'_> {
        if self.paths.is_empty() {
            return Box::new(std::iter::once(Ok(Input::Stdin)));
        }
        Box::new(self.paths.iter().flat_map(|path| -> Inputs<'_> {
            if is_folder(path) {
                self.walk(path)
            } else {
                Box::new(std::iter::once(Ok(Input::named(path))))
            }
        }))
    }

    /// As [`iter`](Self::iter), several at a time once there have been many, so that threads meet
    /// less often. A group is a small share of all, so no thread is left with much at the end.
    pub fn in_groups(&self) -> impl Iterator<Item = Vec<Result<Input, Diagnostic>>> + Send {
        const MAX_GROUP: usize = 16;
        const SHARE: usize = 128;
        let (mut inputs, mut taken) = (self.iter().fuse(), 0);
        std::iter::from_fn(move || {
            let group: Vec<_> = inputs.by_ref().take((taken / SHARE).clamp(1, MAX_GROUP)).collect();
            taken += group.len();
            (!group.is_empty()).then_some(group)
        })
    }

    /// The files below `folder` that the globs pick, but for hidden ones and those behind a link
    /// to a folder.
    fn walk(&self, folder: &Path) -> Inputs<'_> {
        let matcher = match self.matcher(folder) {
            Ok(matcher) => matcher,
            Err(error) => return Box::new(std::iter::once(Err(error))),
        };
        let name = folder.display().to_string();
        let failed = format!("no file in `{name}` matches `{}`", self.globs.join("` and `"));
        let place = Location::named(name);
        let nothing = fault!(WEAVER_INPUT_NO_MATCH, "{failed}")
            .warning()
            .with_hint("choose other files with `--glob`")
            .at(place.clone());
        let mut files = WalkBuilder::new(folder)
            .standard_filters(false)
            .overrides(matcher)
            .filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()))
            .build()
            .filter_map(move |entry| match entry {
                Ok(entry) => is_file(&entry).then(|| Ok(Input::File(entry.into_path()))),
                Err(error) => Some(Err(walk_error(&error, &place))),
            });
        Box::new(std::iter::once(files.next().unwrap_or(Err(nothing))).chain(files))
    }

    /// Matches paths below `folder` as `.gitignore` does.
    pub fn matcher(&self, folder: &Path) -> Result<Override, Diagnostic> {
        let mut builder = OverrideBuilder::new(folder);
        let unfit = |glob: &str, error: ignore::Error| {
            usage::fault(error.to_string()).at(usage::place(glob))
        };
        for glob in &self.globs {
            builder.add(glob).map_err(|error| unfit(glob, error))?;
        }
        builder.build().map_err(|error| unfit("", error))
    }
}

fn is_folder(path: &Path) -> bool {
    path.as_os_str() != "-" && path.is_dir()
}

/// A broken link counts, so that it is reported. A pipe does not, since reading it could hang.
fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| {
        kind.is_file()
            || (kind.is_symlink() && entry.path().metadata().ok().is_none_or(|to| to.is_file()))
    })
}

fn walk_error(error: &ignore::Error, folder: &Location) -> Diagnostic {
    match (error, error.io_error()) {
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            Input::File(path.clone()).unreadable(&cause.kind().into())
        }
        _ => unreadable(folder.source().name(), &error.to_string()).at(folder.clone()),
    }
}
