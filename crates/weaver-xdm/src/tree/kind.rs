use std::fmt;

/// A tag holds the kind in this many low bits, and the id of the expanded name above them.
pub(super) const KIND_BITS: u32 = 3;

/// The seven kinds of node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum NodeKind {
    /// The root of a parsed document.
    Document,
    /// An element.
    Element,
    /// An attribute, which is never a namespace declaration.
    Attribute,
    /// A run of characters, with CDATA sections and references resolved.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction. Its name is its target.
    ProcessingInstruction,
    /// One prefix in scope on one element.
    Namespace,
}

impl NodeKind {
    /// The bits of a tag that hold the kind, as `kind as u32`.
    #[doc(hidden)]
    pub const TAG_MASK: u32 = (1 << KIND_BITS) - 1;

    /// How far a tag is shifted to get the id of its name.
    #[doc(hidden)]
    pub const TAG_SHIFT: u32 = KIND_BITS;

    /// The kind of the nodes that bear this tag.
    #[doc(hidden)]
    #[inline]
    pub const fn of_tag(tag: u32) -> Self {
        match tag & Self::TAG_MASK {
            0 => Self::Document,
            1 => Self::Element,
            2 => Self::Attribute,
            3 => Self::Text,
            4 => Self::Comment,
            5 => Self::ProcessingInstruction,
            _ => Self::Namespace,
        }
    }

    /// The whole tag of a kind that has no name: document, text or comment.
    #[doc(hidden)]
    #[inline]
    pub const fn tag(self) -> u32 {
        self as u32
    }

    /// Whether the nodes that bear this tag are of this kind.
    #[doc(hidden)]
    #[inline]
    pub const fn has_tag(self, tag: u32) -> bool {
        tag & Self::TAG_MASK == self as u32
    }

    /// The name that the data model gives it, such as `processing-instruction`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Document => "document",
            Self::Element => "element",
            Self::Attribute => "attribute",
            Self::Text => "text",
            Self::Comment => "comment",
            Self::ProcessingInstruction => "processing-instruction",
            Self::Namespace => "namespace",
        }
    }
}

impl fmt::Display for NodeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// Whether the tag is that of a document or an element.
#[inline]
pub(super) const fn has_children(tag: u32) -> bool {
    tag & NodeKind::TAG_MASK <= NodeKind::Element as u32
}
