//! The static context as a literal.

use weaver_xdm::{DecimalFormat, Extension, StaticContext, Str, Variable};

use crate::blueprint::{Blueprint, Signatures};
use crate::text::{name, option, record, slice, string};

impl Blueprint<'_> {
    pub(crate) fn statics(&mut self) -> String {
        // Every field is named, so that a new one cannot be forgotten.
        let StaticContext {
            namespaces,
            only_declared_prefixes,
            default_element_namespace,
            default_function_namespace,
            variables,
            functions,
            base_uri,
            default_collation,
            collations,
            default_language,
            decimal_formats,
            xpath1_compatibility,
        } = &*self.plan.program.statics;
        let optional = |text: &Option<Str>| option(text.as_deref().map(string));
        let binding = |(prefix, uri): &(Str, Str)| format!("({}, {})", string(prefix), string(uri));
        let variable = |Variable { name: own, declared_type }: &Variable| {
            format!("({}, {})", name(own), self.sequence_type(declared_type))
        };
        let variables = slice(variables.iter().map(variable));
        let function = |(index, Extension { signature, .. }): (usize, &Extension)| {
            let is_relied_on =
                self.signatures == Signatures::Exact && self.extensions.contains(&index);
            let declared = &signature.function_type;
            let expected = option(is_relied_on.then(|| string(&declared.to_string())));
            format!("({}, {}, {expected})", name(&signature.name), declared.parameters.len())
        };
        let formats = decimal_formats.iter().map(|(own, format)| {
            format!("({}, {})", option(own.as_ref().map(name)), decimal_format(format))
        });
        let fields = [
            ("namespaces", slice(namespaces.iter().map(binding))),
            ("only_declared_prefixes", only_declared_prefixes.to_string()),
            ("default_element_namespace", string(default_element_namespace)),
            ("default_function_namespace", optional(default_function_namespace)),
            ("variables", variables),
            ("functions", slice(functions.iter().enumerate().map(function))),
            ("base_uri", optional(base_uri)),
            ("default_collation", optional(default_collation)),
            ("collations", slice(collations.iter().map(|(uri, _)| string(uri)))),
            ("default_language", optional(default_language)),
            ("decimal_formats", slice(formats)),
            ("xpath1_compatibility", xpath1_compatibility.to_string()),
        ];
        record("Statics", fields)
    }
}

fn decimal_format(format: &DecimalFormat) -> String {
    let characters = string(&String::from_iter(format.characters()));
    format!("{characters}, {}, {}", string(&format.infinity), string(&format.nan))
}
