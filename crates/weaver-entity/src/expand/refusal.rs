//! Why a name has no replacement, and the ways out.

use weaver_diag::wording::{closest, shorten};
use weaver_diag::{Fault, Location, fault};

use super::Expander;
use crate::Policy;
use crate::dtd::{Definition, Entity};
use crate::tables::Table;

/// A replacement of no more characters than this is offered as character references.
const MAX_SPELLED_OUT: usize = 4;

/// A guess looks at every known name, so a survey makes one only for its first errors.
const MAX_GUESSES: usize = 50;

/// A policy under which the name would be supplied, and all that the present one allows still is.
pub(crate) fn policy_that_supplies(expander: &Expander, name: &str) -> Option<Policy> {
    let options = &expander.session.options;
    let table = Table::ALL.into_iter().find(|table| table.get(name).is_some());
    let both = table.map_or(Policy::HtmlCompat, Table::policy);
    if expander.declarations.entity(name).is_some() {
        Some(if options.policy.allows_host() { both } else { Policy::DeclaredOnly })
    } else if options.map.contains_key(name) {
        Some(if options.policy.allows_declared() { both } else { Policy::CustomMap })
    } else {
        table.map(Table::policy)
    }
}

impl Expander {
    /// `editable` is the reference, if it stands in a file just as it was read.
    #[cold]
    pub(super) fn refusal(&self, name: &str, editable: Option<&Location>) -> Fault {
        let options = &self.session.options;
        let (shown, policy) = (shorten(name), options.policy);
        let declared = self.declarations.entity(name);
        let mapped = options.map.get(name);
        let forbidden = |how: &str| {
            fault!(
                WEAVER_XML_ENTITY_DISALLOWED,
                "entity `{shown}` is {how}, but the policy {policy} does not allow {how} entities"
            )
        };
        let (mut fault, text) = match (declared, mapped) {
            (Some(entity), _) => {
                let place = entity.declared_at.clone();
                (
                    forbidden("declared").with_related(place, "it is declared here"),
                    plain_text(entity),
                )
            }
            (None, Some(text)) => (forbidden("mapped"), Some(text.clone())),
            (None, None) => {
                (self.undefined(name), Table::ALL.into_iter().find_map(|table| table.get(name)))
            }
        };

        let is_short = |text: &String| (1..=MAX_SPELLED_OUT).contains(&text.chars().count());
        let spell_out =
            |text: String| text.chars().map(|c| format!("&#{};", u32::from(c))).collect();
        let references: Option<String> = text.filter(is_short).map(spell_out);
        if let Some(references) = &references {
            let hint = format!("write the character reference `{references}`");
            fault = match editable {
                Some(span) => fault.with_fix(hint, span.clone(), references),
                None => fault.with_hint(hint),
            };
        }
        let flag = options.policy_flag.unwrap_or("--entities");
        let choices = |policy: Policy| {
            let api = format!("the policy {policy}, with `Options::policy`");
            (api, format!("the policy `{flag} {policy}`"))
        };
        let better = policy_that_supplies(self, name);
        if let Some((api, flag)) = better.map(choices) {
            fault = fault.with_hint_for(format!("choose {api}"), format!("choose {flag}"));
        }
        if declared.is_some() || mapped.is_some() {
            return fault;
        }

        let is_skipped = self.declarations.skipped.contains_key(name);
        if better.is_none() && !is_skipped {
            fault = match self.similar_name(name) {
                Some(similar) => fault.with_hint(format!("did you mean `&{similar};`?")),
                None => fault.with_hint("write the character itself, or its character reference"),
            };
        }
        if self.declarations.unread.iter().any(|unread| unread.is_external) {
            fault = fault.with_hint_for(
                "supply what was not read through `Options::external` or `Options::dtd`",
                "let the DTD be read with `--dtd-dir DIR`, `--catalog FILE` or `--dtd FILE`",
            );
        }
        if is_skipped {
            return fault.with_hint("move its declaration before the parameter entity");
        }
        let value = references.as_deref().unwrap_or("…");
        let declare = format!("declare it in the DOCTYPE, as `<!ENTITY {shown} \"{value}\">`");
        if policy.allows_declared() {
            return fault.with_hint(declare);
        }
        let (api, flag) = choices(Policy::DeclaredOnly);
        fault = fault
            .with_hint_for(format!("{declare}, under {api}"), format!("{declare}, under {flag}"));
        if policy.allows_host() {
            let flag = format!("give its text with `--entity {shown}=TEXT`");
            fault = fault.with_hint_for("give its text with `Options::entity`", flag);
        }
        fault
    }

    fn undefined(&self, name: &str) -> Fault {
        let (shown, policy) = (shorten(name), self.session.options.policy);
        let mut message = format!("entity `{shown}` is not defined under the policy {policy}");
        let skipped = self.declarations.skipped.get(name);
        if let Some(unread) = self.declarations.unread.first() {
            let link = if skipped.is_some() { "its declaration was skipped, because " } else { "" };
            message = format!("{message}; {link}{}", unread.explanation);
        }
        let mut fault = fault!(WEAVER_XML_ENTITY_UNDEFINED, "{message}");
        for (index, unread) in self.declarations.unread.iter().enumerate() {
            let label = if index == 0 { "this was not read" } else { &unread.explanation };
            fault = fault.with_related(unread.location.clone(), label);
        }
        if let Some(declaration) = skipped {
            fault = fault.with_related(declaration.clone(), "so this was skipped").with_note(
                "XML ignores declarations that follow an unread parameter entity, \
                 unless the document is standalone",
            );
        }
        if self.session.options.resolver.is_some() && !policy.allows_host() {
            fault = fault.with_note("this policy does not ask the resolver");
        }
        if policy.table().is_some() && !cfg!(feature = "tables") {
            fault = fault.with_note("this build lacks the entity sets of the `tables` feature");
        }
        fault
    }

    fn similar_name(&self, name: &str) -> Option<&str> {
        if self.findings.as_ref().is_some_and(|findings| findings.len() >= MAX_GUESSES) {
            return None;
        }
        let declared = self.declarations.entities.iter().map(|entity| &*entity.name);
        let mapped = self.session.options.map.keys().map(String::as_str);
        let built_in = self.tables().flat_map(Table::names).map(|name| -> &str { name });
        let known: Vec<_> = declared.chain(mapped).chain(built_in).chain(["amp", "quot"]).collect();
        // Many names differ only in the case of their first letter.
        let alike = known.iter().filter(|known| known.chars().next() == name.chars().next());
        closest(name, alike).or_else(|| closest(name, &known)).copied()
    }
}

/// The replacement, if it is only characters that a character reference gives just the same.
fn plain_text(entity: &Entity) -> Option<String> {
    match &entity.definition {
        Definition::Internal(text) if !text.contains(['<', '&', '\t', '\n', '\r']) => {
            Some(text.to_string())
        }
        _ => None,
    }
}
