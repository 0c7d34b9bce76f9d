//! Finding a function by name and arity, and calling it or making it a function item.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use weaver_diag::Fault;
use weaver_xdm::{
    AtomicType, Callable, CastTarget, FunctionCatalog, FunctionItem, Item, ItemType, QName,
    Sequence, Signature, StaticContext, ns,
};

use crate::convert::{Role, convert, converted, from_item};
use crate::library::FAMILIES;
use crate::{Builtin, Cx, Evaluation, Focus, operators};

/// The standard functions. Unstable.
#[doc(hidden)]
pub struct Library;

impl Library {
    /// Every signature, with its body.
    pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
        FAMILIES.iter().copied().flatten()
    }

    pub fn builtin(namespace: &str, local: &str, arity: usize) -> Option<&'static Builtin> {
        type ByLocalName = HashMap<&'static str, smallvec::SmallVec<[&'static Builtin; 4]>>;
        static BY_LOCAL_NAME: OnceLock<ByLocalName> = OnceLock::new();
        let table = BY_LOCAL_NAME.get_or_init(|| {
            let mut table = ByLocalName::default();
            table.reserve(Self::builtins().count());
            for builtin in Self::builtins() {
                let local = builtin.name().split_once(':').map_or("", |(_, local)| local);
                table.entry(local).or_default().push(builtin);
            }
            table
        });
        let (prefix, _) = ns::PREDECLARED.iter().find(|(_, uri)| *uri == namespace)?;
        let is_it = |row: &&Builtin| row.name().starts_with(prefix) && row.accepts(arity);
        table.get(local)?.iter().copied().find(is_it)
    }
}

impl FunctionCatalog for Library {
    fn find(&self, namespace: &str, local: &str, arity: usize) -> Option<Arc<Signature>> {
        Self::builtin(namespace, local, arity).map(|builtin| Arc::clone(builtin.signature()))
    }

    fn all(&self) -> Vec<Arc<Signature>> {
        Self::builtins().map(|builtin| Arc::clone(builtin.signature())).collect()
    }
}

/// A function that a name and an arity select. Unstable.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub enum Target {
    Builtin(&'static Builtin),
    /// By its index in the static context.
    Extension(usize),
    Constructor(CastTarget),
}

impl Target {
    pub fn find(
        statics: &StaticContext,
        namespace: &str,
        local: &str,
        arity: usize,
    ) -> Option<Self> {
        let constructor = || {
            let target = CastTarget::from_local_name(local)?;
            (namespace == ns::XS && arity == 1 && !target.is_abstract()).then_some(target)
        };
        (statics.extension(namespace, local, arity).map(Self::Extension))
            .or_else(|| Library::builtin(namespace, local, arity).map(Self::Builtin))
            .or_else(|| constructor().map(Self::Constructor))
    }

    /// A constructor function has none.
    #[inline]
    pub fn signature(self, statics: &StaticContext) -> Option<&Arc<Signature>> {
        match self {
            Self::Builtin(builtin) => Some(builtin.signature()),
            Self::Extension(index) => Some(&statics.functions[index].signature),
            Self::Constructor(_) => None,
        }
    }

    /// Converts the arguments and runs the function. Bit `n` of `proved` says that argument `n`
    /// is known to fit as it is.
    #[inline]
    pub fn call(
        self,
        cx: &mut Cx<'_>,
        arguments: &mut [Sequence],
        proved: u32,
    ) -> Result<Sequence, Fault> {
        let statics = cx.statics;
        match self {
            Self::Builtin(builtin) => {
                let proved = proved | builtin.unconverted;
                with_converted(cx, builtin.signature(), arguments, proved, |cx, arguments| {
                    builtin.run(cx, arguments)
                })
            }
            Self::Extension(index) => call_extension(cx, index, arguments, proved),
            Self::Constructor(target) => operators::cast(cx, statics, &arguments[0], target, true),
        }
    }

    /// The function as a value. It keeps the static context, and the focus if it reads that.
    pub fn to_item(
        self,
        arity: usize,
        statics: &Arc<StaticContext>,
        focus: Option<&Focus<'_>>,
    ) -> FunctionItem {
        let (name, function_type, reads_focus) = match (self, self.signature(statics)) {
            (Self::Constructor(target), _) => {
                let name = QName::new(ns::XS, "xs", target.local_name());
                (name, Arc::new(target.constructor_type()), false)
            }
            (_, signature) => {
                let signature = signature.expect("only constructors have no signature");
                (signature.name.clone(), signature.type_at(arity), signature.focus.any())
            }
        };
        let focus = focus.filter(|_| reads_focus);
        let focus = focus.map(|focus| (focus.item.to_item(), focus.position, focus.size));
        let body = Named { target: self, statics: Arc::clone(statics), focus };
        FunctionItem::new(Some(name), function_type, body)
    }
}

#[inline(never)]
fn call_extension(
    cx: &mut Cx<'_>,
    index: usize,
    arguments: &mut [Sequence],
    proved: u32,
) -> Result<Sequence, Fault> {
    let extension = &cx.statics.functions[index];
    let run = |cx: &mut Cx<'_>, arguments: &mut [Sequence]| {
        (extension.body)(arguments, &|count| cx.check_items(count))
    };
    let mut result = with_converted(cx, &extension.signature, arguments, proved, run)?;
    convert(cx, &mut result, &extension.signature.function_type.result, Role::Result)?;
    Ok(result)
}

#[inline]
fn with_converted(
    cx: &mut Cx<'_>,
    signature: &Signature,
    arguments: &mut [Sequence],
    proved: u32,
    run: impl FnOnce(&mut Cx<'_>, &mut [Sequence]) -> Result<Sequence, Fault>,
) -> Result<Sequence, Fault> {
    // The first argument that was made from a node is kept, so that a fault can point at the node.
    let mut origin: Option<(usize, Sequence)> = None;
    for (index, argument) in arguments.iter_mut().enumerate() {
        if index < 32 && proved >> index & 1 == 1 {
            continue;
        }
        let needed = signature.parameter_type(index);
        let value = match (argument.as_single(), &needed.item) {
            (Some(Item::Atomic(value)), ItemType::Atomic(atomic))
                if value.atomic_type().is_subtype_of(*atomic) && needed.occurrence.allows(1) =>
            {
                continue;
            }
            (Some(Item::Node(node)), ItemType::Atomic(AtomicType::String))
                if needed.occurrence.allows(1) =>
            {
                Some(node.as_ref().str_value().into())
            }
            _ => converted(cx, argument, needed, Role::Parameter(index, signature))?,
        };
        if let Some(value) = value {
            let before = std::mem::replace(argument, value);
            if origin.is_none() && matches!(before.as_single(), Some(Item::Node(_))) {
                origin = Some((index, before));
            }
        }
    }
    run(cx, arguments).map_err(|fault| match origin {
        Some((index, node)) if fault.operand().is_none_or(|blamed| blamed == index) => {
            from_item(fault, &node, 0)
        }
        _ => fault,
    })
}

struct Named {
    target: Target,
    statics: Arc<StaticContext>,
    focus: Option<(Item, usize, usize)>,
}

impl Callable for Named {
    fn call(
        &self,
        evaluation: &mut dyn Any,
        arguments: &mut [Sequence],
    ) -> Result<Sequence, Fault> {
        let focus = self.focus.as_ref().map(|(item, position, size)| Focus {
            item: item.as_item_ref(),
            position: *position,
            size: *size,
        });
        let evaluation = Evaluation::from_any(evaluation);
        let mut cx = Cx { evaluation, statics: &self.statics, focus: focus.as_ref() };
        self.target.call(&mut cx, arguments, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_is_well_typed_and_is_the_only_one_for_its_name_and_arity() {
        for builtin in Library::builtins() {
            let Signature { name, parameter_names, .. } = &**builtin.signature();
            let found = Library::builtin(name.namespace(), name.local(), parameter_names.len());
            assert!(found.is_some_and(|found| std::ptr::eq(found, builtin)), "{name}");
        }
    }
}
