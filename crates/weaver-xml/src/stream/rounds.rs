//! Loads the input a round at a time, and carries what is unfinished over to the next.

use std::collections::VecDeque;
use std::sync::Arc;

use weaver_diag::{Diagnostic, Location, Source, fault};
use weaver_entity::Dtd;
use weaver_xdm::{Cutting, Document, DocumentInfo, NodeRef, TreeBuilder};

use super::matcher::Matcher;
use super::pieces::Pieces;
use super::{READ_SIZE, Record, RecordPath};
use crate::ParseOptions;
use crate::load::info;
use crate::markup::{XmlMarkup, start_tag};
use crate::options::MAX_BYTES;
use crate::scan::{AttributeTypes, NameCache, Scanner, Shape, end_of, name_at};
use crate::sizing::ample_nodes;

/// So little that scanning it again after every read does no harm.
const SHORT_CARRY: usize = 16 << 10;

pub(super) struct Rounds {
    name: Arc<str>,
    /// With no limit on nodes, since that is for each record.
    options: ParseOptions,
    max_nodes: usize,
    matcher: Matcher,
    /// What the DTD said, from the first round on.
    prolog: Option<(AttributeTypes, Arc<DocumentInfo>)>,
    cache: NameCache,
    /// The last round's tree, whose names the next one shares.
    last: Option<Document>,
    /// The next round's text.
    pieces: Pieces,
    /// How much of that the last round has seen.
    carried: usize,
    state: State,
    /// The last window that was not blank.
    last_written: Source,
}

enum State {
    BetweenRecords,
    InRecord {
        /// Its offset in the next round's text.
        start: usize,
        /// `</name`. No round can finish the record before this has come.
        end_tag: String,
        may_have_ended: bool,
        /// A round found that the end tag was that of an element inside.
        was_misled: bool,
    },
    /// What is carried is the root's start tag, for messages to point at.
    AfterRoot,
}

impl Rounds {
    pub(super) fn new(name: &str, path: &RecordPath, options: &ParseOptions) -> Self {
        Self {
            name: name.into(),
            options: options.clone().max_nodes(usize::MAX),
            max_nodes: options.max_nodes,
            matcher: Matcher::new(path.clone()),
            prolog: None,
            cache: NameCache::for_text(READ_SIZE),
            last: None,
            pieces: Pieces::default(),
            carried: 0,
            state: State::BetweenRecords,
            last_written: Source::new(name, String::new()),
        }
    }

    /// The place after the last thing that has been read.
    pub(super) fn end(&self) -> Location {
        end_of(&self.last_written)
    }

    pub(super) fn no_match_warning(&self) -> Option<Diagnostic> {
        self.matcher.no_match_warning(&self.name)
    }

    pub(super) fn push(&mut self, window: Source) -> Result<(), Diagnostic> {
        let text = window.text();
        if text.len() > MAX_BYTES - self.pieces.len() {
            return Err(too_large(MAX_BYTES, "bytes", "", window.locate(0..0)));
        }
        if let State::InRecord { end_tag, may_have_ended, .. } = &mut self.state {
            *may_have_ended = *may_have_ended || text.contains(&**end_tag);
        }
        if !text.trim_ascii_end().is_empty() {
            self.last_written = window.clone();
        }
        let range = 0..text.len();
        self.pieces.push(window, range);
        Ok(())
    }

    /// Whether to run a round now. A record should come out as soon as it is complete, yet what is
    /// carried must not be scanned so often that the work grows faster than the input.
    pub(super) fn is_due(&self) -> bool {
        let (length, is_short) = (self.pieces.len(), self.carried <= SHORT_CARRY);
        let is_worth_trying = match self.state {
            State::InRecord { start, may_have_ended, was_misled, .. } => {
                may_have_ended && (is_short || !was_misled)
                    || length - start > self.options.max_bytes
            }
            State::BetweenRecords | State::AfterRoot => is_short,
        };
        length > self.carried && (is_worth_trying || length / 4 >= self.carried)
    }

    /// Adds the records that are complete to `ready`, even where a fault follows them.
    pub(super) fn run(
        &mut self,
        dtd: &Dtd,
        is_last: bool,
        ready: &mut VecDeque<Record>,
    ) -> Result<(), Diagnostic> {
        let pieces = Arc::new(std::mem::take(&mut self.pieces));
        let source = pieces.join(&self.name);
        let mut builder = self.builder(ample_nodes(pieces.len()));
        let (types, info) = self
            .prolog
            .get_or_insert_with(|| (AttributeTypes::of(dtd), Arc::new(info(&self.options, dtd))));
        builder.info(Arc::clone(info));

        let mut scanner = Scanner::new(
            &source,
            Shape::Document,
            &self.options,
            types,
            &mut builder,
            &mut self.cache,
        );
        if let State::AfterRoot = self.state {
            scanner.skip_root(self.carried);
        }
        let mut outcome = scanner.run();
        if is_last {
            outcome = outcome.and_then(|()| scanner.end(|| end_of(&self.last_written)));
        }
        let root = scanner.root();
        let mut open: Vec<_> = builder.open_elements().collect();
        open.reverse();
        let tree = builder.finish_over(source, Some(&XmlMarkup));

        let mut unfinished = None;
        for id in self.matcher.matches(&tree)? {
            if (tree.end(id) - id) as usize > self.max_nodes {
                return Err(too_large(
                    self.max_nodes,
                    "nodes",
                    "max_nodes",
                    tree.node(id).location(),
                ));
            }
            match open.binary_search_by_key(&id, |&(id, _)| id) {
                Ok(depth) => unfinished = Some((tree.node(id), depth)),
                Err(_) => ready.push_back(Record(Cutting::new(tree.node(id).to_node()))),
            }
        }
        outcome?;
        self.carry(&pieces, tree.source().text(), &open, root, unfinished)?;
        self.last = Some(tree);
        Ok(())
    }

    fn builder(&mut self, nodes: usize) -> TreeBuilder {
        let Some(last) = self.last.take() else { return TreeBuilder::with_capacity(nodes) };
        TreeBuilder::following(&last, nodes).unwrap_or_else(|| {
            self.cache = NameCache::for_text(READ_SIZE);
            self.matcher.forget_names();
            TreeBuilder::with_capacity(nodes)
        })
    }

    /// Starts the next round's text. `open` has the id and offset of each open element.
    fn carry(
        &mut self,
        pieces: &Pieces,
        text: &str,
        open: &[(u32, usize)],
        root: Option<usize>,
        unfinished: Option<(NodeRef<'_>, usize)>,
    ) -> Result<(), Diagnostic> {
        for &(_, start) in &open[..unfinished.map_or(open.len(), |(_, depth)| depth)] {
            self.pieces.push_from(pieces, start_tag(text, start));
        }
        self.state = match (unfinished, root) {
            (Some((record, depth)), _) => {
                let (old_start, start, limit) =
                    (open[depth].1, self.pieces.len(), self.options.max_bytes);
                if text.len() - old_start > limit {
                    return Err(too_large(limit, "bytes", "max_bytes", record.location()));
                }
                self.pieces.push_from(pieces, old_start..text.len());
                let was_misled = match self.state {
                    State::InRecord { may_have_ended, was_misled, .. }
                        if old_start < self.carried =>
                    {
                        may_have_ended || was_misled
                    }
                    _ => false,
                };
                let end_tag = ["</", name_at(text, old_start + 1)].concat();
                State::InRecord { start, end_tag, may_have_ended: false, was_misled }
            }
            (None, Some(root)) if open.is_empty() => {
                self.pieces.push_from(pieces, start_tag(text, root));
                State::AfterRoot
            }
            (None, _) => State::BetweenRecords,
        };
        self.carried = self.pieces.len();
        Ok(())
    }
}

/// `option` names the setting that could raise the limit, if there is one.
fn too_large(limit: usize, unit: &str, option: &str, place: Location) -> Diagnostic {
    let fault = fault!(WEAVER_XML_LIMIT, "a record has more than {limit} {unit}")
        .with_hint("choose a path that matches smaller elements");
    match option {
        "" => fault,
        _ => fault.with_hint(format!("or raise `ParseOptions::{option}`")),
    }
    .at(place)
}
