//! Results in each output format.

mod color;
mod json;
mod table;

use std::fmt::Write;

use weaver_xpath::serialize::{Method, Parameters};
use weaver_xpath::{Fault, Item, ItemKind, NodeKind, Sequence};

use crate::args::{Format, OutputOptions};
use crate::console::Turn;
use crate::input::Input;
pub use color::RESET;
use table::Table;

pub struct Printer {
    options: OutputOptions,
    shows_names: bool,
    is_colored: bool,
    parameters: Parameters,
    table: Table,
}

impl Printer {
    pub fn new(options: OutputOptions, shows_names: bool, is_colored: bool) -> Self {
        let method =
            if options.format == Format::Adaptive { Method::Adaptive } else { Method::Xml };
        let parameters =
            Parameters::new().method(method).indent(options.indent).item_separator("\n");
        Self { options, shows_names, is_colored, parameters, table: Table::new(options) }
    }

    /// Prints the items of a result that came from `input`, up to one that the format cannot hold.
    pub fn print(
        &self,
        result: &Sequence,
        input: Option<&Input>,
        turn: &mut Turn<'_>,
    ) -> Result<(), Fault> {
        if result.is_empty() {
            return Ok(());
        }
        turn.succeed();
        if matches!(self.options.format, Format::Csv | Format::Tsv) {
            let has_origin = input.is_some() && (self.shows_names || self.options.location);
            let origin = |item: &Item| match item.as_node().filter(|_| self.options.location) {
                Some(node) => node.location().to_string(),
                None => input.map(|input| input.name().into_owned()).unwrap_or_default(),
            };
            return self.table.print(result, has_origin.then_some(&origin), turn);
        }
        for item in result.iter() {
            if turn.is_cut_short() {
                break;
            }
            let text = self.render(&item)?;
            self.write_origin(&item, input, turn);
            match text {
                Some(text) => turn.write(text.as_bytes()),
                None => _ = write!(turn, "{item}"),
            }
            turn.write(if self.options.null { b"\0" } else { b"\n" });
        }
        Ok(())
    }

    /// The item's text, or nothing where that is its `Display` form, which needs no buffer.
    fn render(&self, item: &Item) -> Result<Option<String>, Fault> {
        let OutputOptions { format, indent, .. } = self.options;
        let is_markup = is_markup(item);
        let text = match (format, item.kind()) {
            (Format::Json, _) | (Format::Text, ItemKind::Map | ItemKind::Array) => {
                return json::render(item, json::Style { indent, is_colored: self.is_colored })
                    .map(Some);
            }
            (Format::Text, _) if !is_markup => return Ok(None),
            _ if is_markup && !indent && !self.is_colored => return Ok(None),
            _ => Sequence::from(item.clone()).serialize(&self.parameters)?,
        };
        Ok(Some(if is_markup && self.is_colored { color::xml(&text) } else { text }))
    }

    fn write_origin(&self, item: &Item, input: Option<&Input>, turn: &mut Turn<'_>) {
        let mut field = |bytes: &[u8], color: &str| {
            if self.is_colored {
                turn.write(color.as_bytes());
                turn.write(bytes);
                turn.write(color::RESET.as_bytes());
            } else {
                turn.write(bytes);
            }
            turn.write(b":");
        };
        if self.options.location
            && let Some(node) = item.as_node()
        {
            let location = node.location();
            let name = location.source().name();
            let own_input = input.filter(|input| input.name() == name);
            field(own_input.map_or(name.as_bytes(), Input::name_bytes), color::FILE);
            field(location.line().to_string().as_bytes(), color::PLACE);
            field(location.column().to_string().as_bytes(), color::PLACE);
        } else if self.shows_names
            && let Some(input) = input
        {
            field(input.name_bytes(), color::FILE);
        }
    }
}

/// Whether text output shows the item as XML.
fn is_markup(item: &Item) -> bool {
    item.as_node().is_some_and(|node| {
        !matches!(node.kind(), NodeKind::Attribute | NodeKind::Text | NodeKind::Namespace)
    })
}
