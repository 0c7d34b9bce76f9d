//! What a function's body can see beside its arguments.

use std::any::Any;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::Arc;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Codepoint, Collation, Item, ItemRef, NodeRef, Sequence, StaticContext};

use crate::Evaluation;
use crate::collation::CODEPOINT_URI;

/// The item being processed, with its place among its fellows. Unstable.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Focus<'a> {
    pub item: ItemRef<'a>,
    /// From 1.
    pub position: usize,
    pub size: usize,
}

impl<'a> Focus<'a> {
    /// An item that stands alone.
    #[inline]
    pub fn on(item: ItemRef<'a>) -> Self {
        Self { item, position: 1, size: 1 }
    }
}

/// The focus, or the error for its absence.
#[inline]
pub fn context_item<'a, 'b>(focus: Option<&'a Focus<'b>>) -> Result<&'a Focus<'b>, Fault> {
    focus.ok_or_else(no_context_item)
}

#[cold]
fn no_context_item() -> Fault {
    fault!(XPDY0002, "this needs a context item, and there is none")
        .with_hint(
            "in the body of a function there never is one: pass what it needs as an argument",
        )
        .with_hint_for(
            "elsewhere, evaluate the expression against a document or an item",
            "elsewhere, name a file to query, and leave out `--no-input`",
        )
}

/// The contexts of one call. It dereferences to the [`Evaluation`]. Unstable.
#[doc(hidden)]
pub struct Cx<'a> {
    pub evaluation: &'a mut Evaluation,
    pub statics: &'a Arc<StaticContext>,
    pub focus: Option<&'a Focus<'a>>,
}

impl<'a> Cx<'a> {
    #[inline]
    pub fn focus(&self) -> Result<&'a Focus<'a>, Fault> {
        context_item(self.focus)
    }

    #[inline]
    pub fn context_item(&self) -> Result<ItemRef<'a>, Fault> {
        Ok(self.focus()?.item)
    }

    #[inline]
    pub fn context_node(&self) -> Result<NodeRef<'a>, Fault> {
        match self.context_item()? {
            ItemRef::Node(node) => Ok(node),
            ItemRef::Other(item) => Err(fault!(
                XPTY0004,
                "expected a node as the context item, found {}",
                item.describe()
            )),
        }
    }

    /// Calls a function, map or array that was given as an argument.
    #[inline]
    pub fn call<const N: usize>(
        &mut self,
        function: &Item,
        mut arguments: [Sequence; N],
    ) -> Result<Sequence, Fault> {
        self.apply(function, &mut arguments)
    }

    /// As [`call`](Self::call), with any number of arguments.
    #[inline]
    pub fn apply(
        &mut self,
        function: &Item,
        arguments: &mut [Sequence],
    ) -> Result<Sequence, Fault> {
        // The callee's arguments are not those of the call in the user's text.
        crate::call(self.evaluation, function, arguments).map_err(Fault::without_blame)
    }

    /// What `compile` gives, or gave lately for the same key, which must hold all that it depends on.
    #[inline]
    pub fn compiled<T: Any>(
        &self,
        key: &[&str],
        compile: impl FnOnce() -> Result<T, Fault>,
    ) -> Result<Rc<T>, Fault> {
        crate::compiled::get_or_compile(key, compile)
    }

    #[inline]
    pub fn default_collation(&self) -> Result<CollationHandle, Fault> {
        CollationHandle::default_of(self.statics)
    }

    /// The collation that a URI names.
    pub fn collation(&self, uri: &str) -> Result<CollationHandle, Fault> {
        CollationHandle::find(self.statics, uri)
    }
}

impl Deref for Cx<'_> {
    type Target = Evaluation;

    #[inline]
    fn deref(&self) -> &Evaluation {
        self.evaluation
    }
}

impl DerefMut for Cx<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Evaluation {
        self.evaluation
    }
}

/// A collation, which costs nothing where it is the one by code point. Unstable.
#[derive(Clone, Default)]
#[doc(hidden)]
pub struct CollationHandle(Option<Arc<dyn Collation>>);

impl CollationHandle {
    #[inline]
    pub fn default_of(statics: &StaticContext) -> Result<Self, Fault> {
        statics.default_collation.as_ref().map_or(Ok(Self(None)), |uri| Self::find(statics, uri))
    }

    fn find(statics: &StaticContext, uri: &str) -> Result<Self, Fault> {
        if uri == CODEPOINT_URI {
            return Ok(Self(None));
        }
        let found = crate::collation::find(statics, uri)?;
        Ok(Self(Some(found).filter(|collation| !collation.is_codepoint())))
    }
}

impl Deref for CollationHandle {
    type Target = dyn Collation;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.0.as_deref().unwrap_or(&Codepoint)
    }
}
