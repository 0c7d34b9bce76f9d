//! The built-in atomic types and their hierarchy.

use std::fmt;

macro_rules! atomic_types {
    ($($variant:ident $name:literal: $base:ident,)*) => {
        /// A built-in atomic type of XSD 1.1 and XPath 3.1, or one of the unions `xs:numeric` and
        /// `xs:error`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum AtomicType {
            $(#[doc = concat!("`xs:", $name, "`")] $variant,)*
        }

        impl AtomicType {
            /// Every type, each after its base.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The type with this name in the XML Schema namespace.
            pub fn from_local_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The name without its prefix.
            pub const fn local_name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            const fn base(self) -> Self {
                match self {
                    $(Self::$variant => Self::$base,)*
                }
            }
        }
    };
}

atomic_types! {
    AnyAtomicType "anyAtomicType": AnyAtomicType,
    UntypedAtomic "untypedAtomic": AnyAtomicType,
    String "string": AnyAtomicType,
    NormalizedString "normalizedString": String,
    Token "token": NormalizedString,
    Language "language": Token,
    NmToken "NMTOKEN": Token,
    Name "Name": Token,
    NcName "NCName": Name,
    Id "ID": NcName,
    IdRef "IDREF": NcName,
    Entity "ENTITY": NcName,
    AnyUri "anyURI": AnyAtomicType,
    Boolean "boolean": AnyAtomicType,
    Numeric "numeric": AnyAtomicType,
    Double "double": Numeric,
    Float "float": Numeric,
    Decimal "decimal": Numeric,
    Integer "integer": Decimal,
    NonPositiveInteger "nonPositiveInteger": Integer,
    NegativeInteger "negativeInteger": NonPositiveInteger,
    Long "long": Integer,
    Int "int": Long,
    Short "short": Int,
    Byte "byte": Short,
    NonNegativeInteger "nonNegativeInteger": Integer,
    PositiveInteger "positiveInteger": NonNegativeInteger,
    UnsignedLong "unsignedLong": NonNegativeInteger,
    UnsignedInt "unsignedInt": UnsignedLong,
    UnsignedShort "unsignedShort": UnsignedInt,
    UnsignedByte "unsignedByte": UnsignedShort,
    Duration "duration": AnyAtomicType,
    YearMonthDuration "yearMonthDuration": Duration,
    DayTimeDuration "dayTimeDuration": Duration,
    DateTime "dateTime": AnyAtomicType,
    DateTimeStamp "dateTimeStamp": DateTime,
    Date "date": AnyAtomicType,
    Time "time": AnyAtomicType,
    GYearMonth "gYearMonth": AnyAtomicType,
    GYear "gYear": AnyAtomicType,
    GMonthDay "gMonthDay": AnyAtomicType,
    GDay "gDay": AnyAtomicType,
    GMonth "gMonth": AnyAtomicType,
    HexBinary "hexBinary": AnyAtomicType,
    Base64Binary "base64Binary": AnyAtomicType,
    QName "QName": AnyAtomicType,
    Notation "NOTATION": AnyAtomicType,
    Error "error": AnyAtomicType,
}

const COUNT: usize = AtomicType::ALL.len();

/// For each type, one bit for itself and for each of its supertypes.
static SUPERTYPES: [u64; COUNT] = {
    let mut table = [0; COUNT];
    let mut index = 0;
    while index < COUNT {
        table[index] = 1 << index | table[AtomicType::ALL[index].base() as usize];
        index += 1;
    }
    // A union with no members is a subtype of everything.
    table[AtomicType::Error as usize] = u64::MAX;
    table
};

static PRIMITIVES: [AtomicType; COUNT] = {
    let mut table = [AtomicType::AnyAtomicType; COUNT];
    let mut index = 0;
    while index < COUNT {
        table[index] = match AtomicType::ALL[index].base() {
            AtomicType::AnyAtomicType | AtomicType::Numeric => AtomicType::ALL[index],
            base => table[base as usize],
        };
        index += 1;
    }
    table
};

impl AtomicType {
    /// Whether every value of this type is one of `other` too.
    #[inline]
    pub fn is_subtype_of(self, other: Self) -> bool {
        SUPERTYPES[self as usize] >> other as u32 & 1 == 1
    }

    /// The primitive type that it derives from: `xs:decimal` for the integer types. The unions,
    /// `xs:untypedAtomic` and `xs:anyAtomicType` give themselves.
    #[inline]
    pub fn primitive(self) -> Self {
        PRIMITIVES[self as usize]
    }

    /// Whether it is `xs:numeric` or a subtype with values.
    #[inline]
    pub fn is_numeric(self) -> bool {
        self != Self::Error && self.is_subtype_of(Self::Numeric)
    }

    /// Whether it is `xs:integer` or derives from it.
    #[inline]
    pub fn is_integer(self) -> bool {
        self != Self::Error && self.is_subtype_of(Self::Integer)
    }

    /// Whether it is one of the date and time types, the Gregorian parts included.
    #[inline]
    pub fn is_date_or_time(self) -> bool {
        (Self::DateTime..=Self::GMonth).contains(&self)
    }

    /// Whether an integer lies within this integer type's bounds.
    #[inline]
    pub(super) fn admits(self, value: &super::Integer) -> bool {
        let beyond = || if value.is_negative() { i128::MIN } else { i128::MAX };
        let (nearest, (least, greatest)) =
            (value.as_i128().unwrap_or_else(beyond), self.integer_bounds());
        least.is_none_or(|least| least <= nearest)
            && greatest.is_none_or(|greatest| nearest <= greatest)
    }

    /// The least and the greatest value of an integer type, where it has them.
    pub(super) fn integer_bounds(self) -> (Option<i128>, Option<i128>) {
        let between = |least: i128, greatest: i128| (Some(least), Some(greatest));
        match self {
            Self::NonPositiveInteger => (None, Some(0)),
            Self::NegativeInteger => (None, Some(-1)),
            Self::NonNegativeInteger => (Some(0), None),
            Self::PositiveInteger => (Some(1), None),
            Self::Long => between(i64::MIN.into(), i64::MAX.into()),
            Self::Int => between(i32::MIN.into(), i32::MAX.into()),
            Self::Short => between(i16::MIN.into(), i16::MAX.into()),
            Self::Byte => between(i8::MIN.into(), i8::MAX.into()),
            Self::UnsignedLong => between(0, u64::MAX.into()),
            Self::UnsignedInt => between(0, u32::MAX.into()),
            Self::UnsignedShort => between(0, u16::MAX.into()),
            Self::UnsignedByte => between(0, u8::MAX.into()),
            _ => (None, None),
        }
    }
}

impl fmt::Display for AtomicType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "xs:{}", self.local_name())
    }
}
