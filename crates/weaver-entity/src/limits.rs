use weaver_diag::{Fault, fault};

/// Expansion recurses once per level, and this many levels fit a small stack.
const DEEPEST_NESTING: usize = 256;

/// How far entities may grow a document.
///
/// "Input" is the bytes read so far, with each external file counted once. Character references
/// and the predefined five count toward nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    replacement_bytes: usize,
    nesting: usize,
    expansions: Allowance,
    expanded_bytes: Allowance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Allowance {
    base: u64,
    per_input_byte: u64,
}

impl Allowance {
    fn given(self, input: u64) -> u64 {
        self.base.saturating_add(self.per_input_byte.saturating_mul(input))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            replacement_bytes: 1 << 20,
            nesting: 40,
            expansions: Allowance { base: 1_000_000, per_input_byte: 1 },
            expanded_bytes: Allowance { base: 8 << 20, per_input_byte: 10 },
        }
    }
}

impl Limits {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size of one internal entity's or host's replacement. The default is 1 MiB.
    pub fn replacement_bytes(mut self, bytes: usize) -> Self {
        self.replacement_bytes = bytes;
        self
    }

    /// How many entities may be open at once. The default is 40, and more than 256 counts as 256.
    pub fn nesting(mut self, depth: usize) -> Self {
        self.nesting = depth.min(DEEPEST_NESTING);
        self
    }

    /// How many references a document may expand. The default is 1,000,000 plus 1 per input byte.
    pub fn expansions(mut self, base: u64, per_input_byte: u64) -> Self {
        self.expansions = Allowance { base, per_input_byte };
        self
    }

    /// How much text replacements and attribute defaults may bring into a document. The default is
    /// 8 MiB plus 10 per input byte.
    pub fn expanded_bytes(mut self, base: u64, per_input_byte: u64) -> Self {
        self.expanded_bytes = Allowance { base, per_input_byte };
        self
    }
}

/// What one document has used of its limits.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    limits: Limits,
    pub(crate) input: u64,
    expansions: u64,
    expanded_bytes: u64,
}

impl Budget {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, input: 0, expansions: 0, expanded_bytes: 0 }
    }

    /// Pays for an internal or host replacement, met while `open` entities are being expanded.
    pub(crate) fn spend_on_replacement(&mut self, bytes: usize, open: usize) -> Result<(), Fault> {
        let limit = self.limits.replacement_bytes;
        if bytes > limit {
            return Err(exceeded(
                "a replacement is longer than",
                limit as u64,
                "replacement_bytes",
            ));
        }
        self.spend_on_file(bytes, open)
    }

    /// Pays for one inclusion of an external entity, which may be of any size.
    pub(crate) fn spend_on_file(&mut self, bytes: usize, open: usize) -> Result<(), Fault> {
        if open >= self.limits.nesting {
            return Err(exceeded("entities nest deeper than", open as u64, "nesting"));
        }
        self.expansions += 1;
        let limit = self.limits.expansions.given(self.input);
        if self.expansions > limit {
            return Err(exceeded("entities are expanded more than", limit, "expansions"));
        }
        self.spend_on_text(bytes)
    }

    pub(crate) fn spend_on_text(&mut self, bytes: usize) -> Result<(), Fault> {
        self.expanded_bytes = self.expanded_bytes.saturating_add(bytes as u64);
        let limit = self.limits.expanded_bytes.given(self.input);
        if self.expanded_bytes > limit {
            return Err(exceeded("the expanded text grows past", limit, "expanded_bytes"));
        }
        Ok(())
    }
}

#[cold]
fn exceeded(what: &str, limit: u64, setter: &str) -> Fault {
    let unit = match setter {
        "nesting" => "levels",
        "expansions" => "times",
        _ => "bytes",
    };
    fault!(WEAVER_XML_ENTITY_LIMIT, "{what} the limit of {limit} {unit}")
        .with_detail("limit", setter)
        .with_hint_for(
            format!("if the document is trusted, raise the limit with `Limits::{setter}`"),
            "look for an entity that multiplies its text, or move long text to an external entity",
        )
}
