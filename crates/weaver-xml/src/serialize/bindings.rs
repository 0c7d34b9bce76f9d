use foldhash::HashMap;

/// The prefixes that the output has declared at the place being written.
#[derive(Default)]
pub(super) struct Bindings<'a> {
    current: HashMap<&'a str, &'a str>,
    replaced: Vec<(&'a str, &'a str)>,
}

impl<'a> Bindings<'a> {
    /// Binds `prefix`, and tells whether that takes a declaration. An empty `uri` unbinds it.
    pub(super) fn bind(&mut self, prefix: &'a str, uri: &'a str) -> bool {
        let before = self.current.get(prefix).copied().unwrap_or("");
        let changes = before != uri && prefix != "xml";
        if changes {
            self.current.insert(prefix, uri);
            self.replaced.push((prefix, before));
        }
        changes
    }

    /// The state now, for [`restore`](Self::restore).
    pub(super) fn mark(&self) -> usize {
        self.replaced.len()
    }

    #[inline]
    pub(super) fn restore(&mut self, mark: usize) {
        if mark < self.replaced.len() {
            self.current.extend(self.replaced.drain(mark..).rev());
        }
    }
}
