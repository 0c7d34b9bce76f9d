//! Hints for a type that does not exist.

use weaver_diag::Fault;
use weaver_diag::wording::closest;
use weaver_xdm::{AtomicType, CastTarget, ns};
use weaver_xpath_syntax::ast::Name;

use super::{look_up, squash};
use crate::resolver::Resolver;

const SYNONYMS: [(&str, &str); 7] = [
    ("str varchar char text", "string"),
    ("number real", "double"),
    ("bigint", "integer"),
    ("bool", "boolean"),
    ("timestamp", "dateTime"),
    ("uri url", "anyURI"),
    ("year", "gYear"),
];

const WITH_PARENTHESES: [(&str, &str); 10] = [
    ("item", "item()"),
    ("node", "node()"),
    ("element", "element()"),
    ("attribute", "attribute()"),
    ("text", "text()"),
    ("comment", "comment()"),
    ("document documentnode", "document-node()"),
    ("map object", "map(*)"),
    ("array", "array(*)"),
    ("function", "function(*)"),
];

impl Resolver<'_> {
    /// `in_sequence_type` says that a test such as `node()` could stand in the name's place.
    pub(crate) fn advise_on_type(&self, fault: Fault, name: Name, in_sequence_type: bool) -> Fault {
        let local = squash(self.ast.local_name(name));
        let is_map_key =
            self.ast.source().text()[..name.span.start as usize].trim_end().ends_with("map(");
        if let Some(test) =
            look_up(&WITH_PARENTHESES, &local).filter(|_| in_sequence_type && !is_map_key)
        {
            return self.did_you_mean(fault, name.span, test);
        }
        let usable = AtomicType::ALL
            .iter()
            .filter(|&&atomic| in_sequence_type || !CastTarget::Atomic(atomic).is_abstract());
        let names = usable.map(|atomic| atomic.local_name());
        let meant = names.clone().find(|known| squash(known) == local);
        match meant.or_else(|| look_up(&SYNONYMS, &local)).or_else(|| closest(&local, names)) {
            Some(meant) => {
                let meant = self.spell(ns::XS, meant, &self.context.default_element_namespace);
                self.did_you_mean(fault, name.span, &meant)
            }
            None => fault.with_note(
                "Weaver knows the built-in types, such as `xs:string`, and reads no schemas",
            ),
        }
    }
}
