//! The static context: what is known before an expression runs. Unstable.

use std::sync::Arc;

use weaver_diag::Fault;

use crate::{Collation, QName, Sequence, SequenceType, Signature, Str, ns};

/// Says whether this many items may be copied out of a value.
pub type Admit<'a> = &'a dyn Fn(usize) -> Result<(), Fault>;

/// The body of a host's function. Its arguments have been converted to the signature's types.
pub type ExtensionBody =
    dyn Fn(&mut [Sequence], Admit<'_>) -> Result<Sequence, Fault> + Send + Sync;

/// A function that the host adds.
#[derive(Clone)]
pub struct Extension {
    pub signature: Arc<Signature>,
    pub body: Arc<ExtensionBody>,
}

/// A variable whose value the host gives at each evaluation.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: QName,
    /// The value is converted to this type as an argument would be.
    pub declared_type: SequenceType,
}

#[derive(Clone, Default)]
pub struct StaticContext {
    /// Prefix and URI. A later binding hides an earlier one and those of [`ns::PREDECLARED`], and
    /// one to the empty string unbinds the prefix.
    pub namespaces: Vec<(Str, Str)>,
    /// Whether only `xml` is predeclared, as inside a stylesheet.
    pub only_declared_prefixes: bool,
    /// For unprefixed names of elements and types. Empty for none.
    pub default_element_namespace: Str,
    /// For unprefixed function names, in place of [`ns::FN`].
    pub default_function_namespace: Option<Str>,
    pub variables: Vec<Variable>,
    pub functions: Vec<Extension>,
    pub base_uri: Option<Str>,
    /// In place of the code point collation.
    pub default_collation: Option<Str>,
    /// The host's collations, by URI.
    pub collations: Vec<(Str, Arc<dyn Collation>)>,
    /// In place of `en`.
    pub default_language: Option<Str>,
    /// The one without a name replaces the default format.
    pub decimal_formats: Vec<(Option<QName>, DecimalFormat)>,
    pub xpath1_compatibility: bool,
}

impl StaticContext {
    /// The namespace that a prefix is bound to.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        let binding = self.bindings().find(|(known, _)| *known == prefix);
        binding.map(|(_, uri)| uri).filter(|uri| !uri.is_empty())
    }

    /// Every binding, those that hide others first.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &str)> {
        let declared = self.namespaces.iter().rev().map(|(prefix, uri)| (&**prefix, &**uri));
        let applies = |(prefix, _): &(&str, &str)| !self.only_declared_prefixes || *prefix == "xml";
        declared.chain(ns::PREDECLARED.into_iter().filter(applies))
    }

    pub fn function_namespace(&self) -> &str {
        self.default_function_namespace.as_deref().unwrap_or(ns::FN)
    }

    /// The index in `functions` of the one that this name and arity select.
    pub fn extension(&self, namespace: &str, local: &str, arity: usize) -> Option<usize> {
        self.functions.iter().rposition(|Extension { signature, .. }| {
            let name = &signature.name;
            name.local() == local && name.namespace() == namespace && signature.accepts(arity)
        })
    }

    /// The format with this name, or the default one.
    pub fn decimal_format(&self, name: Option<&QName>) -> Option<DecimalFormat> {
        let declared = self.decimal_formats.iter().rfind(|(known, _)| known.as_ref() == name);
        declared.map(|(_, format)| format.clone()).or(name.is_none().then(DecimalFormat::default))
    }
}

/// The characters that `fn:format-number` reads in a picture and writes in its result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DecimalFormat {
    pub decimal_separator: char,
    pub grouping_separator: char,
    pub exponent_separator: char,
    pub minus_sign: char,
    pub percent: char,
    pub per_mille: char,
    pub zero_digit: char,
    pub digit: char,
    pub pattern_separator: char,
    pub infinity: Str,
    pub nan: Str,
}

impl DecimalFormat {
    /// All of it but the two strings.
    pub fn characters(&self) -> [char; 9] {
        [
            self.decimal_separator,
            self.grouping_separator,
            self.exponent_separator,
            self.minus_sign,
            self.percent,
            self.per_mille,
            self.zero_digit,
            self.digit,
            self.pattern_separator,
        ]
    }

    /// The inverse of [`characters`](Self::characters).
    pub fn from_characters(characters: [char; 9], infinity: Str, nan: Str) -> Self {
        let [
            decimal_separator,
            grouping_separator,
            exponent_separator,
            minus_sign,
            percent,
            per_mille,
            zero_digit,
            digit,
            pattern_separator,
        ] = characters;
        Self {
            decimal_separator,
            grouping_separator,
            exponent_separator,
            minus_sign,
            percent,
            per_mille,
            zero_digit,
            digit,
            pattern_separator,
            infinity,
            nan,
        }
    }
}

impl Default for DecimalFormat {
    fn default() -> Self {
        Self {
            decimal_separator: '.',
            grouping_separator: ',',
            exponent_separator: 'e',
            minus_sign: '-',
            percent: '%',
            per_mille: '‰',
            zero_digit: '0',
            digit: '#',
            pattern_separator: ';',
            infinity: "Infinity".into(),
            nan: "NaN".into(),
        }
    }
}
