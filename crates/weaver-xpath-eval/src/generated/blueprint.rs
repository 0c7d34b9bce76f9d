//! The constant data of a generated program. It holds no operations: those are the code.

use weaver_xdm::step::Axis;
use weaver_xdm::{AtomicType, CastTarget, NodeKind, Occurrence, SchemaType, Sequence};

use super::{MaybeFocus, Outcome, Pattern, Run, Steps, Value};

type List<T> = &'static [T];
type Text = &'static str;
/// The start and end of a span.
type Extent = (u32, u32);
type MakePattern = fn(&Steps<'_>) -> Pattern;

pub struct Blueprint {
    pub name: Text,
    pub text: Text,
    pub statics: Statics,
    pub constants: List<List<Literal>>,
    /// Each with its cursor, and the place of its name if it tests for one.
    pub steps: List<(Axis, Test, u32, Option<Extent>)>,
    /// Each after those that it is made of, to which it refers by index.
    pub types: List<(Shape, Occurrence)>,
    pub callees: List<Callee>,
    pub functions: List<Function>,
    /// Each with whether it is exact.
    pub sieves: List<(MakePattern, bool)>,
    pub sites: List<Site>,
    pub cursors: u32,
    pub caches: u32,
    pub main: fn(&mut Run<'_>, MaybeFocus<'_>) -> Outcome,
}

impl Blueprint {
    /// The base of each blueprint, which then spells out only what it has.
    pub const BLANK: Blueprint = Blueprint {
        name: "",
        text: "",
        statics: Statics::BLANK,
        constants: &[],
        steps: &[],
        types: &[],
        callees: &[],
        functions: &[],
        sieves: &[],
        sites: &[],
        cursors: 0,
        caches: 0,
        main: |_, _| Ok(Value::empty()),
    };
}

/// The static context, but for the host's functions and collations, which are only named.
pub struct Statics {
    pub namespaces: List<(Text, Text)>,
    pub only_declared_prefixes: bool,
    pub default_element_namespace: Text,
    pub default_function_namespace: Option<Text>,
    /// Each with the index of its type.
    pub variables: List<(Name, usize)>,
    /// Each with its arity, and with its type as text if the plan relies on that.
    pub functions: List<(Name, usize, Option<Text>)>,
    pub base_uri: Option<Text>,
    pub default_collation: Option<Text>,
    pub collations: List<Text>,
    pub default_language: Option<Text>,
    /// Each with its nine characters, and its strings for infinity and NaN.
    pub decimal_formats: List<(Option<Name>, Text, Text, Text)>,
    pub xpath1_compatibility: bool,
}

impl Statics {
    pub const BLANK: Statics = Statics {
        namespaces: &[],
        only_declared_prefixes: false,
        default_element_namespace: "",
        default_function_namespace: None,
        variables: &[],
        functions: &[],
        base_uri: None,
        default_collation: None,
        collations: &[],
        default_language: None,
        decimal_formats: &[],
        xpath1_compatibility: false,
    };
}

/// Namespace, prefix and local part.
#[derive(Clone, Copy)]
pub struct Name(pub Text, pub Text, pub Text);

/// The span of an operation, and of each operand that its faults can blame.
#[derive(Clone, Copy)]
pub struct Site(pub Extent, pub List<Extent>);

/// A part of a constant.
pub enum Literal {
    Integer(i64),
    String(Text),
    QName(Name),
    /// Any other value, in its canonical form.
    Typed(AtomicType, Text),
    /// The first integer, and how many there are.
    Range(Text, usize),
}

/// A node test.
pub enum Test {
    Any,
    Kind(NodeKind),
    Named(NodeKind, Name),
    InNamespace(NodeKind, Text),
    WithLocalName(NodeKind, Text),
    /// One of the four before it, with an annotation and whether it is nillable.
    Typed(&'static Test, SchemaType, bool),
    DocumentElement(&'static Test),
}

/// An item type.
pub enum Shape {
    Item,
    Atomic(AtomicType),
    Node(Test),
    AnyFunction,
    Function(List<usize>, usize),
    AnyMap,
    Map(AtomicType, usize),
    AnyArray,
    Array(usize),
}

/// A named function.
pub enum Callee {
    /// By its name with the usual prefix, and an arity that it accepts.
    Standard(Text, usize),
    Extension(usize),
    Constructor(CastTarget),
}

/// An inline function.
pub struct Function {
    /// The name of each, and the index of its type.
    pub parameters: List<(Text, usize)>,
    pub result: usize,
    pub body: FunctionBody,
}

/// Takes the captured values and the arguments.
pub(super) type FunctionBody = fn(&mut Run<'_>, &[Sequence], &mut [Value<'_>]) -> Outcome;
