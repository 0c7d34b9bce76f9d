//! CSV and TSV.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io;
use std::sync::OnceLock;

use weaver_xpath::{Fault, Item, ItemKind, Sequence, fault};

use super::json;
use crate::args::{Format, OutputOptions};
use crate::console::Turn;

/// Gives the first cell of an item's row, which says where the item came from.
type Origin<'a> = Option<&'a dyn Fn(&Item) -> String>;

pub struct Table {
    options: OutputOptions,
    /// The column of each key, fixed by the first result that has a map.
    columns: OnceLock<HashMap<String, usize>>,
}

impl Table {
    pub fn new(options: OutputOptions) -> Self {
        Self { options, columns: OnceLock::new() }
    }

    pub fn print(
        &self,
        result: &Sequence,
        origin: Origin<'_>,
        turn: &mut Turn<'_>,
    ) -> Result<(), Fault> {
        let has_maps = || result.iter().any(|item| item.kind() == ItemKind::Map);
        if self.columns.get().is_none() && has_maps() {
            // Only the earliest result may choose the header, whichever thread is ready first.
            turn.wait();
        }
        let mut writer = csv::WriterBuilder::new()
            .delimiter(if self.options.format == Format::Tsv { b'\t' } else { b',' })
            .flexible(true)
            .buffer_capacity(512)
            .from_writer(Rows { turn, row: Vec::new(), ends_in_nul: self.options.null });
        let mut write = |first: Option<String>, cells: Vec<String>| {
            let written = writer.write_record(first.iter().chain(&cells));
            written.and_then(|()| Ok(writer.flush()?)).expect("writing to memory cannot fail");
            !writer.get_ref().turn.is_cut_short()
        };
        for item in result.iter() {
            let cells = if let Some(map) = item.as_map() {
                let columns = self.columns.get_or_init(|| {
                    let (columns, names) = header(result);
                    let names = names.into_iter().map(|name| self.guard(name));
                    write(origin.map(|_| "file".to_owned()), names.collect());
                    columns
                });
                let mut cells = vec![String::new(); columns.len()];
                for (name, value) in json::entries(&map)? {
                    cells[*columns.get(&name).ok_or_else(|| no_column(&name))?] =
                        self.cell(&value)?;
                }
                cells
            } else if let Some(array) = item.as_array() {
                array.iter().map(|member| self.cell(&member)).collect::<Result<_, _>>()?
            } else {
                vec![self.cell(&item.clone().into())?]
            };
            if !write(origin.map(|origin| self.guard(origin(&item))), cells) {
                break;
            }
        }
        Ok(())
    }

    /// A number as it is, or else the text of each item, with a space between them.
    fn cell(&self, value: &Sequence) -> Result<String, Fault> {
        if let (1, Some(item)) = (value.len(), value.get(0))
            && item.kind() == ItemKind::Number
        {
            return Ok(json::number(&item).map_or_else(|| item.to_string(), Cow::into_owned));
        }
        let text = |item: Item| match item.kind() {
            ItemKind::Map | ItemKind::Array => json::render(&item, json::Style::default()),
            ItemKind::Function => Err(json::no_form("a table", &item)),
            _ => item.string_value().map(Cow::into_owned),
        };
        Ok(self.guard(value.iter().map(text).collect::<Result<Vec<_>, _>>()?.join(" ")))
    }

    fn guard(&self, mut text: String) -> String {
        if !self.options.raw_cells && text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
            text.insert(0, '\'');
        }
        text
    }
}

/// The keys of all the maps in a result, by name and in the order of their first use.
fn header(result: &Sequence) -> (HashMap<String, usize>, Vec<String>) {
    let (mut columns, mut names) = (HashMap::new(), Vec::new());
    for map in result.iter().filter_map(|item| item.as_map()) {
        for (key, _) in map.iter() {
            columns.entry(key.to_string()).or_insert_with_key(|name| {
                names.push(name.clone());
                names.len() - 1
            });
        }
    }
    (columns, names)
}

fn no_column(name: &str) -> Fault {
    fault!(WEAVER_OUTPUT_COLUMN, "the key `{name}` is not in the header, which is printed already")
        .with_hint("give every map the same keys, with `()` where there is no value")
}

/// Takes one row between flushes, so that its line end can become NUL.
struct Rows<'t, 'c> {
    turn: &'t mut Turn<'c>,
    row: Vec<u8>,
    ends_in_nul: bool,
}

impl io::Write for Rows<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.row.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(end) = self.row.last_mut().filter(|_| self.ends_in_nul) {
            *end = 0;
        }
        self.turn.write(&self.row);
        self.row.clear();
        Ok(())
    }
}
