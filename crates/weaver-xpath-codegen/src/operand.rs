//! How generated code holds a value, and hands it to what needs it.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// A temporary `Value` that borrows nothing.
    Owned,
    /// A `Value` that borrows a constant or a capture.
    Borrowed,
    /// A variable that holds a `Value`.
    Variable { is_last_use: bool },
    /// An `i64`
    Word,
    /// An `f64`
    Double,
    /// A `bool`
    Boolean,
}

impl Kind {
    /// The Rust type, where it is not `Value`.
    pub(crate) fn unboxed(self) -> Option<&'static str> {
        match self {
            Kind::Word => Some("i64"),
            Kind::Double => Some("f64"),
            Kind::Boolean => Some("bool"),
            Kind::Owned | Kind::Borrowed | Kind::Variable { .. } => None,
        }
    }
}

/// A Rust expression that cannot fail, and must be used exactly once.
#[derive(Clone)]
pub(crate) struct Operand {
    pub(crate) code: String,
    pub(crate) kind: Kind,
}

impl Operand {
    pub(crate) fn new(code: impl Into<String>, kind: Kind) -> Self {
        Self { code: code.into(), kind }
    }

    pub(crate) fn as_variable(&self) -> Option<&str> {
        matches!(self.kind, Kind::Variable { .. }).then_some(&self.code)
    }

    /// As a `Value` that is only read.
    pub(crate) fn lent(&self) -> String {
        let code = &self.code;
        match self.kind {
            Kind::Owned | Kind::Borrowed => code.clone(),
            Kind::Variable { .. } => format!("{code}.lend()"),
            Kind::Word => format!("Value::Word({code})"),
            Kind::Double => format!("Value::double({code})"),
            Kind::Boolean => format!("Value::boolean({code})"),
        }
    }

    /// As a `Value` that may be kept, and so is taken out of a variable at its last use.
    pub(crate) fn moved(&self) -> String {
        match self.kind {
            Kind::Variable { is_last_use: true } => format!("{}.take()", self.code),
            _ => self.lent(),
        }
    }

    /// As a `Value` that borrows nothing.
    pub(crate) fn owned(&self) -> String {
        match self.kind {
            Kind::Borrowed | Kind::Variable { .. } => format!("{}.into_owned()", self.moved()),
            _ => self.lent(),
        }
    }

    pub(crate) fn sequence(&self) -> String {
        format!("{}.into_sequence()", self.moved())
    }

    /// As an `f64`, where the plan proves it to be one number.
    pub(crate) fn double(&self) -> String {
        match self.kind {
            Kind::Double => self.code.clone(),
            _ => format!("{}.into_double()", self.lent()),
        }
    }
}
