use std::fmt;
use std::sync::Arc;

use super::{FunctionType, SequenceType};
use crate::{QName, Str};

/// The parts of the focus that something reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FocusUse {
    pub item: bool,
    pub position: bool,
    pub size: bool,
}

impl FocusUse {
    pub const NONE: FocusUse = FocusUse { item: false, position: false, size: false };
    pub const ITEM: FocusUse = FocusUse { item: true, ..FocusUse::NONE };
    pub const ALL: FocusUse = FocusUse { item: true, position: true, size: true };

    pub const fn union(self, other: FocusUse) -> FocusUse {
        FocusUse {
            item: self.item || other.item,
            position: self.position || other.position,
            size: self.size || other.size,
        }
    }

    pub fn any(self) -> bool {
        self != FocusUse::NONE
    }
}

/// A named function, apart from its body.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: QName,
    /// Without the `$`, one for each parameter.
    pub parameter_names: Vec<Str>,
    pub function_type: Arc<FunctionType>,
    /// Whether the last parameter repeats, as in `fn:concat`.
    pub variadic: bool,
    pub focus: FocusUse,
    /// Whether equal arguments give the identical result, with no effect beside it.
    pub pure: bool,
}

impl Signature {
    pub fn accepts(&self, arity: usize) -> bool {
        let declared = self.parameter_names.len();
        arity == declared || (self.variadic && arity > declared)
    }

    /// The name and type of the parameter that takes the argument at `index`.
    #[inline]
    pub fn parameter(&self, index: usize) -> (&str, &SequenceType) {
        let index = index.min(self.parameter_names.len() - 1);
        (&self.parameter_names[index], &self.function_type.parameters[index])
    }

    #[inline]
    pub fn parameter_type(&self, index: usize) -> &SequenceType {
        let parameters = &self.function_type.parameters;
        &parameters[index.min(parameters.len() - 1)]
    }

    /// The function's type at an arity that it accepts.
    pub fn type_at(&self, arity: usize) -> Arc<FunctionType> {
        if arity == self.parameter_names.len() {
            return Arc::clone(&self.function_type);
        }
        let parameters = (0..arity).map(|index| self.parameter(index).1.clone()).collect();
        Arc::new(FunctionType { parameters, result: self.function_type.result.clone() })
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}(", self.name)?;
        for index in 0..self.parameter_names.len() {
            let (name, declared) = self.parameter(index);
            write!(f, "{}${name} as {declared}", if index == 0 { "" } else { ", " })?;
        }
        write!(f, "{}) as {}", if self.variadic { ", …" } else { "" }, self.function_type.result)
    }
}

/// The signatures of a library of functions.
pub trait FunctionCatalog {
    /// The signature that this name and arity select.
    fn find(&self, namespace: &str, local: &str, arity: usize) -> Option<Arc<Signature>>;

    /// Every signature. It is slow, and meant for messages and listings.
    fn all(&self) -> Vec<Arc<Signature>>;
}
