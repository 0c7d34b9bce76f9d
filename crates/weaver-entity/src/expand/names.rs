//! What each name means under the policy. It is decided once per document.

use foldhash::HashMap;
use weaver_diag::wording::shorten;
use weaver_diag::{Fault, Location, fault};

use super::Expander;
use crate::syntax::{is_predefined, is_xml_char};
use crate::tables::Table;
use crate::{Reference, Supplier};

#[derive(Default)]
pub(crate) struct Names {
    ids: HashMap<Box<str>, usize>,
    /// In the order of their first references.
    pub(crate) all: Vec<Name>,
}

pub(crate) struct Name {
    pub(crate) name: Box<str>,
    pub(crate) supply: Supply,
    pub(crate) uses: u64,
    /// Kept in a survey only, since it holds on to the text around it.
    pub(crate) first: Option<Location>,
}

pub(crate) enum Supply {
    Predefined,
    Declared(usize),
    /// Character data.
    Text(String, Supplier),
    Failed(Fault),
    Nothing,
}

impl Names {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.ids.get(name).copied()
    }
}

impl Expander {
    /// Decides what a name means at its first reference, and gives its index.
    pub(super) fn add_name(&mut self, name: &str, location: Location) -> usize {
        let first = self.findings.is_some().then(|| location.clone());
        let supply = self.supply(name, location);
        let id = self.names.all.len();
        self.names.ids.insert(name.into(), id);
        self.names.all.push(Name { name: name.into(), supply, uses: 0, first });
        id
    }

    fn supply(&self, name: &str, location: Location) -> Supply {
        let options = &self.session.options;
        if is_predefined(name) {
            return Supply::Predefined;
        }
        if options.policy.allows_declared()
            && let Some(&id) = self.declarations.entity_ids.get(name)
        {
            return Supply::Declared(id);
        }
        if options.policy.allows_host() {
            if let Some(text) = options.map.get(name) {
                return host_text(name, text.clone(), Supplier::Map);
            }
            let reference = Reference { name: name.to_owned(), location };
            match options.resolver.as_ref().map(|resolver| resolver(&reference)) {
                Some(Ok(Some(text))) => return host_text(name, text, Supplier::Resolver),
                Some(Err(error)) => {
                    let name = shorten(name);
                    let fault = fault!(
                        WEAVER_XML_ENTITY_RESOLVER_FAILED,
                        "the resolver failed on `&{name};`"
                    );
                    return Supply::Failed(fault.with_cause(error));
                }
                Some(Ok(None)) | None => {}
            }
        }
        let from_table = |table: Table| {
            let supplier = if table == Table::Html { Supplier::Html } else { Supplier::Iso };
            Some(Supply::Text(table.get(name)?, supplier))
        };
        self.tables().find_map(from_table).unwrap_or(Supply::Nothing)
    }

    /// The policy's table, then those that the DTD asked for.
    pub(super) fn tables(&self) -> impl Iterator<Item = Table> {
        let asked_for = self.declarations.tables.iter().copied();
        self.session.options.policy.table().into_iter().chain(asked_for)
    }
}

fn host_text(name: &str, text: String, supplier: Supplier) -> Supply {
    match text.chars().find(|&c| !is_xml_char(c)) {
        None => Supply::Text(text, supplier),
        Some(c) => Supply::Failed(fault!(
            WEAVER_XML_ENTITY_INVALID_REPLACEMENT,
            "the text given for `&{};` holds U+{:04X}, which XML does not allow",
            shorten(name),
            u32::from(c)
        )),
    }
}
