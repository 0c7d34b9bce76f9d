//! OASIS XML Catalogs 1.1.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use weaver_diag::{Diagnostic, fault};
use weaver_xdm::{NodeRef, ns};
use weaver_xml::ParseOptions;

use super::files::{Memo, display_name};
use super::{file_uri, unreadable, uri};

const NAMESPACE: &str = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Public,
    System,
    Uri,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    Exact,
    Rewrite,
    Suffix,
    Delegate,
}

/// Each entry's element, the attribute that it matches by, and the attribute of its target.
const ENTRIES: [(&str, &str, &str, Key, Rule); 10] = [
    ("public", "publicId", "uri", Key::Public, Rule::Exact),
    ("delegatePublic", "publicIdStartString", "catalog", Key::Public, Rule::Delegate),
    ("system", "systemId", "uri", Key::System, Rule::Exact),
    ("rewriteSystem", "systemIdStartString", "rewritePrefix", Key::System, Rule::Rewrite),
    ("systemSuffix", "systemIdSuffix", "uri", Key::System, Rule::Suffix),
    ("delegateSystem", "systemIdStartString", "catalog", Key::System, Rule::Delegate),
    ("uri", "name", "uri", Key::Uri, Rule::Exact),
    ("rewriteURI", "uriStartString", "rewritePrefix", Key::Uri, Rule::Rewrite),
    ("uriSuffix", "uriSuffix", "uri", Key::Uri, Rule::Suffix),
    ("delegateURI", "uriStartString", "catalog", Key::Uri, Rule::Delegate),
];

struct Entry {
    key: Key,
    rule: Rule,
    pattern: String,
    target: String,
    /// A public entry under `prefer="system"` counts only where there is no system identifier.
    yields_to_system: bool,
}

#[derive(Default)]
struct Catalog {
    entries: Vec<Entry>,
    next: Vec<String>,
}

pub(super) struct Mapping {
    pub(super) uri: String,
    /// The prefix of a rewrite. The rest is the document's own text, and must not lead out of it.
    pub(super) below: Option<String>,
}

#[derive(Default)]
pub(super) struct Catalogs {
    first: Vec<String>,
    /// By URI. One that cannot be read counts as empty, as the standard asks.
    loaded: Memo<String, Arc<Catalog>>,
}

impl Catalogs {
    pub(super) fn add(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let catalog = Catalog::read(path)?;
        self.loaded.get(file_uri(path), || Arc::new(catalog));
        self.first.push(file_uri(path));
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.first.is_empty()
    }

    /// Catalogs list a relative system identifier both as written and made absolute.
    pub(super) fn external_id(
        &self,
        public: Option<&str>,
        system: &str,
        absolute: Option<&str>,
    ) -> Option<Mapping> {
        if let Some(wrapped) = unwrap_urn(system) {
            return self.look_up(vec![(Key::Public, public.unwrap_or(&wrapped))]);
        }
        let system = uri::escape(system);
        let unwrapped = public.and_then(unwrap_urn);
        let mut ids = vec![(Key::System, &*system)];
        ids.extend(absolute.filter(|&uri| uri != system).map(|uri| (Key::System, uri)));
        ids.extend(unwrapped.as_deref().or(public).map(|id| (Key::Public, id)));
        self.look_up(ids)
    }

    pub(super) fn uri(&self, uri: &str) -> Option<Mapping> {
        self.look_up(vec![(Key::Uri, uri)])
    }

    fn look_up(&self, mut ids: Vec<(Key, &str)>) -> Option<Mapping> {
        let mut waiting: Vec<String> = self.first.iter().rev().cloned().collect();
        let mut seen = HashSet::new();
        'catalogs: while let Some(uri) = waiting.pop() {
            if !seen.insert((uri.clone(), ids.len())) {
                continue;
            }
            let read = || uri::to_path(&uri).and_then(|path| Catalog::read(&path).ok());
            let catalog = self.loaded.get(uri.clone(), || Arc::new(read().unwrap_or_default()));
            let has_system = ids.iter().any(|(key, _)| *key == Key::System);
            for &(key, id) in &ids {
                let matches = |rule| catalog.matches(key, rule, id, has_system);
                let mut rules = [Rule::Exact, Rule::Rewrite, Rule::Suffix].into_iter();
                if let Some(entry) = rules.find_map(|rule| matches(rule).first().copied()) {
                    return Some(entry.apply(id));
                }
                let delegates = matches(Rule::Delegate);
                if !delegates.is_empty() {
                    // From here on, only these catalogs and this identifier count.
                    waiting = delegates.iter().rev().map(|entry| entry.target.clone()).collect();
                    ids = vec![(key, id)];
                    continue 'catalogs;
                }
            }
            waiting.extend(catalog.next.iter().rev().cloned());
        }
        None
    }
}

impl Entry {
    fn apply(&self, id: &str) -> Mapping {
        let below = (self.rule == Rule::Rewrite).then(|| self.target.clone());
        let rest = if below.is_some() { &id[self.pattern.len()..] } else { "" };
        Mapping { uri: format!("{}{rest}", self.target), below }
    }
}

impl Catalog {
    /// The longest pattern first, and otherwise in the file's order.
    fn matches(&self, key: Key, rule: Rule, id: &str, has_system: bool) -> Vec<&Entry> {
        let applies = |entry: &&Entry| {
            (entry.key, entry.rule) == (key, rule)
                && !(has_system && entry.yields_to_system)
                && match rule {
                    Rule::Exact => id == entry.pattern,
                    Rule::Rewrite | Rule::Delegate => id.starts_with(&entry.pattern),
                    Rule::Suffix => id.ends_with(&entry.pattern),
                }
        };
        let mut found: Vec<_> = self.entries.iter().filter(applies).collect();
        found.sort_by_key(|entry| Reverse(entry.pattern.len()));
        found
    }

    fn read(path: &Path) -> Result<Self, Diagnostic> {
        let bytes = std::fs::read(path).map_err(|error| unreadable("the catalog", path, error))?;
        let entities = weaver_entity::Options::new().policy(weaver_entity::Policy::DeclaredOnly);
        let options = ParseOptions::new().entities(entities.lenient(true));
        let document = weaver_xml::parse(bytes, &display_name(path), &options)?;
        let root = document.root_element().unwrap_or(document.root());
        if (root.namespace_uri(), root.local_name()) != (NAMESPACE, "catalog") {
            return Err(fault!(WEAVER_INPUT_CATALOG, "this is not an OASIS XML catalog")
                .with_hint(format!("its root must be `<catalog xmlns=\"{NAMESPACE}\">`"))
                .at(root.location()));
        }

        let mut catalog = Self::default();
        let mut waiting = vec![(root, file_uri(path), false)];
        while let Some((element, base, yields_to_system)) = waiting.pop() {
            let own_base = element.attribute(ns::XML, "base");
            let base = own_base.and_then(|own| uri::resolve(own, Some(&base))).unwrap_or(base);
            if !matches!(element.local_name(), "catalog" | "group") {
                catalog.add_entry(element, &base, yields_to_system);
                continue;
            }
            let yields =
                element.attribute("", "prefer").map_or(yields_to_system, |p| p == "system");
            let children = element.children().filter(|child| child.namespace_uri() == NAMESPACE);
            let start = waiting.len();
            waiting.extend(children.map(|child| (child, base.clone(), yields)));
            waiting[start..].reverse();
        }
        Ok(catalog)
    }

    /// An entry that is unknown or lacks an attribute is passed over.
    fn add_entry(
        &mut self,
        element: NodeRef<'_>,
        base: &str,
        yields_to_system: bool,
    ) -> Option<()> {
        let resolved = |name| uri::resolve(element.attribute("", name)?, Some(base));
        if element.local_name() == "nextCatalog" {
            self.next.push(resolved("catalog")?);
            return Some(());
        }
        let (_, pattern, target, key, rule) =
            ENTRIES.into_iter().find(|(name, ..)| *name == element.local_name())?;
        let pattern = element.attribute("", pattern)?;
        let pattern = match key {
            Key::Public => pattern.split_ascii_whitespace().collect::<Vec<_>>().join(" "),
            Key::System | Key::Uri => uri::escape(pattern),
        };
        let yields_to_system = yields_to_system && key == Key::Public;
        self.entries.push(Entry {
            key,
            rule,
            pattern,
            target: resolved(target)?,
            yields_to_system,
        });
        Some(())
    }
}

/// The public identifier inside a `urn:publicid:` (RFC 3151).
fn unwrap_urn(id: &str) -> Option<String> {
    let spelled = id.strip_prefix("urn:publicid:")?.replace(':', "//").replace(';', "::");
    String::from_utf8(uri::unescape(&spelled.replace('+', " "))).ok()
}
