//! Steps, `/` and the root.

use weaver_diag::{Fault, fault};
use weaver_fn::{Focus, context_item};
use weaver_xdm::step::{AxisNodes, Cursor, Step};
use weaver_xdm::{Item, ItemRef, NodeKind, NodeRef, Sequence};

use super::{Machine, MaybeFocus, Runtime, Value};

impl Runtime<'_> {
    #[inline]
    pub(super) fn cursor(&mut self, cursor: u32) -> &mut Cursor {
        &mut self.evaluation.cursors[(self.sites.cursors + cursor) as usize]
    }

    /// A step from the context item.
    #[inline]
    pub fn step_from_focus(&mut self, step: &Step, cursor: u32, focus: MaybeFocus<'_>) -> Value {
        Ok(step.select_from(context_node(focus)?, self.cursor(cursor)))
    }

    /// A step from every node of `input`.
    #[inline]
    pub fn step(&mut self, step: &Step, cursor: u32, input: &Sequence) -> Value {
        let found =
            step.select(input, self.cursor(cursor)).map_err(|item| no_node_before_slash(&item))?;
        self.evaluation.spend(found.len() / 16)?;
        Ok(found)
    }

    /// As [`step_from_focus`](Self::step_from_focus), lazily and in the order of the axis.
    #[inline]
    pub fn nodes_from_focus<'n>(
        &mut self,
        step: &'n Step,
        cursor: u32,
        focus: MaybeFocus<'n>,
    ) -> Result<AxisNodes<'n>, Fault> {
        Ok(step.nodes(context_node(focus)?, self.cursor(cursor)))
    }

    /// As [`step`](Self::step), lazily from one item of the input.
    #[inline]
    pub fn nodes_from<'n>(
        &mut self,
        step: &'n Step,
        cursor: u32,
        item: ItemRef<'n>,
    ) -> Result<AxisNodes<'n>, Fault> {
        self.evaluation.tick()?;
        match item {
            ItemRef::Node(node) => Ok(step.nodes(node, self.cursor(cursor))),
            ItemRef::Other(item) => Err(no_node_before_slash(item)),
        }
    }
}

#[inline]
fn context_node<'n>(focus: MaybeFocus<'n>) -> Result<NodeRef<'n>, Fault> {
    match context_item(focus)?.item {
        ItemRef::Node(node) => Ok(node),
        ItemRef::Other(item) => Err(no_context_node(item)),
    }
}

#[cold]
fn no_context_node(item: &Item) -> Fault {
    let fault = fault!(
        XPTY0020,
        "a path starts from a node, but the context item here is {}",
        item.describe()
    );
    match item {
        Item::Map(_) | Item::Array(_) => {
            fault.with_hint("look into a map or an array with `?key` or `?*`")
        }
        _ => fault.with_hint(
            "keep the node in a variable first, as in `let $node := . return … $node/…`",
        ),
    }
}

#[cold]
fn no_node_before_slash(item: &Item) -> Fault {
    let hint = match item {
        Item::Map(_) | Item::Array(_) => "look into a map or an array with `?key` or `?*`",
        Item::Atomic(value) if value.is_numeric() => {
            "to divide, write `div`; to go on from values that are not nodes, write `!`"
        }
        _ => "use `!` in place of `/` to go on from values that are not nodes",
    };
    fault!(XPTY0019, "expected nodes before `/`, found {}", item.describe())
        .with_hint(hint)
        .in_operand(0)
}

/// A leading `/`.
#[inline]
pub fn root(focus: MaybeFocus<'_>) -> Value {
    let root = context_node(focus)?.root();
    if root.kind() == NodeKind::Document { Ok(root.into()) } else { Err(no_document(root)) }
}

#[cold]
fn no_document(root: NodeRef<'_>) -> Fault {
    fault!(XPDY0050, "`/` needs a document, but the root here is {}", Item::from(root).describe())
        .with_hint("start from `root()`, which may be any node")
}

/// `input / body`
#[inline]
pub fn path<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    mut body: impl FnMut(&mut M, &Focus<'_>) -> Value,
) -> Value {
    if let Some(Item::Node(only)) = input.as_single() {
        let results = body(machine, &Focus::on(ItemRef::Node(only.as_ref())))?;
        return if results.len() < 2 { Ok(results) } else { order_path_results(results) };
    }
    let results = super::map(machine, input, |machine, focus| match focus.item {
        ItemRef::Node(_) => body(machine, focus),
        ItemRef::Other(item) => Err(no_node_before_slash(item)),
    })?;
    order_path_results(results)
}

fn order_path_results(results: Sequence) -> Value {
    let mixed = |node: &Item, other: &Item| {
        let (node, other) = (node.describe(), other.describe());
        fault!(
            XPTY0018,
            "the last step of a path gives both nodes and other values: {node} and {other}"
        )
        .with_hint("use `!` in place of `/`, which allows a mixture")
        .in_operand(1)
    };
    if let Some(first) = results.first_node().filter(|_| results.len() > 1).map(Item::from) {
        return results.into_document_order().map_err(|other| mixed(&first, &other));
    }
    if results.len() > 1
        && !results.is_atomic()
        && let Some((node, first)) =
            results.iter().find(|item| item.as_node().is_some()).zip(results.get(0))
    {
        return Err(mixed(&node, &first));
    }
    Ok(results)
}
