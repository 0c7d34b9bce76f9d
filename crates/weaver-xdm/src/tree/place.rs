//! Where a node stands in its file. A node stores one offset; the rest is worked out on demand by
//! the parser that made it, since the tree knows no syntax.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::{Location, Origin, Source};

use super::columns::REWRITTEN;
use super::node::Value;
use super::{Node, NodeKind, NodeRef};

/// Reads a node's markup again, from the offset that its parser stored. Unstable.
pub trait Markup: Sync {
    /// The bytes of `text` to show for the node.
    fn node_range(&self, text: &str, kind: NodeKind, start: usize) -> Range<usize>;

    /// The bytes of `text` that gave these bytes of a leaf's rewritten `value`.
    fn value_range(
        &self,
        text: &str,
        kind: NodeKind,
        start: usize,
        value: &str,
        part: Range<usize>,
    ) -> Range<usize>;
}

impl NodeRef<'_> {
    /// Its place in the file as the author sees it. That of an element is its start tag.
    pub fn location(self) -> Location {
        let (tree, kind) = (self.tree(), self.document.kind(self.id));
        let range = tree.markup.map(|markup| markup.node_range(&tree.text, kind, self.start()));
        tree.source.locate(range.unwrap_or_default())
    }

    /// Its string value as a source of its own, such as for an expression inside an attribute.
    /// Places in it are given as places in the file, through references and entities too.
    pub fn value_source(self) -> Source {
        let (name, value) = (self.tree().source.name(), self.string_value().into_owned());
        if self.tree().markup.is_none() {
            return Source::new(name, value);
        }
        Source::derived(name, Arc::new(value), Arc::new(ValueOrigin(self.to_node())))
    }

    fn start(self) -> usize {
        self.tree().columns.starts()[self.id as usize] as usize
    }
}

struct ValueOrigin(Node);

impl Origin for ValueOrigin {
    fn locate(&self, range: Range<usize>) -> Location {
        let (node, document) = (self.0.as_ref(), self.0.document());
        let tree = node.tree();
        let (Value::Leaf(id), Some(markup)) = (node.value(), tree.markup) else {
            return node.location();
        };
        let start = document.node(id).start();
        if tree.columns.extras()[id as usize] & REWRITTEN == 0 {
            return tree.source.locate(start + range.start..start + range.end);
        }
        let (kind, value) = (document.kind(id), document.leaf_text(id));
        tree.source.locate(markup.value_range(&tree.text, kind, start, value, range))
    }
}
