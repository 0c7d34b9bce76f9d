//! From the input options to an entity policy and its sources.

use std::collections::BTreeMap;
use std::path::Path;

use weaver_xpath::entity::{Options, Policy};
use weaver_xpath::file_host::FileHost;
use weaver_xpath::{Diagnostic, ItemKind, Sequence, fault};

use super::read_text;
use crate::args::{InputOptions, usage};

const POLICY_VARIABLE: &str = "WEAVER_ENTITIES";

/// The host with the folders and catalogs that the options grant.
pub fn file_host(options: &InputOptions) -> Result<FileHost, Diagnostic> {
    if let Some(file) = options.dtd_dir.iter().find(|folder| folder.is_file()) {
        return Err(usage::fault("`--dtd-dir` takes a folder, and this is a file")
            .with_hint("name the folder that holds it, or use it as the DTD with `--dtd`")
            .at(usage::place(&file.to_string_lossy())));
    }
    let host =
        options.dtd_dir.iter().try_fold(FileHost::new(), |host, folder| host.grant(folder))?;
    options.catalog.iter().try_fold(host, |host, catalog| host.catalog(catalog))
}

/// Adds the policy, the map and the DTD for source documents.
pub fn for_sources(mut entities: Options, options: &InputOptions) -> Result<Options, Diagnostic> {
    entities = entities.policy(policy(options)?);
    if let Some(path) = &options.dtd {
        entities = entities.dtd(FileHost::resource(path)?);
    }
    let mut map = BTreeMap::new();
    for path in &options.entity_map {
        map.extend(read_map(path)?);
    }
    map.extend(options.entity.iter().cloned());
    Ok(map.into_iter().fold(entities, |entities, (name, text)| entities.entity(name, text)))
}

fn policy(options: &InputOptions) -> Result<Policy, Diagnostic> {
    if let Some(policy) = options.entities {
        return Ok(policy);
    }
    let first = |flags: &[(&'static str, bool)]| {
        flags.iter().find(|(_, is_set)| *is_set).map(|(flag, _)| *flag)
    };
    let maps = first(&[
        ("--entity", !options.entity.is_empty()),
        ("--entity-map", !options.entity_map.is_empty()),
    ]);
    let declares = first(&[
        ("--dtd", options.dtd.is_some()),
        ("--dtd-dir", !options.dtd_dir.is_empty()),
        ("--catalog", !options.catalog.is_empty()),
    ]);
    match (maps, declares) {
        (Some(maps), Some(declares)) => Err(usage::fault(format!(
            "`{maps}` implies the policy `custom-map`, but `{declares}` implies `declared-only`"
        ))
        .with_related(usage::place(declares), "implies `declared-only`")
        .with_label("implies `custom-map`")
        .with_hint("`--entities html-compat` and `--entities iso8879-compat` allow both")
        .at(usage::place(maps))),
        (Some(_), None) => Ok(Policy::CustomMap),
        (None, Some(_)) => Ok(Policy::DeclaredOnly),
        (None, None) => from_environment(),
    }
}

fn from_environment() -> Result<Policy, Diagnostic> {
    let Some(name) = std::env::var_os(POLICY_VARIABLE).filter(|name| !name.is_empty()) else {
        return Ok(Policy::XmlOnly);
    };
    let name = name.to_string_lossy();
    name.parse().map_err(|_| {
        let known: Vec<_> = Policy::ALL.iter().map(|policy| policy.as_str()).collect();
        let setting = weaver_xpath::Source::new("environment", format!("{POLICY_VARIABLE}={name}"));
        usage::fault(format!("there is no entity policy `{name}`"))
            .with_hint(format!("the policies are {}", known.join(", ")))
            .at(setting.locate(POLICY_VARIABLE.len() + 1..setting.text().len()))
    })
}

fn read_map(path: &Path) -> Result<Vec<(String, String)>, Diagnostic> {
    let source = read_text(path)?;
    let unfit = |message: String, word: &str| {
        let start = source.text().find(word).unwrap_or(0);
        fault!(WEAVER_INPUT_UNREADABLE, "{message}")
            .with_hint(r#"an entity map looks like `{"name": "text"}`"#)
            .at(source.locate(start..start + word.len()))
    };
    let map = Sequence::parse_json(&source)?.get(0).and_then(|value| value.as_map());
    let map = map.ok_or_else(|| unfit("an entity map must be a JSON object".to_owned(), ""))?;
    map.iter()
        .map(|(name, value)| match value.get(0) {
            Some(text) if text.kind() == ItemKind::String => {
                Ok((name.to_string(), text.to_string()))
            }
            _ => {
                Err(unfit(format!("the text of `{name}` must be a string"), &format!("\"{name}\"")))
            }
        })
        .collect()
}
