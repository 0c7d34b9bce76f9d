//! What was meant by the name of a file that does not exist.

use std::path::Path;

/// Many missing files in a huge folder must not each cost a reading of all of it.
const MAX_NEIGHBOURS: usize = 1000;

pub fn advice(path: &Path) -> Option<String> {
    let name = path.to_str()?;
    let hint = if ["http://", "https://", "ftp://"].iter().any(|start| name.starts_with(start)) {
        "the network is never used: pipe it in, as in `curl -s URL | weaver EXPR`"
    } else if name.starts_with(['<', '{']) {
        "this is taken for a file's name: pipe the text in, as in `echo TEXT | weaver EXPR`"
    } else if name.contains(['*', '?']) {
        "to pick files by a pattern, give their folder and `--glob`"
    } else {
        return Some(format!(
            "did you mean `{}`?",
            path.with_file_name(neighbour(path)?).display()
        ));
    };
    Some(hint.to_owned())
}

/// The name in the same folder that is one slip away, or that only adds an extension.
fn neighbour(path: &Path) -> Option<String> {
    let wanted = path.file_name()?.to_str()?;
    let folded = wanted.to_lowercase();
    let entries = Path::new(".").join(path.parent()?).read_dir().ok()?;
    let names =
        entries.take(MAX_NEIGHBOURS).filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let is_close = |name: &String| {
        strsim::osa_distance(&name.to_lowercase(), &folded) <= 1
            || name.rsplit_once('.').is_some_and(|(stem, _)| stem == wanted)
    };
    // A broken link is listed under the very name that cannot be opened.
    names.filter(|name| name != wanted).filter(is_close).min()
}
