//! `fn:serialize`, and its parameters in the form of a map.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, Item, Map, QName, Sequence};
use weaver_xml::serialize::{Method, Parameters, serialize_within};

use crate::Evaluation;
use crate::convert::{Role, convert};
use crate::type_text::parse_type;

builtins! { |cx|
    "fn:serialize"(arg: "item()*") -> "xs:string" = serialize(cx, arg, None);
    "fn:serialize"(arg: "item()*", params: "item()?") -> "xs:string" = serialize(cx, arg, params);
}

fn serialize(
    evaluation: &mut Evaluation,
    value: &Sequence,
    parameters: Option<&Item>,
) -> Result<String, Fault> {
    let parameters = match parameters {
        None => Ok(Parameters::new()),
        Some(Item::Node(element)) => Parameters::from_element(element.as_ref()),
        Some(Item::Map(map)) => from_map(evaluation, map),
        Some(other) => Err(fault!(
            XPTY0004,
            "serialization parameters must be a map or an element, found {}",
            other.describe()
        )),
    };
    let parameters = parameters.map_err(|fault| fault.in_operand(1))?;
    let mut reported = 0;
    let mut guard = |bytes: usize| {
        evaluation.check_string(bytes)?;
        evaluation.spend(1 + bytes.saturating_sub(std::mem::replace(&mut reported, bytes)) / 64)
    };
    let text = serialize_within(value, &parameters, &mut guard).map_err(|fault| {
        let is_about_parameters =
            ["SEPM", "SESU"].iter().any(|kind| fault.code().starts_with(kind));
        fault.in_operand(usize::from(is_about_parameters))
    })?;
    evaluation.check_string(text.len())?;
    Ok(text)
}

/// Keys that name no parameter are ignored, as in every map of options.
fn from_map(evaluation: &mut Evaluation, map: &Map) -> Result<Parameters, Fault> {
    let mut parameters = Parameters::new().html_version(5.0);
    for (key, value) in map.iter().filter(|(_, value)| !value.is_empty()) {
        if let Some(name) = key.as_str() {
            parameters = Entry { evaluation, name, value }.set(parameters)?;
        }
    }
    Ok(parameters)
}

struct Entry<'a> {
    evaluation: &'a mut Evaluation,
    name: &'a str,
    value: &'a Sequence,
}

impl Entry<'_> {
    fn set(mut self, to: Parameters) -> Result<Parameters, Fault> {
        Ok(match self.name {
            "allow-duplicate-names" => to.allow_duplicate_names(self.flag()?),
            "byte-order-mark" => to.byte_order_mark(self.flag()?),
            "cdata-section-elements" => to.cdata_section_elements(self.names()?),
            "doctype-public" => to.doctype_public(self.text()?),
            "doctype-system" => to.doctype_system(self.text()?),
            "encoding" => to.encoding(self.text()?),
            "escape-uri-attributes" => to.escape_uri_attributes(self.flag()?),
            "html-version" => to.html_version(self.decimal()?),
            "include-content-type" => to.include_content_type(self.flag()?),
            "indent" => to.indent(self.flag()?),
            "item-separator" => to.item_separator(self.text()?),
            "json-node-output-method" => to.json_node_output_method(self.method()?),
            "media-type" => to.media_type(self.text()?),
            "method" => to.method(self.method()?),
            "normalization-form" => to.normalization_form(self.text()?),
            "omit-xml-declaration" => to.omit_xml_declaration(self.flag()?),
            "standalone" => to.standalone(Some(self.flag()?)),
            "suppress-indentation" => to.suppress_indentation(self.names()?),
            "undeclare-prefixes" => to.undeclare_prefixes(self.flag()?),
            "use-character-maps" => to.use_character_maps(self.character_map()?),
            "version" => to.version(self.text()?),
            _ => to,
        })
    }

    fn converted(&mut self, needed: &str) -> Result<Sequence, Fault> {
        let needed = parse_type(needed).expect("the types in this file are well-formed");
        let (mut value, role) = (self.value.clone(), format!("the parameter `{}`", self.name));
        convert(self.evaluation, &mut value, &needed, Role::Other(&role))?;
        Ok(value)
    }

    fn flag(&mut self) -> Result<bool, Fault> {
        self.converted("xs:boolean")?.effective_boolean()
    }

    fn text(&mut self) -> Result<String, Fault> {
        Ok(self.converted("xs:string")?.as_atomic().map(Atomic::to_string).unwrap_or_default())
    }

    fn decimal(&mut self) -> Result<f64, Fault> {
        Ok(self.converted("xs:decimal")?.as_atomic().and_then(Atomic::to_f64).unwrap_or(f64::NAN))
    }

    fn names(&mut self) -> Result<Vec<QName>, Fault> {
        let name =
            |item| if let Item::Atomic(Atomic::QName(name)) = item { Some(name) } else { None };
        Ok(self.converted("xs:QName*")?.iter().filter_map(name).collect())
    }

    /// A name in a namespace would be a method of the processor's own, and there is none.
    fn method(&mut self) -> Result<Method, Fault> {
        match self.value.as_atomic() {
            Some(Atomic::QName(name)) => Method::for_parameter(self.name, &name.to_eqname()),
            _ => Method::for_parameter(self.name, &self.text()?),
        }
    }

    fn character_map(&mut self) -> Result<Vec<(char, String)>, Fault> {
        let value = self.converted("map(xs:string, xs:string)")?;
        let Some(Item::Map(map)) = value.as_single() else { return Ok(Vec::new()) };
        let pair = |(key, text): (&Atomic, &Sequence)| {
            let key = key.to_str();
            let character = key.parse().map_err(|_| {
                fault!(
                    SEPM0016,
                    "a key of a character map must be one character, found {}",
                    quote(&key)
                )
            })?;
            Ok((character, text.as_atomic().map(Atomic::to_string).unwrap_or_default()))
        };
        map.iter().map(pair).collect()
    }
}
