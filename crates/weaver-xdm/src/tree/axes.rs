//! Walking from one node to its neighbours.

use std::iter::successors;

use super::{NONE, NodeKind, NodeRef};

impl<'a> NodeRef<'a> {
    /// The node that holds it. That of an attribute or a namespace node is its element.
    #[inline]
    pub fn parent(self) -> Option<NodeRef<'a>> {
        let id = if self.slot == 0 { self.document.parents()[self.id as usize] } else { self.id };
        (id != NONE).then(|| self.document.node(id))
    }

    /// The root of its tree.
    #[inline]
    pub fn root(self) -> NodeRef<'a> {
        self.document.root()
    }

    /// Its parent, that one's parent, and so on to the root.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = NodeRef<'a>> + Clone + use<'a> {
        successors(self.parent(), |node| node.parent())
    }

    /// One past the last id below it.
    #[inline]
    fn end(self) -> u32 {
        if self.slot == 0 { self.document.end(self.id) } else { self.id + 1 }
    }

    /// An element's attributes, in the order in which they were written.
    #[inline]
    pub fn attributes(
        self,
    ) -> impl DoubleEndedIterator<Item = NodeRef<'a>> + ExactSizeIterator + Clone + use<'a> {
        let end = if self.slot == 0 { self.document.first_child(self.id) } else { self.id + 1 };
        (self.id + 1..end).map(move |id| self.document.node(id))
    }

    /// Its children. Attributes are not children.
    #[inline]
    pub fn children(self) -> impl Iterator<Item = NodeRef<'a>> + Clone + use<'a> {
        let (document, end) = (self.document, self.end());
        let inside = move |id: u32| (id < end).then(|| document.node(id));
        successors(inside(document.first_child(self.id)), move |child| inside(child.end()))
    }

    /// Its children, their children and so on, in document order.
    #[inline]
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = NodeRef<'a>> + Clone + use<'a> {
        let below = (self.id + 1..self.end()).map(move |id| self.document.node(id));
        below.filter(|node| node.kind() != NodeKind::Attribute)
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<NodeRef<'a>> {
        let parent = self.parent().filter(|_| self.is_child())?;
        (self.end() < parent.end()).then(|| self.document.node(self.end()))
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(self) -> Option<NodeRef<'a>> {
        let parent = self.parent().filter(|_| self.is_child())?;
        let before = successors(Some(self.document.node(self.id - 1)), |node| node.parent());
        before.take_while(|node| *node != parent).last().filter(|node| node.is_child())
    }

    fn is_child(self) -> bool {
        !matches!(self.kind(), NodeKind::Attribute | NodeKind::Namespace)
    }
}
