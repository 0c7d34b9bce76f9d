use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant, SystemTime};

use weaver_xdm::{QName, Sequence};
use weaver_xml::ParseOptions;

use crate::{Host, Limits};

/// What the host gives to an evaluation. Many evaluations may share one. Unstable.
#[derive(Clone, Default)]
#[doc(hidden)]
pub struct DynamicContext {
    /// A later value hides an earlier one.
    pub variables: Vec<(QName, Sequence)>,
    /// Without one, everything is denied.
    pub host: Option<Arc<dyn Host>>,
    /// For `doc`, `collection` and `parse-xml`.
    pub source_options: ParseOptions,
    pub limits: Limits,
    /// In place of the system's clock.
    pub current_time: Option<SystemTime>,
    /// In minutes, in place of the system's offset.
    pub implicit_timezone: Option<i16>,
    pub deadline: Option<Instant>,
    /// Counted from the start of each evaluation.
    pub timeout: Option<Duration>,
    pub cancelled: Option<Arc<AtomicBool>>,
}
