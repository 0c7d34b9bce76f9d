//! Turns values into text, as XSLT and XQuery Serialization 3.1 defines.
//!
//! ```
//! use weaver_xdm::Sequence;
//! use weaver_xml::serialize::{Method, Parameters, serialize};
//!
//! let page = weaver_xml::parse(b"<p>one<br/>two</p>".to_vec(), "page.xml", &Default::default())?;
//! let value = Sequence::from(page.root().to_node());
//! assert_eq!(serialize(&value, &Parameters::new().method(Method::Html))?, "<p>one<br>two</p>");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adaptive;
mod bindings;
mod characters;
mod encoding;
mod html;
mod json;
mod markup;
mod node;
mod parameter_document;
mod parameters;
mod prolog;
mod result_tree;
mod unicode;
mod walk;

use weaver_diag::Fault;
use weaver_xdm::Sequence;

use characters::Output;
pub use node::write_node;
pub use parameters::{Method, Parameters};
use walk::{Event, Group, Walk};

/// The serialized form of `value`, before encoding.
///
/// The `encoding` parameter still decides which characters are written as references.
pub fn serialize(value: &Sequence, parameters: &Parameters) -> Result<String, Fault> {
    serialize_within(value, parameters, &mut |_| Ok(()))
}

/// As [`serialize`], calling `guard` at each step with the bytes held so far, so that the caller
/// can keep its limits on time and size. Unstable.
#[doc(hidden)]
pub fn serialize_within(
    value: &Sequence,
    parameters: &Parameters,
    guard: &mut dyn FnMut(usize) -> Result<(), Fault>,
) -> Result<String, Fault> {
    parameters.check()?;
    let mut output = Output::new(parameters, guard)?;
    let separator = parameters.item_separator.as_deref();
    match parameters.method {
        Method::Xml | Method::Xhtml | Method::Html => {
            let children = result_tree::children(value, separator, &mut output)?;
            markup::write_document(&children, parameters, parameters.method, &mut output)?;
        }
        Method::Text => {
            let children = result_tree::children(value, separator, &mut output)?;
            let text = result_tree::string_value(&children, &mut output)?;
            output.expand(&text, characters::Place::Plain)?;
        }
        Method::Json => json::write(value, parameters, &mut output)?,
        Method::Adaptive => adaptive::write(value, parameters, &mut output)?,
    }
    Ok(output.finish())
}

/// The serialized form of `value` in the chosen encoding, with a byte-order mark if one is asked
/// for. `UTF-16` is big-endian.
pub fn serialize_to_bytes(value: &Sequence, parameters: &Parameters) -> Result<Vec<u8>, Fault> {
    let text = serialize(value, parameters)?;
    Ok(encoding::Encoding::named(&parameters.encoding)?.encode(text, parameters.byte_order_mark))
}
