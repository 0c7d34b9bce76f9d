//! Finds the outermost matches of a record path in a tree. The state at an element is a set of
//! bits: the steps that one of its children may take next.

use weaver_diag::wording::{closest, quote, shorten};
use weaver_diag::{Diagnostic, fault};
use weaver_xdm::{Document, NodeKind, NodeRef, ns};

use super::path::{Namespace, RecordPath, Step};

pub(super) struct Matcher {
    path: RecordPath,
    /// By step, its namespace, or `None` for any. Empty until the root element has come.
    namespaces: Vec<Option<String>>,
    /// By the id of a name, the steps that it fits.
    fits: Vec<Option<u64>>,
    /// The steps that some element has taken.
    taken: u64,
    /// By step, the namespace and local name of an element that nearly fitted.
    near_misses: Vec<Option<(String, String)>>,
}

impl Matcher {
    pub(super) fn new(path: RecordPath) -> Self {
        let near_misses = vec![None; path.steps.len()];
        Self { path, namespaces: Vec::new(), fits: Vec::new(), taken: 0, near_misses }
    }

    /// To be called when the trees to come no longer share their tags with those before.
    pub(super) fn forget_names(&mut self) {
        self.fits.clear();
    }

    pub(super) fn matches(&mut self, tree: &Document) -> Result<Vec<u32>, Diagnostic> {
        // A start tag that turned out to be faulty leaves an element with no name.
        let Some(root) = tree.root_element().filter(|root| !root.local_name().is_empty()) else {
            return Ok(Vec::new());
        };
        if self.namespaces.is_empty() {
            let resolved = self.path.steps.iter().map(|step| self.resolve(step, root));
            self.namespaces = resolved.collect::<Result<_, _>>()?;
        }
        self.fits.resize(tree.name_count(), None);
        let steps = self.path.steps.iter().enumerate();
        let lasting =
            steps.fold(0, |bits, (index, step)| bits | u64::from(step.at_any_depth) << index);
        let complete = 1 << self.path.steps.len();

        let (mut found, mut outer) = (Vec::new(), Vec::new());
        let (mut id, mut end, mut state) = (root.id(), tree.len(), 1u64);
        while let Some(&tag) = tree.tags().get(id as usize) {
            if !NodeKind::Element.has_tag(tag) {
                id += 1;
                continue;
            }
            while id >= end
                && let Some(resumed) = outer.pop()
            {
                (end, state) = resumed;
            }
            let taken = state & self.fits(tree, tag);
            self.taken |= taken;
            let inside = state & lasting | taken << 1;
            if inside & complete != 0 {
                found.push(id);
            }
            if inside & complete != 0 || inside == 0 {
                id = tree.end(id);
                continue;
            }
            if inside != state {
                outer.push((end, state));
                (end, state) = (tree.end(id), inside);
            }
            id += 1;
        }
        Ok(found)
    }

    fn resolve(&self, step: &Step, root: NodeRef<'_>) -> Result<Option<String>, Diagnostic> {
        let uri = match &step.namespace {
            Namespace::Any => return Ok(None),
            Namespace::Uri(uri) => uri,
            Namespace::Default => {
                self.path.default_namespace.as_deref().or(root.lookup_prefix("")).unwrap_or("")
            }
            Namespace::Prefix(prefix) => {
                let given =
                    self.path.bindings.iter().rev().map(|(prefix, uri)| (&**prefix, &**uri));
                let mut known = given.chain(ns::PREDECLARED).chain(root.in_scope_namespaces());
                let place =
                    self.path.source.locate(step.span.start..step.span.start + prefix.len());
                let unbound = || {
                    fault!(
                        XPST0081,
                        "the prefix `{prefix}` in the record path is not bound to a namespace"
                    )
                    .with_related(root.location(), "the root element does not declare it")
                    .with_hint_for(
                        "bind it with `RecordPath::namespace`",
                        format!("bind it with `-N {prefix}=URI`"),
                    )
                    .at(place)
                };
                known.find(|(known, _)| known == prefix).ok_or_else(unbound)?.1
            }
        };
        Ok(Some(uri.to_owned()))
    }

    #[inline]
    fn fits(&mut self, tree: &Document, tag: u32) -> u64 {
        let name = (tag >> NodeKind::TAG_SHIFT) as usize;
        self.fits[name].unwrap_or_else(|| {
            let fits = self.try_steps(tree.tag_name(tag));
            self.fits[name] = Some(fits);
            fits
        })
    }

    #[cold]
    fn try_steps(&mut self, (namespace, local): (&str, &str)) -> u64 {
        let mut fits = 0;
        for (index, step) in self.path.steps.iter().enumerate() {
            let wanted = step.local.as_deref().unwrap_or(local);
            let near_miss = &mut self.near_misses[index];
            if wanted == local
                && self.namespaces[index].as_deref().is_none_or(|uri| uri == namespace)
            {
                fits |= 1 << index;
            } else if wanted == local
                || near_miss.is_none()
                    && self.taken >> index == 0
                    && closest(wanted, [local]).is_some()
            {
                *near_miss = Some((namespace.to_owned(), local.to_owned()));
            }
        }
        fits
    }

    /// Blames the first step that no element took, if there is one.
    pub(super) fn no_match_warning(&self, input: &str) -> Option<Diagnostic> {
        let index = self.taken.trailing_ones() as usize;
        let step = self.path.steps.get(index)?;
        let place = self.path.source.locate(step.span.clone());
        let fault =
            fault!(WEAVER_XML_NO_RECORDS, "the record path matches no element of {}", quote(input))
                .warning()
                .with_label("nothing matches this step");
        let fault = match &self.near_misses[index] {
            Some((namespace, local)) => {
                let is_in_scope =
                    self.namespaces[index].as_ref().is_none_or(|uri| uri == namespace);
                let (shown, start) =
                    (shorten(local), step.span.end - step.local.as_ref().map_or(1, String::len));
                if is_in_scope {
                    fault.with_fix(
                        format!("did you mean `{shown}`?"),
                        self.path.source.locate(start..step.span.end),
                        local,
                    )
                } else {
                    let home = match &**namespace {
                        "" => "no namespace".to_owned(),
                        uri => format!("the namespace {}", quote(uri)),
                    };
                    fault.with_fix(
                        format!("`{shown}` is in {home}"),
                        place.clone(),
                        format!("Q{{{namespace}}}{local}"),
                    )
                }
            }
            None if !step.at_any_depth => {
                fault.with_hint("`/` steps to a child, and `//` to an element at any depth")
            }
            None => fault,
        };
        Some(fault.at(place))
    }
}
